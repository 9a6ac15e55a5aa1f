"""The user's own region-year tables: a finished panel, covariates, and regions to merge."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Meaning, Table, read_table
from spatialmw.data.table.plausible import warning_at
from spatialmw.errors import InputError
from spatialmw.places import id_key
from spatialmw.regional.model.panel import WAGES
from spatialmw.regional.model.tally import SCHOOLING

REGION = Column("region", "code")
# A panel may count periods in place of years.
KEYS = (
    REGION,
    Column("year", "integer", meaning=Meaning("a year", 1800, if_low="Unless it is a period, write it in full")),
)
_WAGE = Meaning("a wage", spread=50)  # wide enough for years of high inflation
_GAP = Meaning("a share of the wage bill", high=1, if_high="If it is a percentage, divide it by 100")
_LOG = Meaning("a logarithm", high=20, if_high="Measure it on the logs of wages")
POPULATION = Column("population", "count", required=False, positive=True)
MINIMUM = Column("minimum_wage", required=False, blanks=True, least=0)
PANEL = (
    *(Column(name, positive=True, meaning=_WAGE) for name in ("minimum_wage", *WAGES)),
    Column("employment", "count", positive=True),
    Column("fraction_affected", blanks=True, least=0, most=1),
    Column("gap", blanks=True, least=0, meaning=_GAP),
    POPULATION,
    Column("name", "text", required=False, blanks=True),
    Column("exposure_minimum", required=False, positive=True),
    *(Column(name, required=False, blanks=True, meaning=_LOG) for name in ("mean_log_wage", "sd_log_wage")),
    *(Column(name, required=False, blanks=True, least=0, most=1) for name in ("at_minimum", "below_minimum")),
    *(Column(name, "count", required=False, least=0) for name in ("observations", *SCHOOLING)),
)


def read_by_region_and_year(source: TableFile, columns: Sequence[Column], others: Iterable[str] = ()) -> Table:
    """`others` are further numbers, such as controls, that the file may hold."""
    known = {column.name for column in (*KEYS, *columns)}
    extra = [Column(name, required=False, blanks=True) for name in dict.fromkeys(others) if name not in known]
    table = read_table(source, [*KEYS, *columns, *extra])
    # A code that lost its leading zero in some rows is still one region.
    spellings = table.frame["region"].groupby(table.frame["region"].map(id_key))
    table.frame["region"] = spellings.transform(lambda codes: max(codes, key=len))
    table.refuse_duplicates(["region", "year"])
    table.frame.attrs["source"] = str(table.path)
    if {"employment", "population"} <= set(table.frame):
        rate = table.frame["employment"] / table.frame["population"]
        if not 0.01 <= rate.median() <= 1:
            problem = f"employment is typically {rate.median():.3g} times population. Give both as numbers of people"
            return replace(table, notes=(*table.notes, warning_at(table.path.name, rate.index, problem)))
    return table


def with_covariates(panel: pd.DataFrame, covariates: Table) -> pd.DataFrame:
    """The covariates' columns replace any of the same name. Each region and year of the panel needs its row."""
    values = covariates.frame.assign(region=covariates.frame["region"].map(id_key)).set_index(["region", "year"])
    if values.columns.empty:
        return panel
    wanted = pd.MultiIndex.from_arrays([panel["region"].map(id_key), panel["year"]])
    for region, year in panel.loc[~wanted.isin(values.index), ["region", "year"]].itertuples(index=False):
        raise InputError(f"{covariates.path} has no row for region {region} in {year}. Add it.")
    return panel.assign(**{name: column.to_numpy() for name, column in values.reindex(wanted).items()})


def read_merges(source: TableFile) -> Table:
    table = read_table(source, [REGION, Column("merged", "code")])
    table.frame["region"] = table.frame["region"].map(id_key)
    table.refuse_duplicates(["region"])
    return table
