"""Designs at the edges of what the documents assume, each of which must be described as it is."""

import io

import docx
import numpy as np
import pytest
from scipy import stats
from support import BINARY, CONTINUOUS, SURVIVAL, memo_text, pages_of, results_of

import reportgen
from reportgen.inputs.tree import merge
from reportgen.render.pages import Page
from reportgen.render.word import write_docx
from reportgen.spec.applicability import Applicability
from reportgen.study.conclusions import trial_verdict
from reportgen.web.fields import in_words

OUTCOME = SURVIVAL | {
    "arms": {"control": "placebo"},
    "assumptions": {"control_events_per_year": 0.035, "hazard_ratio": 0.95},
    "size": {"power": 0.9, "accrual_months": 24, "followup_months": 30},
    "interim": {"looks": [0.5, 0.75, 1], "futility": {"conditional_power": 0.1}, "stop_for": "superiority"},
    "hierarchy": {"steps": [{"claim": "noninferiority"}, {"claim": "superiority"}]},
}
AT_A_TIME = SURVIVAL | {
    "endpoint": SURVIVAL["endpoint"] | {"scale": "survival_difference", "at_months": 48},
    "assumptions": {"control_survival": {"at_months": 48, "value": 0.88}},
    "margin": {"value": -0.03},
    "size": {"power": 0.85, "accrual_months": 48, "followup_months": 48},
}
RMST = merge(AT_A_TIME, {"endpoint": {"scale": "rmst_difference"}, "margin": {"value": -2}})
EQUIVALENCE = CONTINUOUS | {"objective": "equivalence", "margin": {"lower": -5, "upper": 5}}


def quoted(estimate, lower, upper, look=None, name="A"):
    return {"name": name, "look": look, "test_vs_control": {"estimate": estimate, "lower": lower, "upper": upper}}


def message_of(results, code):
    return next((finding.message for finding in results.findings if finding.code == code), None)


def word_file(design, confidentiality=None):
    page = Page("A trial", "trial", confidentiality=confidentiality)
    return docx.Document(io.BytesIO(write_docx(pages_of(design)[0].protocol, page, None)))


FIRST = quoted(0.85, 0.65, 1.11, 1, "First")


def test_a_trial_that_stops_for_superiority_has_no_adjusted_interval_to_contradict_it():
    observed = [quoted(1.075, 0.891, 1.297, 3)]
    found = results_of(OUTCOME, observed=observed)
    assert (found.verdict.decision, found.observed[0].adjusted) == ("failure", None)
    text = memo_text(OUTCOME, observed=observed)
    assert "could contradict the verdict on non-inferiority" in text
    assert "median-unbiased" not in text


@pytest.mark.parametrize(
    ("later", "decision", "words"),
    [
        (
            quoted(1.21, 0.98, 1.50, 2),
            "futility",
            "crossed its futility boundary: non-inferiority was shown at analysis 1, but",
        ),
        (
            quoted(1.09, 0.90, 1.32, 3),
            "success",
            "only on its earlier results: non-inferiority was shown at analysis 1, but",
        ),
        (
            quoted(0.95, 0.79, 1.15, 3),
            "success",
            "succeeds: non-inferiority was shown at analysis 1; superiority is not",
        ),
    ],
)
def test_an_earlier_claim_is_dated_and_set_against_the_later_data(later, decision, words):
    found = results_of(OUTCOME, observed=[FIRST, later])
    assert (found.verdict.decision, found.observed[1].decision) == (decision, decision)
    assert found.verdict.shown_at == (1, None)
    assert words in trial_verdict(found)
    assert bool(message_of(found, "claim_not_sustained")) == words.endswith("but")


def test_the_protocol_says_that_futility_outlasts_the_first_claim():
    assert "still apply once it has been shown" in pages_of(OUTCOME)[0].protocol


def test_a_look_after_accrual_saves_no_participants():
    interim = {"looks": [0.5, 1]}
    found = results_of(AT_A_TIME, interim=interim)
    assert found.interim.months == pytest.approx((24 + 48, 96))
    assert found.interim.randomized == (found.size.randomized_total,) * 2
    text = memo_text(AT_A_TIME, interim=interim)
    assert "complete before the first analysis, at month 72.0" in text
    assert f"at most {found.size.randomized_total:,}" not in text.lower()


