# The unemployed in small places get offers a quarter more often, and wages there rise by 2%. Needs no data.
model: careers
simulated: true
preset: high_school
shocks:
  - {variable: unemployed_offers, where: small, percent: 25}
  - {variable: wage, where: small, percent: 2}
