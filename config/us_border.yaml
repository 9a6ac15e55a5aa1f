# The sample of Pérez Pérez (2022), §2: private primary jobs within 11 km of a state border, 2002-2017.
title: Minimum wages and commuting across state borders

border:
  inputs:
    local_minimum_wage: minimum_wage/zipperer_2022/SubstateMinimumWage_Changes.xlsx
    state_boundaries: boundaries/cb_2018_us_state_20m.zip
    county_boundaries: boundaries/cb_2018_us_county_20m.zip
  # Other localities are found by their names in the crosswalks.
  localities:
    New York City: ["36005", "36047", "36061", "36081", "36085"]
    Long Island & Westchester: ["36059", "36103", "36119"]
    Portland: ["41005", "41051", "41067"]
    Louisville: ["21111"]
    Lexington: ["21067"]
  compare_with_paper: national
  samples:
    national:
      title: United States
      lodes:
        version: 7
        job_type: JT03
        # Alaska and Hawaii border no state. The paper's release lacked years of Wyoming, so it left that out too.
        states: [al, ar, az, ca, co, ct, dc, de, fl, ga, ia, id, il, in, ks, ky, la, ma, md, me, mi, mn, mo, ms,
                 mt, nc, nd, ne, nh, nj, nm, nv, ny, oh, ok, or, pa, ri, sc, sd, tn, tx, ut, va, vt, wa, wi, wv]
        years: [2002, 2003, 2004, 2005, 2006, 2007, 2008, 2009, 2010, 2011, 2012, 2013, 2014, 2015, 2016, 2017]
      # As of LODES 7.5. Their files are not asked for.
      unpublished:
        ar: [2002]
        az: [2002, 2003]
        dc: [2002, 2003, 2004, 2005, 2006, 2007, 2008, 2009]
        ma: [2002, 2003, 2004, 2005, 2006, 2007, 2008, 2009, 2010]
        ms: [2002, 2003]
        nh: [2002]
      missing_years: drop_state
      least_commuters: 150
      band_km: 11
      other_bands_km: [5, 22, 33, 44, 55, none]
      laus: laus/laucnty{yy}.txt.gz
      # The paper's other controls come from tables that you supply, such as:
      # controls:
      #   - {table: controls/population.csv, by: county, variables: [under_20, from_20_to_64, over_64], log: true}
      #   - {table: controls/states.csv, by: state, variables: [gas_price, eitc, corporate_tax]}
