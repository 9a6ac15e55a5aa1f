format_version: 1
model: city
simulated: true
data: {flows: zone/flows.parquet, locations: zone/locations.parquet, labor: zone/labor.parquet}
parameters: {epsilon: 9}
shocks:
  - {variable: minimum_wage, where: ["9250000"], percent: 5}
