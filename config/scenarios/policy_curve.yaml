# The rise to $12, at the bite that a border regression implies: with intervals, and against acting together.
model: city
title: A $12 minimum wage in Centerville, calibrated to the border evidence
simulated: true
data:
  flows: simulated_zone/flows.csv
  locations: simulated_zone/locations.csv
  labor: simulated_zone/labor.csv
parameters: {epsilon: 9}
shocks:
  - {variable: minimum_wage, where: ["9250000"], level: 12}
evidence: {border_elasticity: -0.25}
bite_from: border
uncertainty: {draws: 200, epsilon_std_error: 1.5}
policy_curve: {levels: [10, 11, 12, 13, 14, 15]}
