# Our forecasts against what happened. docs/guides/track_record.md describes the tests and what each can show.
title: How our forecasts have fared

audit:
  track_record:
    # Jobs and pay after real rises: panels, as in `border.panels`.
    states:
      table:
        path: outcomes/qcew_722_state_quarter_2009_2019.csv.gz
        columns: {place: state_fips, jobs: avg_emplvl, pay: avg_wkly_wage, minimum_wage: effective_mw}
    counties:
      qcew:
        - qcew/qcew_2016q1_q4_county_lowwage_industries.csv.gz
        - qcew/qcew_2023q1_722513_by_industry.csv.gz
      industry: "722513"
      quarters: [1]
      adjacency: adjacency/county_adjacency.txt
    teens:
      table:
        path: outcomes/county_teen_2001_2007_callaway.csv.gz
        columns: {place: FIPS, jobs: emp0A01_BS, minimum_wage: state_mw, federal_minimum_wage: fed_mw}
      adjacency: adjacency/county_adjacency.txt

    # Low pay in 2024-25.
    later_shares: outcomes/epi_workers_below_threshold.csv
    percentiles: outcomes/us_state_labor_outcome_panel.parquet

    # What `impact` forecasts from. EPI's `wageotc` includes tips, as the outcomes do.
    cps_2022: {path: epi_org/epi_cpsorg_sample_2022.feather, columns: {wage: wageotc}}
    cps_2023: {path: epi_org/epi_cpsorg_sample_2023.feather, columns: {wage: wageotc}}
    morg_2014: nber_morg/morg-2014-emp-state5.csv.gz
    studies: evidence/mw_owe_repository.csv
    state_minimum_wage:
      - minimum_wage/zipperer_2022/StateMinimumWage_Changes.xlsx
      - minimum_wage/epi/epi_mw_projections_20250315_state.csv
    federal_minimum_wage: minimum_wage/zipperer_2022/FederalMinimumWage_Changes.xlsx

    # Each of `years` is foretold from the one before. The `city` model is solved in the first.
    utah:
      table: {path: utah/ut_city_od_2002_2023.parquet, columns: {residence: home_name, workplace: work_name}}
      locations: {path: utah/ut_city_points.csv, columns: {id: place_fips}}
      outside: [Out of State]
      repeats: add
      years: [2012, 2019, 2023]
