# Section 6 of Pérez Pérez (2022): the counties whose cities planned a higher minimum wage from 2018 on.
# docs/guides/many_cities.md describes the study. This file has passed a dry run only, never a run on the national data.
#
# The paper shows its 28 counties and 20 commuting zones only in figures, so the list below is partly inferred, and
# has 31 counties in 20 zones. The 1990 zones are inferred too: they give the paper's eight cross-border zones and a
# San Diego of one county, and those of 2000 do not.
title: Minimum wages in US cities

city:
  lodes:
    version: 7
    job_type: JT03
    states: [az, ca, co, dc, il, ks, ky, md, me, mn, mo, nm, nv, ny, tx, ut, va, wa, wi]
    years: [2005, 2006, 2007, 2008, 2009, 2010, 2011, 2012, 2013, 2014, 2015, 2016, 2017]
  inputs:
    commuting_zones: {path: commuting_zones/czlma903.xls, sheet: CZLMA903}
    # Your own IPUMS USA extracts of the yearly ACS for these states, with YEAR, STATEFIP, PUMA, PERWT, EMPSTAT,
    # CLASSWKR, INCWAGE, UHRSWORK, WKSWORK2, EDUC, AGE, IND, RACE and HISPAN. The PUMAs were redrawn in 2012.
    microdata:
      - {workers: ipums_usa/acs_2005_2011.csv.gz, pumas: geocorr/county2010_to_puma2000.csv}
      - {workers: ipums_usa/acs_2012_2017.csv.gz, pumas: geocorr/county2010_to_puma2012.csv}
    # The paper also reads the QWI, which changes no result. To do so: separations: qwi/YOUR_EXTRACT.csv
    # The low wage is the state's minimum, as in the paper's section 2. Every year has the replacement rates of 2018.
  many_cities:
    counties:
      # The paper's text names the county or its city.
      - "04005"  # Flagstaff
      - "06037"  # Los Angeles
      - "06067"  # Sacramento
      - "06073"  # San Diego, whose zone has one county
      - "11001"  # Washington
      - "21067"  # Fayette, Kentucky
      - "27053"  # Minneapolis
      - "27123"  # St. Paul
      - "29095"  # Kansas City; Jackson County is inferred
      - "29510"  # St. Louis; the city is inferred, not the county
      - "35001"  # Albuquerque
      - "35013"  # Las Cruces
      # Inferred from Vaghul and Zipperer's list of local minimums that rose after 2017. Portland, Oregon is left
      # out, since its zone crosses a border and is not among the paper's eight.
      - "06001"  # Oakland, Berkeley and others
      - "06013"  # Richmond, El Cerrito
      - "06041"  # Novato
      - "06075"  # San Francisco
      - "06081"  # San Mateo and others
      - "06085"  # San Jose and others
      - "06097"  # Santa Rosa and others
      - "08031"  # Denver
      - "17031"  # Chicago
      - "23005"  # Portland, Maine
      - "24031"  # Montgomery County, Maryland
      - "35049"  # Santa Fe
      - "36005"  # New York City's five counties
      - "36047"
      - "36061"
      - "36081"
      - "36085"
      - "53033"  # Seattle, SeaTac
      - "53053"  # Tacoma
    # The paper estimates ε for Albuquerque and the Washington area, and solves neither.
    estimate_only: ["35001", "11001", "24031"]
    centres: gazetteer
    percents: [1, 5, 10]
    versus_published: true
