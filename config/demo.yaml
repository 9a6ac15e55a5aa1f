# A simulated economy of three states, put through the same steps as real data. Nothing to download.
title: A minimum wage for Centerville

demo: {seed: 2022, epsilon: 9, jobs: 400000}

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
  scenarios:
    city_12:
      title: $12 in Centerville alone
      shocks:
        - {variable: minimum_wage, where: ["9250000"], level: 12}
    state_12:
      title: $12 across its state
      shocks:
        - {variable: minimum_wage, where: ["92"], level: 12}
