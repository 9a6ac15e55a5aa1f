"""The demo's estimates beside what was planted."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.city.demo.surveys import SEPARATION_RATES
from spatialmw.city.demo.world import build_world
from spatialmw.city.model.solve import solve_levels
from spatialmw.city.settings.parameters import Parameters, Shock
from spatialmw.config.base import Settings
from spatialmw.config.demo import Demo
from spatialmw.data.results import Results
from spatialmw.data.storage import read_json, read_parquet
from spatialmw.errors import ConvergenceError

Row = tuple[str, float, float]


class TruthSettings(Settings):
    demo: Demo
    zones: tuple[str, ...]
    scenarios: dict[str, str]  # name → zone
    many: bool = False


def versus_truth(folder: Path, settings: TruthSettings) -> pd.DataFrame:
    """item, truth, estimate. Beyond ε, only zones with the true economy's own locations can be compared."""
    world = build_world(settings.demo)
    rows: list[Row] = []
    for zone in settings.zones:
        own = folder / "zones" / zone
        rows += _epsilon_rows(zone, read_json(own / "epsilon.json"), settings.demo)
        for group, rate in read_json(own / "zone.json")["separation_rates"].items():
            rows.append((f"{zone}: separation rate ({group})", SEPARATION_RATES[group], rate))
        if tuple(read_parquet(folder / "zones" / zone / "locations.parquet")["id"]) != world.fundamentals.places.ids:
            continue
        found = pd.read_csv(folder / "zones" / zone / "fundamentals.csv", dtype={"id": str})
        both = world.fundamentals.tidy().merge(found, on=["id", "group", "variable"])
        for variable in ("workplace_amenity", "productivity"):
            logs = np.log(both.loc[both["variable"] == variable, ["value_x", "value_y"]])
            rows.append((f"{zone}: {variable.replace('_', ' ')}, correlation of logs", 1.0, logs.corr().iloc[0, 1]))
        for name in (name for name, own in settings.scenarios.items() if own == zone):
            rows += _scenario_rows(name, Results.load(folder / "scenarios" / name), settings.demo)
    if settings.many:
        for zone, estimates in read_json(folder / "many/epsilon.json")["zones"].items():
            rows += _epsilon_rows(f"commuting zone of {zone}", estimates, settings.demo)
    return pd.DataFrame(rows, columns=["item", "truth", "estimate"])


def _epsilon_rows(zone: str, estimates: dict[str, Any], demo: Demo) -> Iterator[Row]:
    yield f"{zone}: ε", demo.epsilon, estimates["estimate"]
    if (gmm := estimates["gmm"])["estimate"] is not None:
        yield f"{zone}: ε by GMM (standard error {gmm['std_error']:.2f})", demo.epsilon, gmm["estimate"]


def _scenario_rows(name: str, results: Results, demo: Demo) -> Iterator[Row]:
    summary, group = results.summary, results.summary["focus_group"]
    world = build_world(demo, Parameters(**summary["parameters"]))
    try:
        truth = solve_levels(world.fundamentals, [Shock(**shock) for shock in summary["shocks"]])
    except ConvergenceError:
        yield f"{name}: the true economy has no equilibrium under this shock", np.nan, np.nan
        return
    totals = truth.totals().merge(results.tables["totals"], on=["area", "group", "variable"])
    treated = totals[totals["area"] == "treated"].set_index(["group", "variable"])
    for key in ((group, "employment"), (group, "in_commuters"), (group, "residents"), ("all", "rent")):
        if key in treated.index:
            row = treated.loc[key]
            true, estimated = (100 * (row[f"counterfactual_{side}"] / row[f"baseline_{side}"] - 1) for side in "xy")
            yield f"{name}: {key[1].replace('_', '-')} ({key[0]}), % change where treated", true, estimated
    true = truth.welfare().set_index("group").loc[group, "search"]
    yield f"{name}: welfare ({group}), % change", 100 * (true - 1), 100 * (summary["welfare"][group] - 1)
