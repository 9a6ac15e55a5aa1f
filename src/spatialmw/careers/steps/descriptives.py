"""Reading job histories or a wage sample, and the descriptive tables of each education group."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.careers.model import describe
from spatialmw.careers.model.histories import check_histories, education_group
from spatialmw.careers.model.prices import deflate
from spatialmw.careers.readers.job_histories import read_histories, read_prices
from spatialmw.careers.readers.wage_samples import read_wage_sample
from spatialmw.careers.settings import SIZES, Sources, WageSample
from spatialmw.careers.steps.nlsy import build_from_nlsy
from spatialmw.data.results import publish
from spatialmw.data.storage import labelled, write_parquet
from spatialmw.errors import InputError, NotIdentifiedError
from spatialmw.notes import Note

FEWEST = 30  # people, below which a group gets no table of its own
FIFTEEN_YEAR_TABLES = ("turnover", "growth_regression", "growth_sources")


def load_histories(sources: Sources) -> tuple[pd.DataFrame, list[Note]]:
    if sources.nlsy:
        path, (frame, notes) = sources.nlsy.arrays.path, build_from_nlsy(sources.nlsy)
    else:
        assert sources.histories
        table = read_histories(sources.histories)
        path, frame, notes = table.path, table.frame, list(table.notes)
    if index := sources.price_index:
        if "price_index" in frame:
            raise InputError(f"{path} has its own price_index column. Remove it, or the config's `price_index`.")
        prices, shares = read_prices(index.prices, index.shares)
        try:
            frame, more = deflate(frame, prices.frame, shares.frame, index.base_city, index.base_year)
        except InputError as error:
            raise InputError(f"{prices.path} and {shares.path.name}: {error}") from None
        notes += [*prices.notes, *shares.notes, *more]
    try:
        histories, more = check_histories(frame)
    except InputError as error:
        raise InputError(f"{path}, {error}") from None
    if histories["wage"].isna().all():
        raise InputError(f"{path} has no wages. Add them.")
    return histories, notes + more


def _groups(sample: pd.DataFrame, notes: list[Note]) -> Iterator[tuple[str, pd.DataFrame]]:
    """Everyone together, where there are several groups, and then each group that is large enough."""
    groups = {str(name): own for name, own in sample.groupby("group")}
    if len(groups) > 1:
        yield "all", sample
    for name, own in groups.items():
        people = own["person"].nunique() if "person" in own else len(own)
        if len(groups) == 1 or (people >= FEWEST and name != "other"):
            yield name, own
        else:
            notes.append(Note("assumed", f"The group '{name}' is described only as a part of all.", people, "people"))


def _premia(sample: pd.DataFrame, sizes: Sequence[str], notes: list[Note]) -> pd.DataFrame:
    parts = []
    for name, own in _groups(sample, notes):
        parts.append(describe.wage_premia(own, sizes).assign(group=name))
        if lost := len(own) - int(parts[-1]["observations"].min()):
            notes.append(Note("dropped", f"Person effects, {name}: people with only one wage.", lost, "rows"))
    return pd.concat(parts, ignore_index=True)


def describe_histories(sources: Sources, folder: Path, simulated: bool) -> None:
    histories, notes = load_histories(sources)
    nominal = np.log(histories["wage"])
    measures = {"nominal": nominal}
    if histories["price_index"].nunique() > 1:
        measures["real"] = nominal - np.log(histories["price_index"])
    complete = describe.first_fifteen_years(histories)
    if short := histories["person"].nunique() - complete["person"].nunique():
        text = "Left out of turnover and wage growth: not seen from entry to a wage near 15 years' experience."
        notes.append(Note("dropped", text, short, "people"))
    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for measure, log_wage in measures.items():
        paid = histories.assign(log_wage=log_wage).dropna(subset="log_wage")
        parts["wage_premia"].append(_premia(paid, SIZES, notes).assign(wages=measure))
        for group, own in _groups(complete.assign(log_wage=log_wage[complete.index]), []):
            try:
                fit, gaps = describe.growth_regression(own)
            except NotIdentifiedError:
                notes.append(Note("warning", f"No turnover or growth tables for {group}: too few repeated wages."))
                continue
            parts["growth_regression"].append(fit.assign(group=group, wages=measure))
            if gaps:
                notes.append(Note("dropped", f"Wage growth, {group}: wages over 10 quarters apart.", gaps, "pairs"))
            if measure == "nominal":
                parts["turnover"].append(describe.turnover(own).assign(group=group))
                sources_of_growth = describe.growth_by_source(own).merge(describe.entry_wages(own), how="left")
                parts["growth_sources"].append(sources_of_growth.assign(group=group))
    write_parquet(folder / "histories.parquet", labelled(histories, simulated))
    tables = {name: pd.concat(frames, ignore_index=True) for name, frames in parts.items()}
    for name in set(FIFTEEN_YEAR_TABLES) - set(tables):
        (folder / f"{name}.csv").unlink(missing_ok=True)  # an earlier run's would pass for this one's
    publish(folder / "histories.json", tables, notes, simulated, tables_written=list(tables))


def describe_wages(settings: WageSample, folder: Path, simulated: bool) -> None:
    sample, sizes, notes = read_wage_sample(settings)
    if absent := [size for size in sizes if size not in set(sample["size"])]:
        raise InputError(f"{settings.file.path} has no complete row in the class '{absent[0]}'. List yours in `sizes`.")
    schooling = sample.groupby("person")["schooling"].transform("max") if "person" in sample else sample["schooling"]
    premia = _premia(sample.assign(group=education_group(schooling)), sizes, notes)
    publish(
        folder / "sample.json",
        {"wage_premia": premia},
        notes,
        simulated,
        title=settings.title or folder.name,
        reference=sizes[0],
        controls=[name for name in ("schooling", "age", "experience") if name in sample],
        cluster="PUMA" if settings.pumas else next((name for name in ("city", "person") if name in sample), None),
    )