@pytest.mark.parametrize(
    ("ramp_up", "month", "share"), [([], 30, 30 / 48), ([{"months": 16, "pace": 0.5}], 34, 26 / 40)]
)
def test_accrual_goes_on_while_a_look_waits(ramp_up, month, share):
    # By hand: half have joined by month 24, or by month 28 after the slow start, and are followed for 6 more.
    size = {
        "power": 0.8,
        "accrual_months": 48,
        "fixed_followup_months": 6,
        "evaluable": 0.9,
        "ramp_up": ramp_up or None,
    }
    found = results_of(SURVIVAL, assumptions={"control_median": 6}, size=size, interim={"looks": [0.5, 1]})
    total, interim = found.size.randomized_total, found.interim
    assert interim.months == pytest.approx((month, 54))
    assert interim.randomized == (round(share * total), total)
    early = interim.assumed.efficacy[0]
    assert interim.assumed.expected_randomized == pytest.approx(total * (early * share + 1 - early), abs=0.5)


def test_a_margin_for_safety_asks_nothing_of_an_active_control():
    usual, safety = memo_text(OUTCOME), memo_text(OUTCOME, document={"margin_for": "safety"})
    assert "set document.margin_for to safety" in usual
    for words in ("active control", "M1, allowing", "Constancy", "as well as it has", "its efficacy", "that evidence"):
        assert words in usual
        assert words not in safety
    assert "rule out a harm as large as the margin" in safety


@pytest.mark.parametrize(
    ("base", "words"),
    [
        (SURVIVAL | {"history": {"placebo_vs_control": {"estimate": 2, "se": 0.1}}}, "history gives one"),
        (EQUIVALENCE, "equivalence has two"),
        (SURVIVAL | {"document": {"paragraphs": {"constancy": "It holds."}}}, "constancy: has no effect"),
    ],
)
def test_a_margin_for_safety_is_refused_where_it_is_not_one(base, words):
    with pytest.raises(reportgen.DesignError, match=words):
        results_of(base, document={"margin_for": "safety"})


def test_the_boundaries_fit_a_word_page():
    tables = [
        table for table in word_file(OUTCOME).tables if "Analysis" in table.cell(0, 0).text + table.cell(1, 0).text
    ]
    assert [len(table.columns) for table in tables] == [4, 8]
    assert min(column.width.pt for column in tables[1].columns) > 40  # "2.963" in a wide face, with its margins


@pytest.mark.parametrize(("trials", "is_rough"), [(1000, True), (4000, False)])
def test_a_short_simulation_is_called_rough(trials, is_rough):
    document = word_file(CONTINUOUS | {"interim": {"looks": [0.5, 1]}, "simulation": {"trials": trials}})
    text = " ".join(" ".join(paragraph.text for paragraph in document.paragraphs).split())
    assert ("only a rough check" in text, "too few to check" in text) == (is_rough, is_rough)
    assert any("simulation.trials to 15000" in comment.text for comment in document.comments) == is_rough


@pytest.mark.parametrize("first", [0.4, 0.6, 0.7, 0.9])
def test_a_look_whose_interval_is_wider_than_the_limits_is_raised(first):
    found = results_of(EQUIVALENCE, analysis={"method": "z"}, interim={"looks": [first, 1]})
    z = stats.norm.isf(2 * stats.norm.sf(stats.norm.isf(0.0125) / first**0.5))
    half_width = z * 10 * (2 / (first * found.size.n_control)) ** 0.5
    assert bool(message_of(found, "look_cannot_succeed")) == (half_width > 5) == (first < 0.65)


@pytest.mark.parametrize(("lower", "decision"), [(-0.09, "success"), (-0.11, "failure")])
def test_two_deciding_sets_give_one_verdict(lower, decision):
    observed = [quoted(0, -0.07, 0.07, name="Full"), quoted(-0.02, lower, -0.04 - lower, name="Per protocol")]
    found = results_of(BINARY, observed=observed, document={"analysis_sets": {"decided_by": "both"}})
    assert found.verdict.decision == decision
    assert trial_verdict(found).endswith("both analysis sets, and it is" + ("." if decision == "success" else " not."))
    assert results_of(BINARY, observed=observed).verdict is None


