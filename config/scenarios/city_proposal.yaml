# Who gets a raise if one city phases in $13 and then indexes it, and where they live.
model: impact
title: A $13 minimum wage in Centerville
simulated: true
data:
  workers: simulated_zone/impact/workers.csv
  state_minimum_wage: simulated_zone/impact/state_minimums.csv
  flows: simulated_zone/flows.csv
  locations: simulated_zone/locations.csv
proposal:
  where: Centerville
  steps: {2021-01-01: 12, 2022-01-01: 13}
  indexing: {growth: 0.025, until: 2023}
parameters: {wage_growth: 0.03}
