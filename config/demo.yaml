# A simulated economy of three states, put through the same steps as real data. Nothing to download.
title: A minimum wage for Centerville

demo: {seed: 2022, epsilon: 9, jobs: 400000}

impact:
  lodes: {version: 7, job_type: JT00, states: [xa, xb, xc], years: [2019]}
  inputs: {workers: impact/workers.csv, state_minimum_wage: impact/state_minimums.csv}
  proposal:
    where: Centerville
    steps: {2020-01-01: 11, 2021-01-01: 12}
  parameters: {wage_growth: 0.03}
  structural: city_12

city:
  lodes: {version: 7, job_type: JT00, states: [xa, xb, xc], years: [2016, 2017, 2018, 2019]}
  inputs:
    state_minimum_wage: minimum_wage/state_changes.csv
    federal_minimum_wage: minimum_wage/federal_changes.csv
    replacement_rates: ui/replacement_rates.csv
    commuting_zones: commuting_zones/districts.csv
    microdata: {workers: acs_pums/city_persons.csv.gz, pumas: geocorr/city_pumas.csv}
    separations: qwi/separations.csv
  zones:
    region: {geography: city, places: ["9250000"]}
  many_cities: {places: ["9250000"], counties: ["91003", "92007", "93003", "93007"]}
  parameters: {bite: 1}
  uncertainty: {draws: 200}
  evidence: {border_elasticity: -0.25}
  scenarios:
    city_12:
      title: $12 in Centerville alone
      shocks:
        - {variable: minimum_wage, where: ["9250000"], level: 12}
      policy_curve: {neighbours: ["92"], levels: [10, 10.5, 11, 11.5, 12, 12.5, 13]}
    state_12:
      title: $12 across its state
      shocks:
        - {variable: minimum_wage, where: ["92"], level: 12}

regional:
  panels:
    states:
      title: forty states, from a CPS extract
      workers: regional/cps_org.csv
      minimum_wage: {levels: {2015: 7.25, 2016: 7.25, 2017: 7.25, 2018: 9}}
      estimate: {before: 2017, after: 2018, designs: [fraction_affected, gap, quadratic_gap, binary_50]}
    microregions:
      title: sixty microregions, from RAIS files
      workers: [regional/XA2010.txt, regional/XA2014.txt]
      regions: microregion
      microregions: regional/municipios.csv
      covariates: regional/population.csv
      minimum_wage: {levels: {2010: 500, 2014: 650}}
      estimate: {before: 2010, after: 2014}

skills:
  data:
    microdata: {workers: skills/workers.csv, crosswalk: skills/crosswalk.csv, metros: skills/metros.csv}
    counties: skills/counties.csv
    attributes: skills/attributes.csv
    shipments:
      flows: skills/flows.csv
      areas: skills/areas.csv
      rasters: {truck: skills/truck.asc, rail: skills/rail.asc, water: skills/water.asc}
    great_circle: {width_km: 2800}
  region: {name: Westland, states: ["94"], population_growth: 15, skill_ratio_growth: 25}

careers:
  histories: careers/histories.csv
  price_index: {prices: careers/prices.csv, shares: careers/shares.csv, base_city: small_1, base_year: 1980}
  estimate:
    college: {start: neutral, tolerance: 0.1}
  counterfactuals: {careers: 10000, draws: 20, careers_per_draw: 1000}

audit:
  experiments:
    west: {title: 10% more in the western state, zone: region, where: "91", bands: [15, none]}

border:
  inputs:
    state_minimum_wage: border/state_minimums.csv
    federal_minimum_wage: border/federal_minimums.csv
    state_boundaries: border/states.geojson
    county_boundaries: border/counties.geojson
  samples:
    nine_states:
      lodes:
        states: [ya, yb, yc, yd, ye, yf, yg, yh, yi]
        years: [2008, 2009, 2010, 2011, 2012, 2013, 2014, 2015, 2016, 2017]
      band_km: 11
      other_bands_km: [7, 22, none]
      controls: {table: border/population.csv, by: county, variables: population, log: true}

commuting: {}
