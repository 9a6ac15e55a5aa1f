# The bite of Brazil's minimum wage by microregion, in a RAIS extract of port operations. The extract covers one
# industry in one year, so it describes neither the regions' labour markets nor an effect.
title: The minimum wage in Brazil's ports

regional:
  panels:
    ports:
      title: Port jobs by microregion, 2020
      workers: {path: rais/rais2020_ports_bdd.csv.gz, year: 2020}
      regions: microregion
      microregions: brazil/municipios_ibge.xls
      minimum_wage: {brazil: brazil/ipeadata_salario_minimo.xls}
      assumed_rise_percent: 20
      sample: {least_observations: 100}
