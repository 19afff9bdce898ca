"""The protocol's standard wording, the keys that settle it, and the checklist that follows them."""

import re

import pytest
from markupsafe import Markup
from ruamel.yaml import YAML
from support import BINARY, CONTINUOUS, DESIGNS, SURVIVAL, memo_text, pages_of, results_of

import reportgen
from reportgen.inputs.tree import merge
from reportgen.render.listing import design_in_brief
from reportgen.spec.rules.wording import proposed_passages

SECOND = {
    "endpoint": {"name": "pain", "type": "continuous", "better": "lower"},
    "assumptions": {"sd": 5},
    "margin": {"value": 2},
}
STEPS = [{"claim": "noninferiority"}, {"claim": "noninferiority", "endpoint": "pain"}]
RESULT = {"name": "All", "test": {"count": 80, "n": 100}, "control": {"count": 80, "n": 100}}
HISTORY = {"placebo_vs_control": {"estimate": 2, "se": 0.1}}
VARIED = {
    "binary": BINARY,
    "continuous": CONTINUOUS,
    "survival": SURVIVAL,
    "interim": BINARY | {"interim": {"looks": [0.5, 1]}},
    "re-estimation": CONTINUOUS | {"reestimation": {"pilot_total": 60, "max_total": 300}},
    "co-primary": BINARY | {"coprimary": {"correlation": 0.3, "endpoints": [SECOND]}},
    "sequence": BINARY | {"hierarchy": {"endpoints": [SECOND], "steps": STEPS}},
    "results alone": BINARY | {"size": None, "observed": [RESULT]},
}


def protocol_html(base, **changes):
    return pages_of(merge(base, changes))[0].protocol


def protocol_text(base, **changes):
    return Markup(protocol_html(base, **changes).replace("</td>", " ")).striptags()


def marked_passages(html):
    return set(re.findall(r'class="proposed" data-comment="[^"]*\(document\.accepted: (\w+)\)', html))


@pytest.mark.parametrize("design", VARIED.values(), ids=VARIED)
def test_a_bare_design_has_five_placeholders_and_the_rest_is_proposed(design):
    html = protocol_html(design)
    assert html.count("<mark>") == 5
    assert marked_passages(html) == proposed_passages(reportgen.load(design))
    assert not re.search("double-blind|open-label|permuted", html)
    assert marked_passages(protocol_html(design, document={"accepted": "all"})) == set()


def test_accepting_a_passage_keeps_its_words_and_own_words_replace_them():
    bare, accepted = protocol_html(BINARY), protocol_html(BINARY, document={"accepted": ["safety"]})
    assert marked_passages(bare) - marked_passages(accepted) == {"safety"}
    assert Markup(bare).striptags() == Markup(accepted).striptags()
    own = protocol_text(BINARY, document={"paragraphs": {"safety": "We count rashes."}})
    assert "We count rashes." in own
    assert "MedDRA" not in own


def test_the_wording_suits_the_endpoint_and_the_objective():
    rates, times = protocol_text(BINARY), protocol_text(SURVIVAL)
    for phrase in ("Efron", "censored", "Schoenfeld residuals"):
        assert phrase in times
        assert phrase not in rates
    assert "as not having the outcome" in rates
    equivalence = protocol_text(CONTINUOUS, objective="equivalence", margin={"value": None, "lower": -5, "upper": 5})
    assert "each equivalence limit in turn" in equivalence
    assert not re.search("(?i)non-inferior|superiority|is better", equivalence)


@pytest.mark.parametrize(
    ("choice", "words", "item"),
    [
        ({"randomization": {"blocks": [4, 6]}}, "blocks of randomly varying size", "Randomization ICH E9"),
        ({"randomization": {"strata": "region"}}, "stratified by region.", "Randomization ICH E9"),
        ({"blinding": "double"}, "The trial is double-blind", "Blinding ICH E9"),
        ({"analysis_sets": {"decided_by": "PP"}}, "analysis is in the per-protocol set", "analysis set ICH E9"),
        ({"missing_data": {"primary": "multiple imputation"}}, "imputed within each arm", "missing data ICH E9"),
    ],
)
def test_a_choice_writes_its_text_and_closes_its_item(choice, words, item):
    before, after = memo_text(BINARY), memo_text(BINARY, document=choice)
    assert (words in before, f"{item} Addressed" in before) == (False, False)
    assert (words in after, f"{item} Addressed" in after) == (True, True)


@pytest.mark.parametrize(
    ("design", "choice", "message"),
    [
        (CONTINUOUS, {"missing_data": {"primary": "non_responder"}}, "is for a yes-or-no outcome, which score is not"),
        (VARIED["co-primary"], {"missing_data": {"sensitivity": "nri"}}, "which pain is not"),
        (BINARY, {"missing_data": {"primary": "censoring"}}, "is for an outcome that is followed over time"),
        (SURVIVAL, {"missing_data": {"primary": "complete_cases"}}, "would discard the follow-up"),
        (BINARY, {"missing_data": {"primary": "mi", "sensitivity": "mi"}}, "repeats multiple_imputation"),
        (BINARY, {"missing_data": {"primary": "tipping_point"}}, "missing_data.primary"),
        (
            SURVIVAL | {"margin": None, "history": HISTORY, "analysis": {"method": "synthesis"}},
            {"missing_data": {"primary": "imputation_under_null"}},
            "the synthesis test has none",
        ),
        (BINARY | {"arms": {"ratio": "2:1"}}, {"randomization": {"blocks": 4}}, "write a multiple of 3"),
        (BINARY, {"analysis_sets": {"decided_by": "both", "primary": "Both."}}, "keep one"),
        (BINARY, {"accepted": "interim"}, "accepted.*has no effect"),
        (BINARY, {"accepted": "safety", "paragraphs": {"safety": "Ours."}}, "accepted.*has no effect"),
        (BINARY, {"paragraphs": {"prespecified": "In 2020."}}, "without observed results"),
    ],
)
def test_a_choice_that_makes_no_sense_is_refused(design, choice, message):
    with pytest.raises(reportgen.DesignError, match=message):
        reportgen.load(design | {"document": choice})


