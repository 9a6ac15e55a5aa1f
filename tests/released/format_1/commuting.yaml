model: commuting
data: {economy: economy.json}
shocks:
  - {variable: commuting_cost, percent: -10}
