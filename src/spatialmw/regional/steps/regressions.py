"""A panel → its estimates, checklist and bias check, as tables to store."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pydantic import Field

from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.data.storage import labelled, read_json, read_parquet, write_csv, write_json
from spatialmw.errors import InputError
from spatialmw.notes import Note, notes_from_records, notes_to_records
from spatialmw.regional import check_bias, diagnose, estimate
from spatialmw.regional.demo.layout import TRUTH_FILE
from spatialmw.regional.model.designs import outcome_of
from spatialmw.regional.model.panel import SAME, WAGES, select_regions
from spatialmw.regional.model.tally import HALF_COLUMNS
from spatialmw.regional.settings import BiasCheck, SampleRules, Specification
from spatialmw.regional.steps.minimums import price_in
from spatialmw.regional.steps.published import table_8
from spatialmw.regional.steps.tables import PANEL, POPULATION, read_by_region_and_year, with_covariates

PLAUSIBLE_KAITZ = (0.05, 1.5)


class AnalysisSettings(Settings):
    data_dir: Path
    tallies: tuple[Path, ...] = ()
    table: TableFile | None = None
    covariates: TableFile | None = None
    prices: dict[int, float] = Field(default_factory=dict)
    sample: SampleRules = Field(default_factory=SampleRules)
    estimate: Specification | None = None
    bias_check: BiasCheck | None = None
    table_8: bool = False
    simulated: bool = False
    world: str | None = None  # the demo's, whose truth is known


def analyse_panel(settings: AnalysisSettings, folder: Path) -> None:
    panel, notes = read_panel(settings)
    tables = {"panel": panel, "bite_by_year": _bite_by_year(panel, settings.prices)}
    summary: dict[str, Any] = {"specification": None}
    if specification := settings.estimate:
        real = _in_constant_prices(panel, settings.prices)
        estimates, diagnostics = estimate(real, specification), diagnose(real, specification)
        tables |= {"estimates": estimates.tidy(), "checks": diagnostics.tidy(), "event_study": diagnostics.event_study}
        summary = {"specification": specification.model_dump(), **_rise(panel, specification)}
        notes += [*estimates.notes, *_assumptions(panel, settings)]
        if settings.table_8:
            tables["table_8"] = table_8(tables["estimates"])
        if settings.bias_check:
            biases = check_bias(real, specification, settings.bias_check)
            notes += biases.notes
            if len(biases.table):
                tables |= {"bias": biases.tidy(), "calibration": biases.calibration}
        if settings.world:
            truth = read_json(settings.data_dir / TRUTH_FILE)[settings.world]
            tables["estimates"]["truth"] = [outcome_of(truth, name) for name in tables["estimates"]["outcome"]]
    for name, table in tables.items():
        write_csv(folder / f"{name}.csv", labelled(table, settings.simulated or name == "bias"))
    described = {"simulated": settings.simulated, "tables": list(tables), "notes": notes_to_records(notes)}
    write_json(folder / "summary.json", summary | described)


def read_panel(settings: AnalysisSettings) -> tuple[pd.DataFrame, list[Note]]:
    asked = settings.estimate
    extra = [*asked.controls, *filter(None, [asked.weights])] if asked else []
    if settings.table:
        table = read_by_region_and_year(settings.table.under(settings.data_dir), PANEL, [*extra, *HALF_COLUMNS])
        panel, notes = table.frame, [Note("read", table.path.name, len(table.frame), "rows"), *table.notes]
        panel["kaitz"] = panel["minimum_wage"] / panel["wage_p50"]
    else:
        panel = pd.concat(map(read_parquet, settings.tallies)).sort_values(["region", "year"], ignore_index=True)
        records = [note for path in settings.tallies for note in read_json(path.with_suffix(".json"))["notes"]]
        notes = notes_from_records(records)
        for year in panel.loc[panel.duplicated(["region", "year"]), "year"]:
            raise InputError(f"Some files of {year} have `year:` and some do not. Set it on all of them, or on none.")
    panel, dropped = select_regions(panel, settings.sample)
    if settings.covariates:
        covariates = read_by_region_and_year(settings.covariates.under(settings.data_dir), [POPULATION], extra)
        panel = with_covariates(panel, covariates)
        notes += [Note("read", covariates.path.name, len(covariates.frame), "rows"), *covariates.notes]
    for year, kaitz in panel.groupby("year")["kaitz"].median().dropna().items():
        if not PLAUSIBLE_KAITZ[0] <= kaitz <= PLAUSIBLE_KAITZ[1]:
            raise InputError(
                f"In {year} the minimum is {kaitz:.3g} times the typical region's median wage. Give both in one unit: "
                "dollars an hour for the CPS, reais a month for RAIS."
            )
    return panel, notes + dropped


def _in_constant_prices(panel: pd.DataFrame, prices: dict[int, float]) -> pd.DataFrame:
    index = panel["year"].map(lambda year: price_in(prices, year))
    money = [name for name in ("minimum_wage", "exposure_minimum", *WAGES) if name in panel]
    money += [name for name in HALF_COLUMNS if "wage" in name and name in panel]
    return panel.assign(**{name: panel[name] / index for name in money})


def _bite_by_year(panel: pd.DataFrame, prices: dict[int, float]) -> pd.DataFrame:
    """Means over regions, weighted by jobs."""
    values = panel.reindex(columns=["minimum_wage", "kaitz", "below_minimum", "at_minimum", "fraction_affected"])
    weights, year = values.notna().mul(panel["employment"], axis=0), panel["year"]
    means = ((values * weights).groupby(year).sum() / weights.groupby(year).sum()).reset_index()
    return means.assign(real_minimum=means["minimum_wage"] / means["year"].map(prices).astype(float))


def _rise(panel: pd.DataFrame, specification: Specification) -> dict[str, Any]:
    """The mean nominal rise, and whether there was none."""
    before, after = (
        panel[panel["year"] == year].set_index("region") for year in (specification.before, specification.after)
    )
    actual = (after["minimum_wage"] / before["minimum_wage"] - 1).dropna()
    assumed = before.get("exposure_minimum", np.nan) / before["minimum_wage"] - 1
    if assumed.max() <= SAME:
        raise InputError(
            f"The real minimum does not rise from {specification.before} to {specification.after}, so nobody is "
            "exposed. Choose other years, or set assumed_rise_percent for a placebo."
        )
    return {
        "rise_percent": 100 * actual.mean(),
        "placebo": bool(actual.max() <= SAME),
    }


def _assumptions(panel: pd.DataFrame, settings: AnalysisSettings) -> list[Note]:
    texts = ["Effects are net of growth that all regions share, and errors are clustered by region."]
    if "population" not in panel:
        texts.append("No population is given, so the employment outcome is the log of jobs.")
    if panel.groupby("year")["minimum_wage"].nunique().max() == 1:
        texts.append("One minimum applies in all regions. Any that states or cities set are not accounted for.")
    if not settings.prices and not settings.table:
        texts.append("No `prices` are given, so exposure takes no account of inflation between the two years.")
    return [Note("assumed", text) for text in texts]
