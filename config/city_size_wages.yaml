# Tables 1 and 2 of Baum-Snow and Pavan (2010), on two public samples. docs/parts/careers.md says how they differ from the paper's.
title: Wages and city size

careers:
  wage_samples:
    census_2000:
      title: 2000 Census, weekly income
      file:
        path: acs_pums/census2000.csv.gz
        columns: {log_wage: lweekinc, schooling: educ, experience: exper}
      pumas:
        crosswalk: geocorr/county2010_to_puma2000.csv
        metros: commuting_zones/cz00_eqv_v1.xls
    young_women:
      title: NLS Young Women, 1968-1988
      file:
        path: nls/nlswork.csv.gz
        columns: {person: idcode, log_wage: ln_wage, schooling: grade, experience: ttl_exp, size: not_smsa}
      # The public file says only whether she lives in a metro area.
      sizes: {"1": non-metro, "0": metro}
