"""A study's report, from what its steps stored."""

from pathlib import Path

import pandas as pd

from spatialmw.config.base import Settings
from spatialmw.config.report import ReportSettings
from spatialmw.data.results import Results
from spatialmw.data.storage import read_json, read_parquet
from spatialmw.report.city.study import ZoneRecord, city_sections
from spatialmw.report.document import Page


class PageSettings(Settings):
    title: str
    simulated: bool
    report: ReportSettings
    zones: tuple[str, ...]
    scenarios: dict[str, str]  # name → zone


def study_page(folder: Path, settings: PageSettings) -> Page:
    city = folder / "city"
    zones = {}
    for name in settings.zones:
        data, epsilon, fit = (read_json(city / "zones" / name / f"{part}.json") for part in ("zone", "epsilon", "fit"))
        zones[name] = ZoneRecord(data, epsilon, fit, read_parquet(city / "zones" / name / "footprint.parquet"))
    scenarios = {name: (zone, Results.load(city / "scenarios" / name)) for name, zone in settings.scenarios.items()}
    truth = pd.read_csv(city / "versus_truth.csv").drop(columns="data") if settings.simulated else None
    return Page(
        settings.title, city_sections(zones, scenarios, truth, settings.report.weekly_hours), settings.simulated
    )
