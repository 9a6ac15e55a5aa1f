"""The paper's descriptive Tables 1 to 5, and its Table 8."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spatialmw.careers.model.histories import SLACK
from spatialmw.careers.settings import SIZES
from spatialmw.econometrics.linear import fit_linear

# By event; the last is a change across a job whose wage was never seen.
KINDS = ("within_job", "job_to_job", "job_to_job_move", "via_unemployment", "via_unemployment_move", "unknown")
LONGEST_GAP = 10  # quarters between the wages that Table 4 compares


def wage_premia(sample: pd.DataFrame, sizes: Sequence[str] = SIZES) -> pd.DataFrame:
    """Tables 1 and 2: `log_wage` on dummies for all but the first of `sizes`, with what controls the sample has.

    A panel, which has `person`, takes schooling in years and adds person effects; a cross-section takes dummies.
    """
    panel = "person" in sample
    controls = {
        f"{name}^{power}": sample[name] ** power for name in ("age", "experience") if name in sample for power in (1, 2)
    }
    if panel:
        controls["years of schooling"] = sample["schooling"]
    else:
        controls |= {
            f"schooling {years:g}": sample["schooling"] == years for years in np.unique(sample["schooling"])[1:]
        }
    dummies = {f"size {size}": sample["size"] == size for size in sizes[1:]}
    frame = sample.assign(**controls, **dummies)
    clusters = [name for name in ("city", "person") if name in sample][:1]
    specifications: dict[str, tuple[list[str], list[str]]] = {"no controls": ([], []), "controls": (list(controls), [])}
    if panel and sample["person"].duplicated().any():
        specifications["person effects"] = (list(controls), ["person"])
    parts = []
    for name, (terms, effects) in specifications.items():
        fit = fit_linear(frame, "log_wage", [*dummies, *terms], effects=effects, clusters=clusters)
        parts.append(fit.tidy()[: len(dummies)].assign(term=sizes[1:], specification=name, r_squared=fit.r_squared))
    return pd.concat(parts, ignore_index=True)


def first_fifteen_years(histories: pd.DataFrame) -> pd.DataFrame:
    """Those seen from entry to a wage within two years of 15 years' experience, up to the nearest such wage."""
    distance = (histories["experience"] - 15).abs().where(histories["wage"].notna())
    nearest = (distance == distance.groupby(histories["person"]).transform("min")) & (distance <= 2)
    reaches = nearest[::-1].groupby(histories["person"]).cummax()[::-1]  # the later of two equally near
    from_entry = histories.groupby("person")["experience"].transform("first") <= SLACK + 0.25
    return histories[reaches & from_entry]


def _by_size(values: pd.Series, sizes: pd.Series) -> pd.Series:
    return values.groupby(sizes).sum().reindex(SIZES, fill_value=0)


def _careers_spent(sample: pd.DataFrame) -> pd.Series:
    """The sum over people of the share of their time in each class."""
    return _by_size(1 / sample.groupby("person")["size"].transform("size"), sample["size"]).replace(0, np.nan)


def turnover(sample: pd.DataFrame) -> pd.DataFrame:
    """Table 3: changes and weeks unemployed over 15 years spent wholly in one class, and moves since entry."""
    totals = {KINDS[event]: sample["event"] == event for event in range(1, 5)}
    totals |= {f"weeks_{KINDS[event]}": sample["unemployed_weeks"] * (sample["event"] == event) for event in (3, 4)}
    table = pd.DataFrame({name: _by_size(values, sample["size"]) for name, values in totals.items()})
    table = table.div(_careers_spent(sample), axis=0)
    ends = sample.groupby("person")["size"].agg(["first", "last"])
    flows = pd.crosstab(ends["first"], ends["last"]).reindex(index=SIZES, columns=SIZES, fill_value=0)
    table = table.assign(share_at_entry=flows.sum(axis=1) / len(ends), share_at_15=flows.sum(axis=0) / len(ends))
    return table.join(flows.div(flows.sum(axis=1), axis=0).add_prefix("to_")).rename_axis("size").reset_index()


