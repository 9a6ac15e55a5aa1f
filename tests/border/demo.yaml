title: Minimum wages across state borders
demo: {seed: 2022}

border:
  inputs:
    state_minimum_wage: border/state_minimums.csv
    federal_minimum_wage: border/federal_minimums.csv
    state_boundaries: border/states.geojson
    county_boundaries: border/counties.geojson
  samples:
    nine_states:
      lodes:
        states: [ya, yb, yc, yd, ye, yf, yg, yh, yi]
        years: [2008, 2009, 2010, 2011, 2012, 2013, 2014, 2015, 2016, 2017]
      band_km: 11
      other_bands_km: [7, 22, none]
      controls: {table: border/population.csv, by: county, variables: population, log: true}
