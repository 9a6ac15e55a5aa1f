# A placebo on the Economic Policy Institute's CPS extracts. The federal minimum was $7.25 in both years, so an effect
# found here is not its doing. Exposure is to a rise that did not happen.
title: A placebo for regional minimum-wage designs

regional:
  panels:
    states:
      title: US states, 2022 to 2023
      workers:
        - {path: epi_org/epi_cpsorg_sample_2022.feather, year: 2022}
        - {path: epi_org/epi_cpsorg_sample_2023.feather, year: 2023}
      regions: state
      # States' own minimums are left out, as the designs for a national minimum leave them out. Many rose in 2023.
      minimum_wage: {levels: {2022: 7.25, 2023: 7.25}}
      assumed_rise_percent: 40
      estimate: {before: 2022, after: 2023}