@pytest.mark.parametrize("base", [OUTCOME, AT_A_TIME | {"endpoint": AT_A_TIME["endpoint"] | {"at_months": 3}}])
def test_a_rate_per_hundred_is_questioned(base):
    def message(rate):
        assumptions = {"control_survival": None, "control_events_per_year": rate}
        return message_of(results_of(base, assumptions=assumptions), "event_rate_high")

    assert "within 2.4 months. If the rate is per 100 person-years, write 0.035" in message(3.5)  # 12 ln 2 / 3.5
    assert message(0.35) is None


def test_a_misspelt_step_is_the_only_error():
    pain = {"endpoint": {"name": "pain", "type": "continuous", "better": "lower"}, "assumptions": {"sd": 5}}
    steps = [{"claim": "noninferiority"}, {"claim": "superiority", "endpoint": "pian"}]
    with pytest.raises(reportgen.DesignError) as caught:
        results_of(BINARY, hierarchy={"endpoints": [pain], "steps": steps})
    assert [problem.key for problem in caught.value.problems] == ["hierarchy.steps.1.endpoint"]


@pytest.mark.parametrize(
    ("design", "said", "unsaid"),
    [
        (
            SURVIVAL | {"analysis": {"alpha_one_sided": 0.05}, "observed": [quoted(1, 0.8, 1.25)]},
            ["converted from the quoted 95% limits of 0.8 to 1.25)"],
            ["keeps its own limits", "Superiority is read"],
        ),
        (
            SURVIVAL | {"observed": [quoted(0.8, 0.66, 0.97)]},
            ["keeps its own limits", "only if the protocol"],
            ["converted"],
        ),
        (
            EQUIVALENCE
            | {"history": {"control_vs_placebo": {"estimate": 14, "se": 1}}, "interim": {"looks": [0.8, 1]}},
            ["The lower limit of this trial, −5", "rules that refer to equivalence"],
            ["refer to non-inferiority"],
        ),
        (
            BINARY
            | {"objective": "equivalence", "margin": {"lower": -0.1, "upper": 0.1}, "interim": {"looks": [0.8, 1]}},
            ["both reject in a single analysis"],
            [],
        ),
        (RMST, ["months for the difference in restricted mean", "months, rests on no"], []),
        (OUTCOME, ["Exponential Default", "Westfall and Krishen 2001"], ["Hung 2007"]),
        (BINARY, ["a difference in proportions of"], ["a risk difference", "assumed risk difference"]),
    ],
)
def test_the_memo_says_what_is_so(design, said, unsaid):
    text = memo_text(design)
    assert [words for words in said if words not in text] == []
    assert [words for words in unsaid if words in text] == []


@pytest.mark.parametrize("line", ["Confidential", "Confidential."])
def test_the_footer_has_one_full_stop(line):
    assert word_file(BINARY, line).sections[0].footer.paragraphs[0].text.startswith("Confidential. Page")


def test_the_form_offers_calibration_only_where_a_method_has_it():
    offered = [Applicability(reportgen.load(one)).applies(("analysis", "calibrate")) for one in (BINARY, RMST)]
    assert offered == [True, False]
    assert in_words("rmst_difference") == "RMST difference"


def test_the_chance_of_superiority_allows_for_stopping_at_noninferiority():
    """Against a Brownian motion, held to the product's boundaries."""
    interim = {"looks": [0.5, 0.75, 1], "futility": None, "stop_for": "noninferiority"}
    found = results_of(OUTCOME, interim=interim)
    times, bounds = np.array(interim["looks"]), np.array(found.interim.efficacy_z)
    noise = np.cumsum(np.random.default_rng(1).normal(size=(200_000, 3)) * np.sqrt(np.diff(times, prepend=0)), axis=1)
    precision = np.sqrt(found.size.events / 4 * times)
    z = noise / np.sqrt(times) - np.log(found.hierarchy.superior_at) * precision
    stop = (z + np.log(1.3) * precision > bounds).argmax(axis=1)
    assert found.hierarchy.superior_chance == pytest.approx(
        np.mean(z[np.arange(len(z)), stop] > bounds[stop]), abs=0.005
    )
    assert found.interim.superiority_z_from_margin == pytest.approx(bounds + np.log(1.3) * precision, abs=0.01)
    assert "stop_for" in message_of(found, "superiority_forgone")
    assert message_of(results_of(OUTCOME), "superiority_forgone") is None


