"""One education group's estimate, with checkpoints, and then its fit and counterfactuals."""

import hashlib
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.careers.model.counterfactual import decompose
from spatialmw.careers.model.economy import ESTIMABLE, Economy
from spatialmw.careers.model.estimate import Checkpoint, Estimate, estimate, neutral_start
from spatialmw.careers.model.histories import build_panel
from spatialmw.careers.model.panel import Panel
from spatialmw.careers.model.presets import preset
from spatialmw.careers.model.simulate import profiles, simulate
from spatialmw.careers.model.solve import solve
from spatialmw.careers.settings import SIZES, Counterfactuals, Search
from spatialmw.careers.steps.ability import compare_abilities
from spatialmw.config.files import TableFile
from spatialmw.data.results import load_tables, publish
from spatialmw.data.storage import read_json, read_parquet, write_json
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.numerics.convergence import Convergence

WEAK = 0.5  # the standard error of a log at which the normal approximation is not to be trusted


def _group_panel(folder: Path, group: str) -> tuple[Panel, pd.DataFrame, list[Note]]:
    histories = read_parquet(folder / "histories.parquet")
    own = histories[histories["group"] == group]
    if own.empty:
        raise InputError(f"nobody is in this group. The histories have {list_some(histories['group'].unique())}.")
    panel, notes = build_panel(own)
    return panel, own, notes


def estimate_group(folder: Path, group: str, search: Search, truth: str | None, say: Callable[[str], None]) -> None:
    """`truth` names the preset that simulated the histories, if one did."""
    panel, histories, notes = _group_panel(folder, group)
    prices = np.log(histories["price_index"]).groupby(histories["size"]).mean().reindex(SIZES).fillna(0).to_numpy()
    start = neutral_start(panel) if search.start == "neutral" else preset(search.start)
    start = start.replace(log_price=prices - prices[0]).replace(**search.parameters)

    # Snakemake does not know this file, so it outlives a failed or interrupted job.
    saved = folder / "groups" / group / "checkpoint.json"
    problem = panel.rows.tobytes() + panel.wages.tobytes() + repr((start.record(), search.fixed)).encode()
    key = hashlib.sha256(problem).hexdigest()
    earlier = read_json(saved) if saved.is_file() else {}
    resume = Checkpoint(**earlier["state"]) if earlier.get("key") == key else None
    if resume:
        say(f"{group}: resuming from iteration {resume.iteration}")

    def on_step(state: Checkpoint) -> None:
        write_json(saved, {"key": key, "state": asdict(state)})
        if state.iteration % 5 == 1:
            say(f"{group}: iteration {state.iteration}, log likelihood {state.log_likelihood:.2f}")

    found = estimate(panel, start, search.fixed, search.tolerance, search.max_iterations, resume, on_step)
    say(f"{group}: converged in {found.convergence.iterations} iterations")
    parameters = found.tidy()
    if truth:
        parameters["truth"] = preset(truth).vector()[ESTIMABLE]
    publish(
        saved.with_name("estimate.json"),
        {"parameters": parameters, "types": pd.DataFrame({"person": panel.people, "high_type": found.high_type})},
        notes + _caveats(parameters, found.economy),
        truth is not None,
        workers=len(panel.lengths),
        quarters=int(panel.lengths.sum()),
        start=search.start,
        log_likelihood=found.log_likelihood,
        **asdict(found.convergence),
        parameters=found.economy.record(),
        free=found.free.tolist(),
        covariance=found.covariance.tolist(),
    )
    saved.unlink(missing_ok=True)


def _caveats(parameters: pd.DataFrame, economy: Economy) -> list[Note]:
    terms, status = parameters["term"], parameters["status"]
    weak = terms.str.contains("reach|_sd") & (parameters["std_error"] > WEAK * parameters["estimate"])
    crossed = [
        f"intercept.high.{size}" for size, (low, high) in zip(SIZES, economy["intercept"].T, strict=True) if high < low
    ]
    found = {
        "Careers parameters below the low type's, a sign of a local maximum; try another start": terms.isin(crossed),
        "Held at their starting values": status == "fixed",
        "Careers parameters at a bound, with rough errors": status == "at a bound",
        "Careers parameters weakly identified, so intervals are approximate": weak,
    }
    return [
        Note("warning", f"{text}: {list_some(terms[chosen])}.", int(chosen.sum()), "parameters")
        for text, chosen in found.items()
        if chosen.any()
    ]


def decompose_group(
    folder: Path, group: str, settings: Counterfactuals, truth: str | None, scores: TableFile | None = None
) -> None:
    own = folder / "groups" / group
    record = read_json(own / "estimate.json")
    (data, histories, _), types = _group_panel(folder, group), load_tables(own / "estimate")[0]["types"]
    ability, notes = compare_abilities(histories, types.astype({"person": histories["person"].dtype}), scores)
    found = Estimate(
        Economy.of(record["parameters"]),
        np.array(record["free"]),
        np.array(record["covariance"]),
        record["log_likelihood"],
        types["high_type"].to_numpy(),
        Convergence(record["iterations"], record["residual"]),
    )
    draws, rejected = found.draws(settings.draws, settings.seed)
    table = decompose(found.economy, settings.careers, settings.seed, draws, settings.careers_per_draw)
    if truth:
        table["truth"] = decompose(preset(truth), settings.careers, settings.seed)["premium"]
    model = simulate(solve(found.economy), settings.careers, settings.seed)
    fit = data.mobility().rename(columns={"value": "observed"}).assign(model=model.mobility()["value"])
    premia = {
        "item": [f"real premium, {size}" for size in SIZES[1:]],
        "observed": data.premia(),
        "model": model.premia(),
    }
    wages = data.means(data.wages).rename(columns={"mean": "observed"})
    tables = {
        "counterfactuals": table,
        "fit": pd.concat([fit, pd.DataFrame(premia).assign(table=9)], ignore_index=True),
        "wage_fit": wages.assign(model=model.means(model.wages)["mean"]),
        "profiles": profiles(found.economy, settings.careers, settings.seed),
        "ability": ability,
    }
    if rejected:
        notes.append(Note("dropped", "Parameter draws with an offer rate above one, drawn again.", rejected, "draws"))
    publish(own / "counterfactuals.json", tables, notes, truth is not None, **settings.model_dump())
