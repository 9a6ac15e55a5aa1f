# Written by `spatialmw ask`, and yours to edit. Run it with `spatialmw run --config FILE`.
# title: Our proposal  # without one, the report's follows the proposal
data_dir: "data/raw"
# download: true  # fetches the public files that an edit calls for

impact:
  proposal:
    where: "4459000"  # or by name, "Providence, RI"; or a list of places
    steps:  # dollars of each date, in even steps from today's minimum
      2027-01-01: 17.33
      2028-01-01: 18.67
      2029-01-01: 20.00
    # indexing: {growth: 0.025, until: 2032}
  parameters:
    wage_growth: 0.04  # a year, without the proposal
    # job_elasticity: -0.11  # of jobs to pay; this is the median of published studies
  geography: place  # of impact.csv: place, subdivision, county or tract
  lodes: {version: 7, job_type: JT00, states: [ri], years: [2019]}
  # home_states: []  # neighbours' postal codes, to place their commuters by town and not by county
  inputs:  # under data_dir; of several lists of minimums, the later takes over
    workers:
      - "epi_org/epi_cpsorg_sample_2022.feather"
      - "epi_org/epi_cpsorg_sample_2023.feather"
    state_minimum_wage:
      - "minimum_wage/epi/epi_mw_projections_20250315_state.csv"
      - "minimum_wage/epi/epi_state_mw_projections_2026.csv"
    local_minimum_wage: "minimum_wage/zipperer_2022/SubstateMinimumWage_Changes.xlsx"
    gazetteer: "gazetteer/Gaz_counties_national.txt"
