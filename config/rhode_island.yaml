# Rhode Island in 2019, when its minimum wage was $10.50. docs/reference/agencies.md lists the files.
title: Minimum wages in Rhode Island

city:
  lodes: {version: 7, job_type: JT00, states: [ri], years: [2019]}
  inputs:
    laus: laus/laucnty{yy}.txt.gz
    state_minimum_wage: minimum_wage/zipperer_2022/StateMinimumWage_Changes.xlsx
    federal_minimum_wage: minimum_wage/zipperer_2022/FederalMinimumWage_Changes.xlsx
    local_minimum_wage: minimum_wage/zipperer_2022/SubstateMinimumWage_Changes.xlsx
  labor:
    # Assumed, not measured. $16 is the middle of the mid band ($2,290 a month) at 33 hours a week.
    wages: {mid: 16, high: 40}
    unemployment_ratios: {low: 2, mid: 1, high: 0.5}
    # Assumed too. Without this line the Department of Labor's 0.445 is read, which holds for those who draw
    # benefits; not all the unemployed do. docs/reference/validation.md gives the results under both.
    replacement_rate: 0.3
  zones:
    counties: {geography: county}
    providence: {geography: city, places: ["4459000"]}
    # No scenario uses these two; they show how ε depends on the way distance is measured.
    counties_gazetteer: {geography: county, centres: gazetteer}
    towns: {geography: subdivision}
  # The commuting zone also holds Bristol County, Massachusetts, which this study's files do not cover.
  many_cities: {places: ["4459000", "4454640"], counties: ["44005"], clip_to_states: true}
  uncertainty: {draws: 200, level: 0.9, seed: 0}
  evidence:
    border_elasticity: -0.25
    cps: [epi_org/epi_cpsorg_sample_2022.feather, epi_org/epi_cpsorg_sample_2023.feather]
    # Assumed. It takes the state's minimum of 2022, $12.25, back to $10.73 in 2019, close to the $10.50 then in force.
    wage_growth: 0.045
  scenarios:
    county_5_percent:
      title: 5% more in Providence County
      zone: counties
      shocks:
        - {variable: minimum_wage, where: ["44007"], percent: 5}
    city_15:
      title: $15 in the City of Providence only
      zone: providence
      shocks:
        - {variable: minimum_wage, where: ["4459000"], level: 15}
    city_15_cps:
      title: $15 in Providence, with bite from the CPS
      zone: providence
      bite_from: cps
      shocks:
        - {variable: minimum_wage, where: ["4459000"], level: 15}
      policy_curve: {neighbours: ["44007"], levels: [10.5, 11, 12, 13, 14, 15, 16]}
    state_15:
      title: $15 statewide
      zone: providence
      shocks:
        - {variable: minimum_wage, level: 15}
