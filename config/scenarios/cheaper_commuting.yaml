# Trips to and from the city get a fifth cheaper.
model: city
simulated: true
data:
  flows: simulated_zone/flows.csv
  locations: simulated_zone/locations.csv
  labor: simulated_zone/labor.csv
parameters: {epsilon: 9, scale_elasticity: 2}
shocks:
  - {variable: commuting_cost, where: ["9250000"], percent: -20}
