"""How often the regional designs find an effect in a survey where there is none, and cover one where there is.

The panels are built by the package. The regressions are batched over seeds here, and checked against the package's.
"""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

import click
import numpy as np
import pandas as pd
from scipy.special import stdtrit

from spatialmw.config.study import load_study
from spatialmw.regional import NormalProcess, Specification, build_panel, estimate
from spatialmw.regional.model.batched import _without_effects, average_effects
from spatialmw.regional.model.designs import DESIGNS, LEVELS, lowest_paid, outcome_of
from spatialmw.regional.model.economy import draw_latent, normal_periods, observe
from spatialmw.regional.model.simulate import regression_data
from spatialmw.regional.model.tally import HALVES
from spatialmw.regional.settings import PanelSource
from spatialmw.regional.steps.tally import TallySettings, _Workers

FAMILIES = {name: "exposure" if own.wage_outcomes == LEVELS else name for name, own in DESIGNS.items()}
FAMILIES = {name: family for name, family in FAMILIES.items() if not name.startswith("iv_")}
STATES, PEOPLE = 51, 2500  # as many wages as the CPS has in a mean state and year


def as_arrays(panels: Sequence[pd.DataFrame], prefix: str = "") -> dict[str, np.ndarray]:
    def column(name: str) -> np.ndarray:
        return np.stack([panel[name].to_numpy().reshape(-1, 2).T for panel in panels], axis=1)

    data = {name: np.log(column(f"{prefix}wage_{name}")) for name in LEVELS}
    data |= {"emp": column(f"{prefix}employment") / column("population"), "minimum": np.log(column("minimum_wage"))}
    data |= {name: column(prefix + name)[0] for name in ("fraction_affected", "gap")} | lowest_paid(data["p50"][0])
    return data | {"post": np.array([0.0, 1.0]).reshape(2, 1, 1)}


def split_effects(name: str, halves: list[dict[str, np.ndarray]]) -> tuple[np.ndarray, np.ndarray]:
    """Estimates and errors [seed, outcome]."""
    design, regions = DESIGNS[name], halves[0]["p50"].shape[-1]

    def stacked(columns, order):
        return np.concatenate([_without_effects(columns(half), design.effects) for half in order], axis=-1)

    y = stacked(lambda half: [outcome_of(half, each) for each in ("emp", *design.wage_outcomes)], halves)
    z = stacked(design.instruments or design.terms, halves[::-1])
    first, second = (np.stack([term[1] - term[0] for term in design.terms(half)], 1) / regions for half in halves)
    g = (first + second).sum(axis=-1)[:, None] / 2
    parameters = z.shape[1] + 1 + 3 * ("year" in design.effects)
    factor = regions / (regions - 1) * (4 * regions - 1) / (4 * regions - parameters)

    def fit(x):
        inverse = np.linalg.inv(z @ x.mT)
        slopes = inverse @ z @ y.mT
        scores = ((g @ inverse @ z) * (y - slopes.mT @ x)).reshape(*y.shape[:2], -1, regions).sum(axis=2)
        return slopes, (g @ slopes)[:, 0], factor * (scores**2).sum(axis=-1)

    _, shrunk, its_variance = crossed = fit(stacked(design.terms, halves[::-1]))
    slopes, effect, variance = crossed if design.grouped else fit(stacked(design.terms, halves))
    variance = variance + ((slopes.mT @ (first - second) / 2) ** 2).sum(axis=-1)
    return effect, np.sqrt(np.maximum(variance, its_variance * (effect / shrunk) ** 2))


def misses(panels: Sequence[pd.DataFrame], targets: dict[str, np.ndarray] | None = None) -> pd.DataFrame:
    """The share of 95% intervals that leave out each design's target, by default zero."""
    whole, halves = as_arrays(panels), [as_arrays(panels, prefix) for prefix in HALVES]
    before, after = panels[0]["year"].unique()
    ours = estimate(panels[0], Specification(before=before, after=after, designs=list(FAMILIES))).tidy()
    reach, rows = stdtrit(whole["p50"].shape[-1] - 1, 0.975), []
    for name, family in FAMILIES.items():
        design, missed = DESIGNS[name], {}
        found = {
            "paper_": average_effects(design, whole, ("emp", *design.wage_outcomes)),
            "": split_effects(name, halves),
        }
        for prefix, (effect, error) in found.items():
            package = ours.loc[ours["design"] == name, [f"{prefix}estimate", f"{prefix}std_error"]]
            np.testing.assert_allclose(package.T, [effect[0], error[0]], rtol=1e-6, atol=1e-10)
            off = np.abs(effect - (targets[name] if targets else 0)) > reach * error
            missed["paper's" if prefix else "split"] = off.mean(axis=0)
        rows.append(pd.DataFrame(missed).assign(family=family))
    cells = pd.concat(rows).set_index("family")
    return pd.concat([cells.groupby("family", sort=False).mean(), cells.mean().to_frame("all").T])


