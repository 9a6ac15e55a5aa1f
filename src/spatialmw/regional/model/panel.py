"""A region-year panel, checked and put into the variables that the designs use."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from spatialmw.errors import InputError, NotIdentifiedError, list_some
from spatialmw.notes import Note
from spatialmw.places import refuse_rows, require_columns
from spatialmw.regional.model.designs import LEVELS, lowest_paid
from spatialmw.regional.model.simulate import LEAST_REGIONS
from spatialmw.regional.model.tally import HALF_COLUMNS, HALVED, HALVES, SCHOOLING
from spatialmw.regional.settings import SampleRules, Specification

WAGES = [f"wage_{name}" for name in LEVELS]
EXPOSURES = ["fraction_affected", "gap"]
SAME = 1e-9  # log minimums closer than this are one minimum


def select_regions(panel: pd.DataFrame, rules: SampleRules) -> tuple[pd.DataFrame, list[Note]]:
    """Keep the regions that meet every rule in each of their years."""
    notes = []
    tests = [
        (["observations"], rules.least_observations, "wage observations"),
        (["employment"], rules.least_workers, "workers"),
        (list(SCHOOLING), rules.least_per_schooling, "workers in a schooling group"),
    ]
    for columns, least, what in tests:
        if not least or (columns == ["observations"] and "observations" not in panel):
            continue
        require_columns(panel, panel.attrs.get("source", "The panel"), columns)
        small = panel.loc[(panel[columns] < least).any(axis=1), "region"].unique()
        panel = panel[~panel["region"].isin(small)]
        if panel.empty:
            raise InputError(f"Every region has fewer than {least:,.0f} {what} in some year. Loosen `sample`.")
        if len(small):
            text = f"Fewer than {least:,.0f} {what} in some year: {list_some(small)}"
            notes.append(Note("dropped", text, len(small), "regions"))
    return panel, notes


@dataclass(frozen=True)
class Sample:
    """`data` has wages in logs, and each year's own exposure as `own_fraction_affected` and `own_gap`."""

    data: pd.DataFrame
    specification: Specification
    employment: str  # the outcome: emp, a rate, or log_emp where there is no population
    notes: tuple[Note, ...] = ()
    halves: tuple["Sample", ...] = ()  # the same from each random half of a survey

    @classmethod
    def of(cls, panel: pd.DataFrame, specification: Specification) -> "Sample":
        whole = cls._whole(panel, specification)
        if not (specification.split_sample and panel.columns.isin(HALF_COLUMNS).any()):
            return whole
        halved = panel[panel["region"].isin(whole.data["region"])]
        require_columns(halved, source := panel.attrs.get("source", "The panel"), HALF_COLUMNS)
        if len(thin := halved.loc[halved[HALF_COLUMNS].isna().any(axis=1), "region"].unique()):
            text = (
                f"No split sample, so sampling error can pass for an effect: a half has no wages in {list_some(thin)}. "
                "Raise sample.least_observations."
            )
            return replace(whole, notes=(*whole.notes, Note("warning", text, len(thin), "regions")))
        halves = []
        for prefix in HALVES:
            own = halved.assign(**{name: halved[prefix + name] for name in HALVED})
            own.attrs["source"] = f"{source} (columns {prefix}…)"
            half = cls._whole(own, specification)
            halves.append(replace(half, data=half.data.assign(weight=whole.data["weight"].to_numpy())))
        return replace(whole, halves=tuple(halves))

    @classmethod
    def _whole(cls, panel: pd.DataFrame, specification: Specification) -> "Sample":
        _check(panel, specification)
        years = [specification.before, specification.after]
        both = panel[panel["year"].isin(years)].groupby("region").size() == 2
        kept = panel[panel["region"].isin(both.index[both])].sort_values(["region", "year"])
        if both.sum() < LEAST_REGIONS:
            raise NotIdentifiedError(
                f"{both.sum()} regions are in both {years[0]} and {years[1]}, and the designs need {LEAST_REGIONS}. "
                "Use finer regions, or loosen `sample`."
            )
        lost = sorted(set(panel["region"]) - set(kept["region"]))
        notes = [Note("dropped", f"Not in both {years[0]} and {years[1]}: {list_some(lost)}", len(lost), "regions")]
        employment = "emp" if "population" in panel else "log_emp"
        data = kept[
            ["region", "year", *(name for name in ("mean_log_wage", "sd_log_wage", "at_minimum") if name in kept)]
        ]
        data = data.assign(
            minimum=np.log(kept["minimum_wage"]),
            weight=kept[specification.weights] if specification.weights else 1.0,
            **{
                employment: kept["employment"] / kept["population"]
                if employment == "emp"
                else np.log(kept["employment"])
            },
            **{name: np.log(kept[f"wage_{name}"]) for name in LEVELS},
            **{f"own_{name}": kept[name] for name in EXPOSURES},
            **{f"control_{name}": kept[name] for name in specification.controls},
        )
        if "exposure_minimum" in kept:
            data["target"] = np.log(kept["exposure_minimum"])
        return cls(_exposed(data, specification.before), specification, employment, tuple(notes if lost else ()))

    @cached_property
    def arrays(self) -> dict[str, np.ndarray]:
        """`data` with regions numbered, without pandas' overhead in each of many small regressions."""
        columns = {str(name): column.to_numpy() for name, column in self.data.items()}
        return columns | {"region": pd.factorize(self.data["region"], sort=True)[0]}

    @cached_property
    def stacked(self) -> tuple["Sample", "Sample"]:
        """One half above the other, and the other half's values for each of those rows."""
        frames = [half.data.assign(half=place) for place, half in enumerate(self.halves)]
        own, other = (pd.concat(order, ignore_index=True) for order in (frames, frames[::-1]))
        return replace(self, data=own, halves=()), replace(self, data=other, halves=())

    def in_year(self, year: int) -> pd.DataFrame:
        return self.data[self.data["year"] == year].set_index("region")

    @property
    def early_years(self) -> list[int]:
        """Those up to the last one before the rise."""
        return sorted(int(year) for year in self.data["year"].unique() if year <= self.specification.before)

    @property
    def has_regional_minimums(self) -> bool:
        by_year = self.data.groupby("year")["minimum"]
        return bool((by_year.max() - by_year.min()).max() > SAME)

    def between(self, before: int, after: int) -> "Sample":
        """Two of the years, as if the rise fell between them. Regions without their own exposure are left out."""
        data = self.data[self.data["year"].isin([before, after])]
        exposed = data.loc[(data["year"] == before) & data["own_fraction_affected"].notna(), "region"]
        data = data[data["region"].isin(exposed) & data["region"].duplicated(keep=False)]
        specification = self.specification.model_copy(update={"before": before, "after": after, "trends": False})
        halves = tuple(half.between(before, after) for half in self.halves)
        return Sample(_exposed(data, before) if len(data) else data, specification, self.employment, halves=halves)


