# One county in the middle of a simulated grid becomes 5% more productive.
model: commuting
simulated: true
data:
  flows: simulated_counties/flows.csv
  locations: simulated_counties/locations.csv
shocks:
  - {variable: productivity, where: ["94009"], percent: 5}
