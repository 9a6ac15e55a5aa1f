# A federal $17 in three steps, state by state, from the CPS alone. The schedule is an example, and no bill's.
title: A federal minimum wage of $17 by 2029

impact:
  inputs:
    workers: [epi_org/epi_cpsorg_sample_2022.feather, epi_org/epi_cpsorg_sample_2023.feather]
    state_minimum_wage:
      - minimum_wage/epi/epi_mw_projections_20250315_state.csv
      - minimum_wage/epi/epi_state_mw_projections_2026.csv
    studies: evidence/mw_owe_repository.csv
  proposal:
    steps: {2027-07-01: 12, 2028-07-01: 14.50, 2029-07-01: 17}
  versus_published: {}
