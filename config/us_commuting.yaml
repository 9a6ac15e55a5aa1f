# Monte, Redding and Rossi-Hansberg (2015) on every US county. docs/parts/commuting.md lists the input files.
title: Commuting, migration and local employment in US counties

commuting:
  year: 2007
  longest_commute_km: 120
  deficits: false
  parameters: {epsilon: 3.3, sigma: 4, goods_share: 0.6, distance_elasticity: 1.29}
  sweep_percent: 5
  close_up: "36061"
