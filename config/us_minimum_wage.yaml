# A federal $15 in 2022, and one state's, solved for every county at once. docs/parts/national.md gives the reasons.
title: A $15 minimum wage across the United States

national:
  year: 2022  # of the minimum wages, and of the survey's wages
  laus_year: 2019  # stands in for 2022, a year of about the same unemployment
  # Used if the main and aux files of all 50 states and DC are under data_dir.
  lodes: {version: 7, job_type: JT00, year: 2016}
  # Otherwise ACS flows are split by these shares. They are those of Rhode Island's 2019 LODES.
  shares: {low: 0.22, mid: 0.32, high: 0.46}
  inputs:
    # Found by name. A city's applies to its share of each county if Geocorr's county-by-place file is under data_dir.
    local_minimum_wage: minimum_wage/zipperer_2022/SubstateMinimumWage_Changes.xlsx
  survey:
    workers: epi_org/epi_cpsorg_sample_2022.feather
  labor:
    wages: {mid: 19, high: 50}  # assumed; near the survey's mean wages for those shares of workers
    unemployment_ratios: {low: 2, mid: 1, high: 0.5}
    replacement_rate: 0.3
  parameters:
    epsilon: 3.3  # Monte, Redding and Rossi-Hansberg's estimate for choices among all US counties
    scale_elasticity: 1  # spending on a county's output stays fixed when its price rises
  scenarios:
    federal_15:
      title: A federal minimum of $15
      shocks:
        - {variable: minimum_wage, level: 15}
    pennsylvania_15:
      title: $15 in Pennsylvania alone
      shocks:
        - {variable: minimum_wage, where: ["42"], level: 15}
