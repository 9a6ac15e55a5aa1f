"""Pay and unemployment by county and earnings group, from ACS microdata (the paper's appendix A.1)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spatialmw.city.settings.zone import Microdata
from spatialmw.config.lodes import GROUPS, MONTHLY_EARNINGS_LIMITS
from spatialmw.data.puma import apportion, read_puma_crosswalk
from spatialmw.data.workers import stream_workers
from spatialmw.errors import InputError
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats

NEEDED = ("year", "puma", "weight", "status", "weekly_pay", "hours")
TRAITS = ("education", "age", "sector", "race")  # the last is the first to be given up
SUMS = ["records", "employed", "unemployed", "pay", "hours"]
WEEKS_A_MONTH = 52 / 12


def survey_counties(surveys: Sequence[Microdata]) -> tuple[pd.DataFrame, list[Note]]:
    """year, county, group and `SUMS`. `pay` and `hours` are weekly totals, over the employed who report both."""
    parts, notes = [], []
    seen: dict[tuple[int, str], str] = {}
    for survey in surveys:
        crosswalk, crosswalk_notes = read_puma_crosswalk(survey.pumas)
        notes += crosswalk_notes
        for source in survey.workers:
            stream = stream_workers(source, NEEDED, (*TRAITS, "self_employed"))
            batches = [_labor_force(batch) for batch in stream]
            workers = pd.concat([kept for kept, _ in batches], ignore_index=True)
            if workers["weekly_pay"].isna().all():
                raise InputError(f"{source.path} has no employee with pay and a PUMA. Check the extract.")
            for year, state in workers.assign(state=workers["puma"].str[:2]).value_counts(["year", "state"]).index:
                if (year, state) in seen:
                    raise InputError(
                        f"{source.path} and {seen[year, state]} both cover state {state} in {year}. Keep one."
                    )
                seen[year, state] = str(source.path)
            try:
                shared = apportion(_puma_sums(workers), crosswalk)[0]
            except InputError as error:
                raise InputError(f"{source.path} with {survey.pumas.path}: {error}") from None
            shared[SUMS] = shared[SUMS].mul(shared["weight"], axis=0)
            parts.append(shared.rename(columns={"area": "county"}))
            notes += [*stream.notes, *_counted(source.path.name, workers, sum(n for _, n in batches), crosswalk)]
    return pd.concat(parts).groupby(["year", "county", "group"], as_index=False)[SUMS].sum(), notes


def _labor_force(batch: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    """LODES counts wage and salary jobs only."""
    kept = batch["status"].isin(["employed", "unemployed"]) & batch["puma"].notna()
    if "self_employed" in batch:
        kept &= batch["self_employed"] != 1
    return batch[kept], int((~kept).sum())


def group_shares(workers: pd.DataFrame) -> Floats:
    """[worker, group]. Pay decides; someone without any is shared out like the most similar people who have some."""
    pay = workers["weekly_pay"].to_numpy()
    shares = np.eye(len(GROUPS))[np.searchsorted(MONTHLY_EARNINGS_LIMITS, WEEKS_A_MONTH * pay)]
    shares[np.isnan(pay)] = np.nan
    known = pd.DataFrame(np.nan_to_num(shares) * workers[["weight"]].to_numpy(), workers.index)
    traits = workers.assign(everyone=0, **({"age": workers["age"] // 10} if "age" in workers else {}))
    keys = ["everyone", "year", "puma", *(name for name in TRAITS if name in workers)]
    while (unknown := np.isnan(shares[:, 0])).any():
        alike = known.groupby([traits[key] for key in keys]).transform("sum")[unknown]
        shares[unknown] = alike.div(alike.sum(axis=1), axis=0)
        keys.pop()
    return shares


def _puma_sums(workers: pd.DataFrame) -> pd.DataFrame:
    employed = workers["status"] == "employed"
    paid = workers["weight"] * (employed & workers["weekly_pay"].notna() & workers["hours"].notna())
    values = pd.DataFrame(
        {
            "records": 1.0,
            "employed": workers["weight"] * employed,
            "unemployed": workers["weight"] * ~employed,
            "pay": paid * workers["weekly_pay"],
            "hours": paid * workers["hours"],
        }
    )
    sums = [
        values.mul(share, axis=0).groupby([workers["year"], workers["puma"]]).sum().assign(group=group)
        for group, share in zip(GROUPS, group_shares(workers).T, strict=True)
    ]
    return pd.concat(sums).reset_index().assign(weight=1.0)


def _counted(name: str, workers: pd.DataFrame, outside: int, crosswalk: pd.DataFrame) -> list[Note]:
    unpaid, unplaced = int(workers["weekly_pay"].isna().sum()), int((~workers["puma"].isin(crosswalk["puma"])).sum())
    notes = [
        Note("dropped", f"{name}: people outside the labor force, self-employed or without a PUMA.", outside, "rows"),
        Note("dropped", f"{name}: workers whose PUMA is not in the crosswalk.", unplaced, "rows"),
        Note("imputed", f"{name}: the earnings group of people with no pay, from similar people.", unpaid, "rows"),
    ]
    return [note for note in notes if note.count]
