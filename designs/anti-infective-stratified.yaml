# A stratified Miettinen–Nurminen test, with each stratum's rates assumed, and a result given stratum by stratum.
# The figures, the historical evidence and the text are an illustration.
format: 1
study:
  id: anti-infective-stratified
  title: A new antibacterial against meropenem in complicated intra-abdominal infection
  version: "1.0"
  date: 2026-12-21
arms: {test: the new antibacterial, control: meropenem, placebo: no effective therapy}
endpoint: {name: clinical cure at day 28, type: binary, better: higher}
assumptions:
  strata:
    - {name: Complicated appendicitis, share: 0.45, control_rate: 0.90}
    - {name: "Other site, APACHE II below 10", share: 0.35, control_rate: 0.80}
    - {name: "Other site, APACHE II 10 or more", share: 0.20, control_rate: 0.62}
history:
  source: Illustrative figures
  control_vs_placebo: {estimate: 0.30, lower: 0.23, upper: 0.37}
  discount: 0.02
margin:
  value: -0.10
  justification: >-
    A loss of up to 10 percentage points is taken to be acceptable for a drug that is active against resistant
    pathogens, because a failure is recognized early and can be treated with rescue therapy.
analysis: {method: miettinen_nurminen, strata: [site and severity of infection]}
size: {power: 0.90, evaluable: 0.80}
scenarios:
  mantel_haenszel:
    label: Mantel–Haenszel
    analysis: {method: mantel_haenszel}
  unstratified:
    label: No stratification
    assumptions: {strata: null, control_rate: 0.809}
    analysis: {strata: null}
observed:
  - name: Microbiological intention-to-treat set
    strata:
      - {name: Complicated appendicitis, test: {count: 124, n: 140}, control: {count: 127, n: 141}}
      - {name: "Other site, APACHE II below 10", test: {count: 85, n: 109}, control: {count: 88, n: 108}}
      - {name: "Other site, APACHE II 10 or more", test: {count: 39, n: 62}, control: {count: 38, n: 63}}
estimand:
  population: >-
    Adults with a complicated intra-abdominal infection that needs surgery or drainage, and with a pathogen
    identified at baseline.
  variable: >-
    Clinical cure at day 28: the signs and symptoms of the infection have resolved, with no further antibacterial
    therapy or procedure for it.
  intercurrent_events:
    - {event: Rescue antibacterial therapy, strategy: composite, detail: It counts as failure.}
    - {event: An unplanned procedure for the infection, strategy: composite, detail: It counts as failure.}
    - {event: Death, strategy: composite, detail: Death from any cause counts as failure.}
    - {event: Discontinuation of treatment, strategy: treatment_policy, detail: The outcome at day 28 is used regardless.}
document:
  confidentiality: An illustration, not a real trial
  randomization: {blocks: [4, 6], strata: [site and severity of infection]}
  blinding: double_blind
  analysis_sets:
    full: >-
      All randomized participants with a pathogen identified at baseline (the microbiological intention-to-treat
      set), analysed by the treatment to which they were randomized.
    decided_by: full
  missing_data: {primary: non_responder, sensitivity: [imputation_under_null, tipping_point]}
  accepted: all
  paragraphs:
    general: >-
      Participants are analysed in the stratum in which they were randomized, even if it is later found to be
      the wrong one.
    rationale: >-
      Untreated, these infections can lead to sepsis and death, so a placebo control would not be ethical.
    constancy: >-
      The entry criteria, the dose of meropenem, the control of the source of infection and the definition of cure
      follow those of the historical evidence. Appendicitis, which is the most easily cured, is capped at half of
      those enrolled, and earlier antibacterial therapy at 24 hours. The discount allows for better surgical care.
    prespecified: The margin, the strata and the level were fixed in the protocol, before the first participant joined.
    sample_size: >-
      The shares and cure rates of the strata are an illustration, as is the expectation that four in five of those
      randomized have a pathogen identified at baseline.