@pytest.mark.parametrize("other", [-2, 2])
def test_the_error_of_coprimary_endpoints_is_at_the_worse_limit(other):
    second = {key: EQUIVALENCE[key] for key in ("endpoint", "assumptions", "margin")}
    second = merge(second, {"endpoint": {"name": "second"}, "assumptions": {"difference": other}})
    coprimary = {"correlation": 0.8, "endpoints": [second]}
    found = results_of(EQUIVALENCE, analysis={"method": "z"}, size={"n_control": 120}, coprimary=coprimary)
    se = 10 * (2 / 120) ** 0.5
    reach = 5 / se - stats.norm.isf(0.025)
    errors = [
        stats.multivariate_normal([limit / se, other / se], [[1, 0.8], [0.8, 1]]).cdf(
            [reach] * 2, lower_limit=[-reach] * 2
        )
        for limit in (-5, 5)
    ]
    assert min(errors) < 0.9 * max(errors)
    assert found.coprimary.type1_error_at_assumed == pytest.approx(max(errors), abs=1e-4)


FUTILITY_ONLY = CONTINUOUS | {
    "interim": {"looks": [0.5, 1], "efficacy": "none", "futility": {"conditional_power": 0.2}}
}


def test_a_result_may_state_its_own_information():
    planned = results_of(FUTILITY_ONLY)
    se = 1.05 * 10 * (2 / planned.size.n_control) ** 0.5  # at half of the participants, since the SD is low
    result = {"name": "A", "look": 1, "test_vs_control": {"estimate": planned.margin.value + 0.8 * se, "se": se}}
    inferred = results_of(FUTILITY_ONLY, observed=[result])
    assert inferred.observed[0].futile
    assert "share of the participants" in message_of(inferred, "look_off_schedule")
    (stated,) = results_of(FUTILITY_ONLY, observed=[result | {"information": "50%"}]).observed
    assert (stated.decision, stated.futility_z) == ("continue", pytest.approx(planned.interim.futility_z[0]))
    later = result | {"name": "B", "look": 2, "information": 0.4}
    with pytest.raises(reportgen.DesignError, match=r"observed\.0\.information: must be less"):
        results_of(FUTILITY_ONLY, observed=[result | {"information": 0.5}, later])


def test_a_trial_that_stops_only_for_futility_is_not_said_to_be_adjusted():
    observed = [quoted(-9, -13, -5, 1, "First"), quoted(0, -3, 3, 2, "Last")]
    text = memo_text(FUTILITY_ONLY, observed=observed)
    assert "went on after crossing its futility boundary at analysis 1" in text
    assert "widened" not in text
    assert "median-unbiased" not in text


def test_an_adjustment_says_which_analyses_it_takes_on_trust():
    text = memo_text(SURVIVAL, interim={"looks": [0.5, 0.75, 1]}, observed=[quoted(0.9, 0.75, 1.08, 2)])
    assert "no boundary was crossed at analysis 1, for which no result is given" in text


@pytest.mark.parametrize(("trials", "leads"), [(200, False), (2000, True)])
def test_a_short_simulation_does_not_lead_the_memo(trials, leads):
    assert ("%, by simulation, if" in memo_text(SURVIVAL, simulation={"trials": trials})) == leads


@pytest.mark.parametrize(("trials", "code"), [(20_000, "type1_error_in_doubt"), (100_000, "type1_error_inflated")])
def test_an_error_that_is_clearly_above_the_level_is_never_passed_in_silence(trials, code):
    found = results_of(
        BINARY,
        layout={"type": "cluster", "cluster_size": 100, "size_cv": 0.9, "icc": 0.01},
        endpoint={"better": "lower"},
        assumptions={"control_rate": 0.04},
        margin={"value": 0.035},
        size={"clusters_control": 16},
        simulation={"trials": trials},
    )
    assert [one.code for one in found.findings if one.code.startswith("type1_error")] == [code]
