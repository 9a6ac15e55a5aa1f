"""What the commuting model's quantities are called, and the blocks that a scenario and a study share."""

from collections.abc import Mapping

import pandas as pd

from spatialmw.report import formats
from spatialmw.report.document import Columns, Table, Text

MODEL = Text(
    "The model is that of Monte, Redding and Rossi-Hansberg (2015). Workers choose where to live and where to work, "
    "and places trade goods. Wages, prices and rents clear every market, so nobody is unemployed and the national "
    "number of jobs is fixed. Effects are long-run. A pair of places with no commuters never gains any. Money is "
    "measured so that the total wage bill does not change. Welfare is that of workers, not of landlords."
)
TERMS = {
    "log_jobs": "Log jobs",
    "log_residents": "Log residents",
    "log_wage": "Log wage",
    "log_income": "Log residents' income",
    "log_land": "Log land area",
    "log_jobs_near": "Log jobs nearby",
    "log_residents_near": "Log residents nearby",
    "log_wage_near": "Log wage nearby",
    "log_income_near": "Log income nearby",
    "own_share": "Share working at home county",
    "commuting_link": "Commuting link",
    "migration_link": "Migration link",
    "partial_wage": "Partial wage elasticity",
    "wage_by_commuting": "Wage elasticity × commuting link",
    "wage_by_migration": "Wage elasticity × migration link",
    "intercept": "Constant",
}
CHANNELS = {
    "productivity": "Productivity",
    "amenity": "Amenity",
    "own_commuting": "Choice of home and workplace",
    "own_trade": "Goods from elsewhere",
    "variety": "Local varieties",
    "wage_over_income": "Wage over residents' income",
    "crowding": "Crowding",
    "building_and_deficits": "Building and deficits",
}
SCENARIOS = {
    "no_commuting": "No commuting",
    "commuting_10": "Commuting 10% cheaper",
    "commuting_30": "Commuting 30% cheaper",
    "commuting_50": "Commuting 50% cheaper",
    "trade": "Trade 20% cheaper",
    "trade_alone": "Trade 20% cheaper, with no commuting",
}


def parameters_table(parameters: Mapping[str, float]) -> Table:
    frame = pd.DataFrame(parameters.items(), columns=["parameter", "value"])
    columns: Columns = {"parameter": ("Parameter", str), "value": ("Value", formats.setting)}
    return Table("commuting_parameters", "Parameters of the commuting model", frame, columns)


def channels_table(channels: pd.DataFrame) -> Table:
    """`channels` has a row for each named scenario, and the terms of eq. 22, in logs, among its columns."""
    points = 100 * channels[list(CHANNELS)].rename(columns=CHANNELS).T
    points = pd.concat([points[points.abs().max(axis=1) > 1e-9], points.sum().to_frame("Welfare").T])
    return Table(
        "commuting_channels",
        "Where the change in welfare comes from",
        points.rename_axis("channel").reset_index(),
        {"channel": ("Channel", str)} | {name: (name, lambda value: formats.decimal(value, 3)) for name in points},
        "In 100 × log points, averaged over residents. The channels differ from place to place; their sum does not.",
    )
