demo: {seed: 2022}

skills:
  data:
    microdata: {workers: skills/workers.csv, crosswalk: skills/crosswalk.csv, metros: skills/metros.csv}
    counties: skills/counties.csv
    attributes: skills/attributes.csv
    shipments:
      flows: skills/flows.csv
      areas: skills/areas.csv
      rasters: {truck: skills/truck.asc, rail: skills/rail.asc, water: skills/water.asc}
    great_circle: {width_km: 2800}
  region: {name: Westland, states: ["94"], population_growth: 15, skill_ratio_growth: 25}
