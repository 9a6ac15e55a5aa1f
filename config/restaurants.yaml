# What real rises did to jobs and pay. docs/parts/border_panels.md describes the designs and the files.
title: Minimum wages, jobs and pay

border:
  panels:
    states:
      title: Restaurants by state, 2009-2019
      table:
        path: outcomes/qcew_722_state_quarter_2009_2019.csv.gz
        columns: {place: state_fips, jobs: avg_emplvl, pay: avg_wkly_wage, minimum_wage: effective_mw}
    counties:
      title: Fast food by county, 2016 and 2023
      qcew:
        - qcew/qcew_2016q1_q4_county_lowwage_industries.csv.gz
        - qcew/qcew_2023q1_722513_by_industry.csv.gz
      industry: "722513"
      quarters: [1]
      adjacency: adjacency/county_adjacency.txt
    teens:
      title: Teenagers by county, 2001-2007
      table:
        path: outcomes/county_teen_2001_2007_callaway.csv.gz
        columns: {place: FIPS, jobs: emp0A01_BS, minimum_wage: state_mw, federal_minimum_wage: fed_mw}
      adjacency: adjacency/county_adjacency.txt
