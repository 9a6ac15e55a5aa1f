# A proposal for the City of Providence, against Rhode Island's $17 from 2027. docs/parts/impact.md explains it.
title: A $20 minimum wage in Providence by 2029

impact:
  lodes: {version: 7, job_type: JT00, states: [ri], years: [2019]}
  inputs:
    workers: [epi_org/epi_cpsorg_sample_2022.feather, epi_org/epi_cpsorg_sample_2023.feather]
    state_minimum_wage:
      - minimum_wage/epi/epi_mw_projections_20250315_state.csv
      - minimum_wage/epi/epi_state_mw_projections_2026.csv
    gazetteer: gazetteer/Gaz_counties_national.txt
  proposal:
    where: ["4459000"]
    steps: {2027-01-01: 18, 2028-01-01: 19, 2029-01-01: 20}
  structural: same_rise

# The structural case: the same rise in proportion, $17 to $20, in the city model's 2019. Its assumptions are those of
# rhode_island.yaml.
city:
  lodes: {version: 7, job_type: JT00, states: [ri], years: [2019]}
  labor: {wages: {mid: 16, high: 40}, replacement_rate: 0.3}
  zones:
    providence: {geography: city, places: ["4459000"]}
  scenarios:
    same_rise:
      title: The same rise in the city model
      shocks:
        - {variable: minimum_wage, where: ["4459000"], percent: 17.65}
