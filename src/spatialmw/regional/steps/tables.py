"""The user's own region-year tables: a finished panel, covariates, and regions to merge."""

from collections.abc import Iterable, Sequence
from math import inf

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.errors import InputError
from spatialmw.places import id_key
from spatialmw.regional.model.panel import WAGES
from spatialmw.regional.model.tally import SCHOOLING

REGION = Column("region", "code")
KEYS = (REGION, Column("year", "integer"))
POPULATION = Column("population", "count", required=False, positive=True)
MINIMUM = Column("minimum_wage", required=False, blanks=True, least=0)
PANEL = (
    *(Column(name, positive=True) for name in ("minimum_wage", *WAGES)),
    Column("employment", "count", positive=True),
    *(Column(name, blanks=True, least=0, most=most) for name, most in (("fraction_affected", 1), ("gap", inf))),
    POPULATION,
    Column("name", "text", required=False, blanks=True),
    Column("exposure_minimum", required=False, positive=True),
    *(Column(name, required=False, blanks=True) for name in ("mean_log_wage", "sd_log_wage")),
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
