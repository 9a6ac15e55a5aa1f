# Utah's towns, from a table of flows by year instead of raw LODES. docs/guides/own_flows.md describes the study.
title: Minimum wages in Utah's towns

city:
  flows:
    # LODES 8 (JT00), summed to places by the Wasatch Front Regional Council. Its keys are names.
    table: {path: utah/ut_city_od_2002_2023.parquet, columns: {residence: home_name, workplace: work_name}}
    # Each county's unincorporated remainder has no point, so its jobs are dropped and counted.
    locations: {path: utah/ut_city_points.csv, columns: {id: place_fips}}
    outside: [Out of State]
    repeats: add  # Bluffdale, Draper, Park City and Santaquin have rows for each of their two counties
    # The table also has 2023. Add it if you have that year's LAUS file.
    years: [2002, 2003, 2004, 2005, 2006, 2007, 2008, 2009, 2010, 2011, 2012, 2013, 2014, 2015, 2016, 2017, 2018, 2019,
      2020, 2021, 2022]
  labor:
    # Assumed, not measured, and the same in every year.
    wages: {mid: 16, high: 40}
    unemployment_ratios: {low: 2, mid: 1, high: 0.5}
    replacement_rate: 0.3
  zones:
    towns: {}
  baseline: pooled
  # Assumed. Utah's minimum is $7.25, which few are paid: the low wage rises by a quarter of the minimum's percentage.
  parameters: {bite: 0.25, scale_elasticity: 1}
  scenarios:
    city_15:
      title: $15 in Salt Lake City
      shocks:
        - {variable: minimum_wage, where: ["4967000"], level: 15}
    county_15:
      title: $15 in all the towns of Salt Lake County
      shocks:
        - {variable: minimum_wage, where: ["49035"], level: 15}
