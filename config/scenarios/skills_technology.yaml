# Forty simulated cities. Two of them get technology that favours the high-skilled.
model: skills
title: A technology boom in two cities
simulated: true
data: {locations: simulated_cities/locations.csv}
shocks:
  - {variable: productivity, where: [c02, c05], percent: 4}
  - {variable: skill_bias, where: [c02, c05], percent: 9}