def _exposed(data: pd.DataFrame, before: int) -> pd.DataFrame:
    """Exposure comes from one year: an average over several would hide mean reversion from the pre-trend test."""
    base = data[data["year"] == before].set_index("region")
    fixed = {name: base[f"own_{name}"] for name in EXPOSURES}
    fixed |= {name: pd.Series(values, base.index) for name, values in lowest_paid(base["p50"].to_numpy()).items()}
    return data.assign(
        post=1.0 * (data["year"] > before),
        mean_p50=data.groupby("region")["p50"].transform("mean"),
        **{name: data["region"].map(values).astype(float) for name, values in fixed.items()},
    )


def _check(panel: pd.DataFrame, specification: Specification) -> None:
    source = panel.attrs.get("source", "The panel")
    positive = ["minimum_wage", "employment", *WAGES]
    positive += [name for name in ("population", "exposure_minimum") if name in panel]
    positive += [specification.weights] if specification.weights else []
    wanted = [*positive, *EXPOSURES, *specification.controls]
    require_columns(panel, source, ["region", "year", *wanted])

    def refuse(bad: pd.Series, problem: str) -> None:
        refuse_rows(panel, source, bad.to_numpy(bool), f"region {{region}} in {{year}} {problem}")

    refuse(panel.duplicated(["region", "year"]), "appears twice. Keep one row for each.")
    for name in positive:
        refuse(~(np.isfinite(panel[name]) & (panel[name] > 0)), f"needs {name} above zero. Correct it or drop the row.")
    for name in specification.controls:
        refuse(~np.isfinite(panel[name]), f"has no {name}. Fill it in or drop the row.")
    refuse((panel[WAGES].diff(axis=1) < 0).any(axis=1), "has wage percentiles out of order. Correct them.")
    base = panel["year"] == specification.before
    refuse(base & panel[EXPOSURES].isna().any(axis=1), "has no fraction_affected or gap. Fill them in.")
    refuse(
        (panel[EXPOSURES] < 0).any(axis=1) | (panel[EXPOSURES[0]] > 1), "has an exposure that is no share. Correct it."
    )
    years = sorted(panel["year"].unique())
    for key, year in (("before", specification.before), ("after", specification.after)):
        if year not in years:
            raise InputError(f"{source} has no year {year}. Set `{key}` to one of {list_some(years, 12)}.")
    if specification.trends and len(years) < 3:
        raise NotIdentifiedError("Region trends absorb every change between two years. Add years, or drop `trends`.")
