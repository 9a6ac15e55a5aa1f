# The papers' simulations, recomputed and set beside the published numbers. Needs no data.
title: Replications

regional:
  replicate: {replications: 1000, processes: 500, seed: 0}

careers:
  replicate: {careers: 200000}
