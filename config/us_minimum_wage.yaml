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
    local_minimum_wage: minimum_wage/zipperer_2022/SubstateMinimumWage_Changes.xlsx
  survey:
    workers: epi_org/epi_cpsorg_sample_2022.feather
  labor:
    wages: {mid: 19, high: 50}  # assumed; near the survey's mean wages for those shares of workers
    unemployment_ratios: {low: 2, mid: 1, high: 0.5}
    replacement_rate: 0.3
    # Localities that are whole counties. A city that is part of a county is not applied, and the report lists it.
    # The three county ordinances marked * leave out some municipalities, and are applied to the whole county.
    localities:
      San Francisco: ["06075"]
      Los Angeles County: ["06037"]  # *
      Denver: ["08031"]
      Washington: ["11001"]
      Cook County: ["17031"]  # *
      Montgomery County: ["24031"]
      Prince George's County: ["24033"]
      Santa Fe County: ["35049"]  # *
      New York City: ["36005", "36047", "36061", "36081", "36085"]
      Long Island & Westchester: ["36059", "36103", "36119"]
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