def shuffled_cps(folder: Path, seeds: int) -> Iterator[pd.DataFrame]:
    panel = load_study([Path(__file__).parents[1] / "config/cps_regional.yaml"], {}).regional.panels["states"]
    reader = _Workers(TallySettings(**{key: getattr(panel, key) for key in PanelSource.model_fields}, data_dir=folder))
    people = pd.concat(batch for source in panel.workers for batch in reader.batches(source.under(folder)))
    people = people[["region", "year", "wage", "weight", "employed"]].astype({"region": "category"})
    people = people.sort_values(["region", "wage"], ignore_index=True)
    states = [years.to_numpy() for _, years in people.groupby("region", observed=True)["year"]]
    for seed in range(seeds):
        random = np.random.default_rng(seed)
        years = np.concatenate([random.permutation(own) for own in states])
        yield build_panel(
            [people.assign(year=years, random_half=random.random(len(years)) < 0.5)], lambda *_: (7.25, 10.15)
        )


def simulated_surveys(process: NormalProcess, seeds: int, people: int = PEOPLE) -> tuple[list[pd.DataFrame], dict]:
    """Surveys of the Normal-markdown model, and what each design finds on average in whole populations."""
    random = np.random.default_rng(0)
    mu, sigma = draw_latent(process, (seeds, STATES), random)
    minimum = np.reshape(process.minimum, (2, 1, 1)) + 0 * mu
    exact = regression_data(observe(normal_periods(mu, sigma, process), minimum, minimum[0] + 0.2))
    targets = {
        name: average_effects(DESIGNS[name], exact, ("emp", *DESIGNS[name].wage_outcomes))[0].mean(axis=0)
        for name in FAMILIES
    }
    year, region, _ = np.indices((2, STATES, people)).reshape(3, -1)
    floor, levels, panels = np.take(process.minimum, year), np.exp(process.minimum), []
    for seed in range(seeds):
        latent = mu[year, seed, region] + sigma[year, seed, region] * random.normal(size=len(year))
        works = latent >= floor + np.log(process.markdown)
        frame = {"region": pd.Categorical.from_codes(region, [f"{place:02}" for place in range(STATES)]), "year": year}
        frame |= {"wage": np.where(works, np.exp(np.maximum(latent, floor)), np.nan), "weight": 1.0, "employed": works}
        survey = pd.DataFrame(frame).assign(random_half=random.random(len(year)) < 0.5)
        panels.append(build_panel([survey], lambda _, t: (levels[t], levels[t] * np.exp(0.2))))
    return panels, targets


@click.command(help=__doc__)
@click.option("--seeds", default=200)
def main(seeds: int) -> None:
    tables = {"simulated rise": misses(*simulated_surveys(NormalProcess(), seeds))}
    if (folder := Path(os.environ.get("SPATIALMW_TEST_DATA", "../shared/data"))).is_dir():
        panels = list(shuffled_cps(folder, seeds))
        tables["CPS, shuffled"] = misses(panels)
        # The minimum rises by a fifth and no wage moves, so g is far from zero and only the slopes are tested.
        raised = [each.assign(minimum_wage=7.25 * 1.2 ** (each["year"] - 2022)) for each in panels]
        tables["and an idle rise"] = misses(raised)
    else:
        print("Set SPATIALMW_TEST_DATA to a folder with the CPS extracts for the shuffled years.")
    print(f"Percent of 95% intervals that miss, over {seeds} seeds")
    print((100 * pd.concat(tables, axis=1)).round(1).to_string())


if __name__ == "__main__":
    main()
