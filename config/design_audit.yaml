# How far would each research design miss the effect of a local minimum wage in Rhode Island? See docs/parts/audit.md.
title: An audit of minimum wage designs in Rhode Island

city:
  lodes: {version: 7, job_type: JT00, states: [ri], years: [2019]}
  labor:
    # Assumed, as in rhode_island.yaml.
    wages: {mid: 16, high: 40}
    replacement_rate: 0.3
  zones:
    tracts: {geography: tract}
    towns: {geography: subdivision}

audit:
  experiments:
    county:
      title: 10% more in Providence County, by tract
      zone: tracts
      where: "44007"
      bands: [2, 5, 11, none]
    city:
      title: 10% more in the City of Providence, by town
      zone: towns
      where: "4400759000"
      bands: [5, 11, 20, none]
