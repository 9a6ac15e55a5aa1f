"""One worker table from CPS, ACS, IPUMS, RAIS or any table: file → raw batches → a layout's rules → standard columns.

The caller names the columns that it needs. A file that cannot give one is refused with the header that it lacks.
People without a job or without pay stay in the table. An unknown value is NaN, in text columns too.

    year            integer
    month           1 to 12
    state           two digits as text: FIPS, or Brazil's IBGE code
    county, metro   five-digit FIPS; the source's metro code. NaN where the source identifies none
    puma            seven digits: the state, then the PUMA
    municipality    six digits: the IBGE code without its check digit
    region          any text, from a mapped column
    weight          above zero; a full year of rows sums to the population (to jobs, in RAIS)
    age             years
    female          1 or 0
    race            white, black, hispanic or other; in RAIS white, black, brown or other
    education       1 below high school, 2 high school, 3 some college, 4 college, 5 advanced
    schooling       years
    industry        the source's own code, as text
    sector          two-digit NAICS as text, with 31, 44 and 48 for 31-33, 44-45 and 48-49
    restaurant      1 in restaurants and other food services (NAICS 722 less drinking places), else 0
    occupation      the source's own code, as text
    tipped          1 in an occupation that is customarily tipped, else 0
    status          employed (the armed forces too), unemployed or inactive
    self_employed   1 or 0; unpaid family workers count as 1
    hours, weeks    usual hours a week; weeks worked in the year (the middle of the band, where banded)
    wage            above zero, in the minimum wage's unit: dollars an hour, or in RAIS reais a month
    hourly_rate     dollars, for those paid by the hour
    weekly_pay      dollars, above zero
    earnings        wages and salary in the year; zero for those who had none
    imputed         1 where the agency imputed the pay or the hours, else 0
    top_coded       1 where the pay stands at a top code, else 0
"""

from spatialmw.config.workers import WorkerSource
from spatialmw.data.workers.layout import COLUMNS
from spatialmw.data.workers.reader import WorkerStream, read_workers, stream_workers

__all__ = ["COLUMNS", "WorkerSource", "WorkerStream", "read_workers", "stream_workers"]