def test_a_scenario_is_not_held_to_the_protocols_choices():
    changes = {"document": {"randomization": {"blocks": 4}}, "scenarios": {"uneven": {"arms": {"ratio": 2}}}}
    size = results_of(BINARY, **changes).scenarios["uneven"].size
    assert size.n_test == 2 * size.n_control


def test_an_own_primary_analysis_replaces_the_generated_one():
    text = protocol_text(CONTINUOUS, document={"paragraphs": {"primary_analysis": "An ANCOVA on the baseline."}})
    assert "An ANCOVA on the baseline. The size and power in section 10.11 were worked out for the two-sample t" in text
    assert "test is used" not in text
    assert "not adjusted for covariates" not in text


def test_what_a_reviewer_looks_for_is_there():
    joint = protocol_text(VARIED["co-primary"]).replace("\u00a0", " ")
    assert "H0: θ ≤ −0.10" in joint
    assert "H0: θ ≥ 2" in joint
    assert re.search("Population .*Treatment .*Variable .*Intercurrent events .*Population-level summary", joint)
    pooled = Markup(pages_of(DESIGNS / "warfarin.yaml")[0].protocol).striptags()
    assert all(part in pooled for part in ("AFASAK 1989", "restricted maximum likelihood", "95% confidence interval"))


def test_the_printed_reestimation_formula_gives_the_planned_size_at_the_assumed_variance():
    html = protocol_html(VARIED["re-estimation"])
    z_alpha, z_beta = map(float, re.search(r"\(1 \+ 1/k\)\(([\d.]+) \+ ([\d.]+)\)\^2s\^2", html).groups())
    distance = float(re.search(r'data-tex="D = ([\d.]+)"', html)[1])
    by_normal_test = results_of(CONTINUOUS, analysis={"method": "z"}).size.n_control_unrounded
    assert 2 * (z_alpha + z_beta) ** 2 * 10**2 / distance**2 == pytest.approx(by_normal_test, rel=1e-3)


def test_a_derived_value_is_not_marked_as_given():
    changes = {"analysis": {"alpha_two_sided": 0.05}, "size": {"dropout": 0.1}, "margin": {"value": 0.8}}
    text = memo_text(CONTINUOUS, endpoint={"scale": "ratio"}, assumptions={"sd": None, "cv": 0.3}, **changes)
    for row in ("variation 30% Given", "control 0.2936 Derived", "level 0.025 Derived", "evaluable 90% Derived"):
        assert row in text


def test_only_a_design_that_uses_an_index_hears_of_it():
    assert not re.search("index|1992", memo_text(BINARY))
    assert "1992" in memo_text(BINARY, margin={"value": None, "index": 0.1})


def test_one_precision_within_a_sentence():
    rare = {"endpoint": {"better": "lower"}, "assumptions": {"control_rate": 0.002}, "margin": {"value": 0.004}}
    assert re.search(r"a rate of 0\.2% .* as high as 0\.6%\.", memo_text(BINARY, **rare))
    assert re.search(
        r"a rate of 2% .* as high as 5%\.", Markup(pages_of(DESIGNS / "low-incidence.yaml")[0].memo).striptags()
    )


def test_published_figures_fall_in_three_classes_with_the_differences_first():
    entry = {"path": "size.n_control", "source": "A paper"}
    published = [
        entry | {"label": "Exact", "value": 255, "tolerance": 1},
        entry | {"label": "Rounded down", "value": 254, "tolerance": 1},
        entry | {"label": "Misprint", "value": 525, "tolerance": 1, "note": "Two digits are swapped."},
    ]
    assert [one.status for one in results_of(BINARY, published=published).published] == ["agrees", "close", "differs"]
    assert re.search(
        "1 differs, 1 is close and 1 agrees.*Misprint.*swapped.*Rounded down.*Close.*Exact",
        memo_text(BINARY, published=published),
    )


@pytest.mark.parametrize("name", ["habp-vabp", "xeloda"])
def test_a_flagship_is_finished(name):
    memo = pages_of(DESIGNS / f"{name}.yaml")[0].memo
    assert not re.search(r'<mark>|class="proposed"|<b>Open</b>|Proposed', memo)
    assert "an illustration" in memo


@pytest.mark.parametrize("name", ["warfarin", "hba1c", "cure-rate-index"])
def test_the_design_in_brief_gives_the_same_numbers(name):
    design = reportgen.load(DESIGNS / f"{name}.yaml")
    brief = YAML(typ="safe").load(design_in_brief(design))
    assert "published" not in brief
    whole, again = reportgen.compute(design), reportgen.compute(reportgen.load(brief | {"study": BINARY["study"]}))
    assert (again.margin, again.size, list(again.scenarios)) == (whole.margin, whole.size, list(whole.scenarios))
