# A 20% rise everywhere that lifts low wages by a quarter as much, with output free to fall.
# Epsilon is left out, so it is estimated from the flows.
model: city
simulated: true
data:
  flows: simulated_zone/flows.csv
  locations: simulated_zone/locations.csv
  labor: simulated_zone/labor.csv
baseline: fitted
parameters: {bite: 0.25, scale_elasticity: 1}
shocks:
  - {variable: minimum_wage, percent: 20}
