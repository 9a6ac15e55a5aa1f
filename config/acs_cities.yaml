# An approximation to section 6 of Pérez Pérez (2022), on the ACS's county flows of 2009-13 instead of LODES.
# docs/guides/many_cities.md says how it differs. config/us_cities.yaml says where the counties and zones come from.
title: Minimum wages in US cities, approximated on ACS flows

city:
  flows:
    layout: acs
    table: acs_commuting/jtw2009_2013.csv.gz
    locations: gazetteer/Gaz_counties_national.txt
    years: [2013]  # the survey's last; it dates the minimum wages and unemployment
    # Assumed: those of Rhode Island's 2019 LODES. The ACS flows have no earnings groups.
    shares: {low: 0.22, mid: 0.32, high: 0.46}
  inputs:
    commuting_zones: {path: commuting_zones/czlma903.xls, sheet: CZLMA903}
  labor:
    # Assumed, as in config/rhode_island.yaml.
    wages: {mid: 16, high: 40}
    unemployment_ratios: {low: 2, mid: 1, high: 0.5}
    replacement_rate: 0.3
  many_cities:
    counties: ["04005", "06037", "06067", "06073", "11001", "21067", "27053", "27123", "29095", "29510", "35001",
      "35013", "06001", "06013", "06041", "06075", "06081", "06085", "06097", "08031", "17031", "23005",
      "24031", "35049", "36005", "36047", "36061", "36081", "36085", "53033", "53053"]
    # The paper estimates ε for Albuquerque and the Washington area, and solves neither.
    estimate_only: ["35001", "11001", "24031"]
    percents: [1, 5, 10]
    versus_published: true