def _wage_changes(sample: pd.DataFrame) -> pd.DataFrame:
    """One row for each pair of successive values of `log_wage`."""
    person, experience = sample["person"], sample["experience"]
    gained = experience.groupby(person).diff().fillna(0)
    flows = {f"experience {size}": gained * (sample["size"] == size) for size in SIZES}
    running = pd.DataFrame(flows | {"jobs": sample["event"] > 0, "events": sample["event"]}).groupby(person).cumsum()
    running = running.assign(log_wage=sample["log_wage"], quarters=4 * sample["year"] + sample["quarter"])
    running = running.assign(**{f"experience^{power}": experience**power for power in (2, 3)}).dropna()
    changes = running.groupby(person).diff()
    changes["weight"] = 1 / running.groupby(person)["jobs"].transform("size")
    changes = changes.dropna()
    kind = np.array(KINDS)[np.where(changes["jobs"] > 1, 5, changes["events"]).astype(int)]
    return changes.assign(kind=kind, person=person[changes.index], size=sample["size"][changes.index])


def growth_regression(sample: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    """Table 4, and the number of changes left out for spanning too long a gap."""
    changes = _wage_changes(sample)
    kept = changes[changes["quarters"] <= LONGEST_GAP]
    dummies = {
        f"{kind} {size}": (kept["kind"] == kind) & (kept["size"] == size) for kind in KINDS[1:] for size in SIZES
    }
    terms = [*(name for name in kept if name.startswith("experience")), *dummies]
    fit = fit_linear(kept.assign(**dummies), "log_wage", terms, weights="weight", clusters=["person"], intercept=False)
    return fit.tidy(), len(changes) - len(kept)


def entry_wages(sample: pd.DataFrame) -> pd.DataFrame:
    """Table 5's first columns: the mean first log wage in each class, net and gross of local prices."""
    first = sample.dropna(subset="wage").drop_duplicates("person")
    wages = pd.DataFrame({"entry_wage_real": first["wage"] / first["price_index"], "entry_wage": first["wage"]})
    return np.log(wages).groupby(first["size"]).mean().reset_index().assign(measure="growth")


def ability_regressions(sample: pd.DataFrame) -> pd.DataFrame:
    """Table 8: `log_wage` on a quadratic in experience, size, `high_type` and `test_score`, if the sample has it."""
    sizes: list[str] = list(SIZES[1:])
    frame = sample.assign(**{size: sample["size"] == size for size in sizes}, squared=sample["experience"] ** 2)
    columns = [["test_score", "high_type"], sizes, [*sizes, "test_score"], [*sizes, "high_type"]]
    parts = []
    for number, terms in enumerate([*columns, [*sizes, "test_score", "high_type"]], 1):
        if set(terms) <= set(frame):
            fit = fit_linear(frame, "log_wage", [*terms, "experience", "squared"], clusters=["person"])
            parts.append(fit.tidy()[: len(terms)].assign(specification=number, r_squared=fit.r_squared))
    return pd.concat(parts, ignore_index=True)


def growth_by_source(sample: pd.DataFrame) -> pd.DataFrame:
    """Table 5: log wage growth over 15 years in each class by source, and each source's share of the gap to small."""
    changes = _wage_changes(sample)
    growth = pd.DataFrame(
        {kind: _by_size(changes["log_wage"] * (changes["kind"] == kind), changes["size"]) for kind in KINDS}
    )
    growth = growth.div(_careers_spent(sample), axis=0)
    growth["total"] = growth.sum(axis=1, skipna=False)
    gap = growth.iloc[1:] - growth.iloc[0]
    parts = {"growth": growth, "share of gap": gap.div(gap["total"].replace(0, np.nan), axis=0)}
    return pd.concat(parts, names=["measure", "size"]).reset_index()
