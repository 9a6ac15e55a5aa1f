# Farrokhi and Jinkins (2019) on the city panel of Albouy, Chernoff, Lutz and Warman, for 2000, and the 2007 CFS.
title: Geography and the skill premium in the United States

skills:
  data:
    locations:
      path: us_cities/us_data_cross_section.csv.gz
      year: 2000
      log_wages: true
      columns:
        id: city_id
        name: shortname
        state: state.abb
        year: start.year
        high_workers: start_college_labor_force
        low_workers: start_hs_labor_force
        high_wage: start_log_college_wkwage
        low_wage: start_log_hs_wkwage
        log_housing_cost: start_p
    counties: gazetteer/Gaz_counties_national_comma.csv
    shipments:
      flows: cfs/cfs2007_area_pairs_by_mode.csv
      areas: cfs/cfs2007_county_to_area.csv
    coast:
      path: boundaries/cb_2018_us_state_20m.zip
      inland: # the borders with Canada and Mexico, and the Great Lakes
        - [-122.7, 48.95, -95, 50]
        - [-96, 41.3, -74.3, 50]
        - [-74.3, 44.9, -66, 48]
        - [-117.1, 31, -107, 33]
        - [-107, 25, -98, 32.1]
        - [-98, 25, -97.3, 26.1]
  path: {up_to: 5, steps: 500}
  # From 1980 to 2000 the paper has its population share go from 10.2 to 12.0, and its skill ratio from 37 to 51.
  region: {name: California, states: [CA], population_growth: 17.6, skill_ratio_growth: 37.8}
  caveat: >-
    The places are metro areas and each state's remainder, with labour in college and high-school equivalents.
    The panel puts some metro areas at a namesake's coordinates, or outside their state, which blurs geography.
