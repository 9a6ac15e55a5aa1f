# One city raises its minimum wage from $10 to $12.
model: city
title: A $12 minimum wage in Centerville
simulated: true
data:
  flows: simulated_zone/flows.csv
  locations: simulated_zone/locations.csv
  labor: simulated_zone/labor.csv
parameters: {epsilon: 9}
shocks:
  - {variable: minimum_wage, where: ["9250000"], level: 12}
