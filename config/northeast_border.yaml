# What a few real LODES files show. docs/parts/border.md lists them.
title: Commuting across state borders in the Northeast

border:
  inputs:
    local_minimum_wage: minimum_wage/zipperer_2022/SubstateMinimumWage_Changes.xlsx
    state_boundaries: boundaries/cb_2018_us_state_20m.zip
    county_boundaries: boundaries/cb_2018_us_county_20m.zip
  localities:
    New York City: ["36005", "36047", "36061", "36081", "36085"]
    Long Island & Westchester: ["36059", "36103", "36119"]
    Montgomery County: ["24031"]
    Prince George's County: ["24033"]
  samples:
    # One year: flows in each band, but no regression.
    new_england:
      title: Southern New England
      lodes: {version: 7, job_type: JT00, states: [ct, ma, ri], years: [2019]}
      parts: [aux]
      band_km: 11
      other_bands_km: [5, 22, 44, none]
    # Two years, in which its neighbours raised their minimum wages and Pennsylvania did not.
    pennsylvania:
      title: Into Pennsylvania
      lodes: {version: 7, job_type: JT00, states: [pa], years: [2015, 2019]}
      parts: [aux]
      band_km: none
      laus: laus/laucnty{yy}.txt.gz
