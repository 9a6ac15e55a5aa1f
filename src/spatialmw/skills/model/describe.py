"""The descriptive regressions of wages on remoteness and size, under the paper's table and column numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from spatialmw.econometrics.linear import fit_linear
from spatialmw.errors import NotIdentifiedError
from spatialmw.notes import Note
from spatialmw.skills.model.wages import race_dummies
from spatialmw.skills.settings import AMENITIES


class Model(NamedTuple):
    table: int
    column: int
    outcome: str
    terms: str  # separated by spaces; a:b is a product
    effects: str = ""
    weighted: bool = True


CITY_MODELS = (
    Model(3, 1, "premium", "remoteness"),
    Model(3, 2, "premium", "remoteness coast"),
    Model(3, 3, "premium", "remoteness coast population"),
    Model(3, 4, "premium", "remoteness coast college_population"),
    Model(3, 5, "population", "remoteness coast"),
    Model(3, 6, "college_population", "remoteness coast"),
    Model(12, 1, "wage", "population", "state"),
    Model(12, 2, "premium", "population", "state"),
    Model(12, 3, "skill_ratio", "population", "state"),
    Model(13, 1, "premium", "skill_ratio"),
    Model(13, 2, "premium", "skill_ratio", "state"),
    Model(14, 1, "premium", "remoteness"),
    Model(14, 2, "premium", "remoteness", weighted=False),
    Model(14, 3, "premium", "remoteness population"),
    Model(14, 4, "premium", "remoteness population", weighted=False),
    Model(14, 5, "premium", "remoteness population", "state"),
)
_BY_SIZE = "remoteness college college:remoteness population college:population"
_BY_COLLEGE_SIZE = "remoteness college college:remoteness college_population college:college_population"
_SORTING = " ".join(
    f"{kind}_skill{by}" for kind in ("industry", "occupation") for by in ("", ":remoteness", ":population")
)
WORKER_MODELS = (
    Model(2, 1, "log_wage", "remoteness"),
    Model(2, 2, "log_wage", "remoteness college population"),
    Model(2, 3, "log_wage", "remoteness college college_population"),
    Model(2, 4, "log_wage", _BY_SIZE),
    Model(2, 5, "log_wage", _BY_COLLEGE_SIZE),
    Model(2, 6, "log_wage", _BY_SIZE, "state"),
    Model(2, 7, "log_wage", _BY_COLLEGE_SIZE, "state"),
    Model(10, 1, "log_wage", "remoteness college population", "state industry occupation"),
    Model(10, 2, "log_wage", "remoteness college population industry_skill occupation_skill", "state"),
    Model(10, 3, "log_wage", _BY_SIZE, "state"),
    Model(10, 4, "log_wage", f"{_BY_SIZE} {_SORTING}", "state"),
)


def _logs(locations: pd.DataFrame) -> pd.DataFrame:
    high, low = locations["high_workers"], locations["low_workers"]
    levels = {
        "premium": locations["high_wage"] / locations["low_wage"],
        "wage": (high * locations["high_wage"] + low * locations["low_wage"]) / (high + low),
        "skill_ratio": high / low,
        "population": high + low,
        "college_population": high,
        "remoteness": locations["remoteness"],
    }
    return np.log(pd.DataFrame(levels | ({"coast": locations["coast_km"]} if "coast_km" in locations else {})))


def summary_statistics(locations: pd.DataFrame) -> pd.DataFrame:
    levels = np.exp(_logs(locations)).filter(["coast", "remoteness", "population", "premium"])
    return levels.agg(["mean", "std", "min", "max"]).T.reset_index(names="variable")


def instrument_checks(locations: pd.DataFrame) -> pd.DataFrame:
    """Figure 2: the industry instrument, and each measure of amenity at hand, which it should not go with."""
    frame = locations.assign(log_remoteness=np.log(locations["remoteness"]))
    names = ["id", "industry_instrument", *AMENITIES, "coast_km", "log_remoteness", "quality_of_life"]
    return frame.filter(names).dropna(axis=1, how="all")


def city_regressions(locations: pd.DataFrame) -> tuple[pd.DataFrame, list[Note]]:
    """`locations` also has remoteness and, if known, state and coast_km."""
    frame = _logs(locations).assign(weight=locations["high_workers"] + locations["low_workers"])
    return _run(frame.join(locations.filter(["state"])), CITY_MODELS, [], [], "locations")


def worker_regressions(workers: pd.DataFrame, locations: pd.DataFrame) -> tuple[pd.DataFrame, list[Note]]:
    """Clustered by place, and holding sex, race and a cubic in experience fixed."""
    places = _logs(locations.set_index("id"))[["remoteness", "population", "college_population"]]
    powers = pd.DataFrame({f"experience_{power}": (workers["experience"] / 10) ** power for power in (1, 2, 3)})
    controls = powers.join(race_dummies(workers))
    frame = workers.join(controls).join(places, on="id", how="inner")
    for kind in frame.columns.intersection(["industry", "occupation"]):
        college = (frame["weight"] * frame["college"]).groupby(frame[kind]).transform("sum")
        frame[f"{kind}_skill"] = college / frame["weight"].groupby(frame[kind]).transform("sum")
    models = [model for model in WORKER_MODELS if model.table == 2 or {"industry", "occupation"} & set(frame)]
    return _run(frame, models, ["female", *controls], ["id"], "rows")


def _run(
    frame: pd.DataFrame, models: Sequence[Model], controls: list[str], clusters: list[str], unit: str
) -> tuple[pd.DataFrame, list[Note]]:
    """A variable that the data lack is left out of each model that has it, with a note."""
    fits, notes = [], []
    for model in models:
        wanted = [term.split(":") for term in model.terms.split()]
        names = {name.removesuffix("_skill") for factors in wanted for name in factors} | set(model.effects.split())
        for name in sorted(names - set(frame)):
            notes.append(Note("assumed", f"The data have no '{name}', so the descriptive regressions leave it out."))
        terms = {
            ":".join(factors): frame[factors].prod(axis=1, skipna=False) for factors in wanted if factors[0] in frame
        }
        effects = [name for name in model.effects.split() if name in frame]
        label = f"Regression {model.table}.{model.column}"
        try:
            fit = fit_linear(
                frame.assign(**terms),
                model.outcome,
                [*terms, *controls],
                effects=effects,
                weights="weight" if model.weighted else None,
                clusters=clusters,
            )
        except NotIdentifiedError as error:
            notes.append(Note("warning", f"{label} is left out: {error}."))
            continue
        notes += [Note("dropped", f"{label}: {reason}.", count, unit) for reason, count in fit.dropped.items()]
        facts = {"table": model.table, "column": model.column, "outcome": model.outcome, "r_squared": fit.r_squared}
        fits.append(fit.tidy().iloc[: len(terms)].assign(**facts, effects=", ".join(effects), weighted=model.weighted))
    return pd.concat(fits, ignore_index=True), notes
