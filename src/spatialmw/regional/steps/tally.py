"""Files of workers → rows of a region-year panel, one batch at a time."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from pydantic import Field

from spatialmw.config.files import TableFile
from spatialmw.config.workers import WorkerSource
from spatialmw.data.workers import stream_workers
from spatialmw.data.workers.codes import STATES
from spatialmw.errors import InputError
from spatialmw.notes import Note
from spatialmw.places import id_key
from spatialmw.regional.model.tally import SCHOOLING, build_panel
from spatialmw.regional.readers.brazil import read_microregions
from spatialmw.regional.settings import PanelSource
from spatialmw.regional.steps.minimums import Minimums, price_in
from spatialmw.regional.steps.tables import read_merges

GROUP_OF_EDUCATION = {1: 0, 2: 1, 3: 1, 4: 2, 5: 2}  # some college counts as high school
POSTAL_CODES = {fips: postal for fips, postal, *_ in STATES if postal != "PR"}


class TallySettings(PanelSource):
    data_dir: Path
    covariates: TableFile | None = None
    prices: dict[int, float] = Field(default_factory=dict)
    years: tuple[int, int] | None = None  # before and after the rise
    stratified: bool = False  # drawn so evenly that random halves would have more error than the whole


def tally_workers(settings: TallySettings) -> tuple[pd.DataFrame, list[Note]]:
    minimums, workers = Minimums(settings.minimum_wage, settings.covariates, settings.data_dir), _Workers(settings)

    def real(region: str, year: int) -> float:
        return minimums.level(region, year) / price_in(settings.prices, year)

    def levels(region: str, year: int) -> tuple[float, float]:
        """Every year's exposure is to a rise of the same proportion, which the placebo needs."""
        if settings.assumed_rise_percent or not settings.years:
            rise = 1 + (settings.assumed_rise_percent or 0) / 100
        else:
            rise = real(region, settings.years[1]) / real(region, settings.years[0])
        return minimums.level(region, year), minimums.level(region, year) * rise

    batches = (batch for source in settings.workers for batch in workers.batches(source.under(settings.data_dir)))
    panel = build_panel(batches, levels)
    if workers.names:
        panel.insert(1, "name", panel["region"].map(workers.names))
    return panel, [*workers.notes, *minimums.notes, *_compare_units(panel, settings.workers[0].path)]


def _compare_units(panel: pd.DataFrame, file: Path) -> Iterator[Note]:
    """Pay may be in any unit, so long as it is the minimum wage's."""
    for year, ratio in (1 / panel["kaitz"]).groupby(panel["year"]).median().items():
        problem = f"the median wage in {year} is {ratio:,.3g} times the minimum wage"
        fix = "Give both in one currency, and both by the hour or both by the month."
        if ratio > 30 or ratio < 0.1:
            raise InputError(f"{file}: {problem}. {fix}")
        if ratio > 10 or ratio < 0.7:
            yield Note("warning", f"{file.name}: {problem}. {fix}")


class _Workers:
    def __init__(self, settings: TallySettings) -> None:
        self.settings, self.notes = settings, list[Note]()
        self.covered: list[tuple[str, set[tuple[int, int]], set[tuple[str, int]]]] = []  # file, periods, region-years
        self.coin = np.random.default_rng(0)
        self.column = "municipality" if settings.regions == "microregion" else settings.regions
        self.microregions, self.names, self.merged = pd.Series(dtype=str), dict[str, str](), dict[str, str]()
        if settings.regions == "microregion":
            crosswalk, notes = read_microregions(settings.microregions.under(settings.data_dir))
            self.microregions = crosswalk.set_index("municipality")["microregion"]
            self.names = dict(zip(crosswalk["microregion"], crosswalk["name"], strict=True))
            self.notes += notes
        if settings.merge:
            table = read_merges(settings.merge.under(settings.data_dir))
            self.merged = dict(zip(table.frame["region"], table.frame["merged"], strict=True))
            self.notes += [*table.notes, Note("read", f"{table.path.name}: merges.", len(self.merged), "regions")]

    def batches(self, source: WorkerSource) -> Iterator[pd.DataFrame]:
        hours = ["hours"] if self.settings.weight_by_hours else []
        stream = stream_workers(
            source, ["year", self.column, "weight", "wage", *hours], ["status", "education"], dollars=False
        )
        if self.column == "state" and stream.format not in ("rais", "table"):
            self.names = POSTAL_CODES
        dropped: Counter[str] = Counter()
        cells: set[tuple[str, int]] = set()
        for batch in stream:
            workers = self._standard(batch, dropped)
            cells |= set(workers[["region", "year"]].drop_duplicates().itertuples(index=False, name=None))
            if stream.format != "rais" and not self.settings.stratified:  # RAIS is a census
                workers = workers.assign(random_half=self.coin.random(len(workers)) < 0.5)
            yield workers
        name = source.path.name
        if not cells:
            raise InputError(f"{source.path}: no row has a known {self.settings.regions}. Check `regions`.")
        self.notes += stream.notes
        for other, periods, held in self.covered:
            years = {year for year, _ in periods & stream.periods}
            # A region's municipalities may rightly come in several files.
            if self.column != "municipality" and (twice := sorted(cell for cell in cells & held if cell[1] in years)):
                text = f"{other} and {name} both cover region {twice[0][0]} in {twice[0][1]}, and are added together."
                self.notes.append(Note("warning", f"{text} If each stands for everyone, keep one."))
        self.covered.append((name, stream.periods, cells))
        self.notes += [Note("dropped", f"{name}: {reason}", rows, "rows") for reason, rows in dropped.items() if rows]
        if "status" in stream.columns and stream.format != "rais":
            self.notes.append(
                Note("assumed", f"{name}: its weights give the population, if it holds people out of work.")
            )
        if "status" not in stream.columns:
            self.notes.append(Note("assumed", f"{name}: it has no labour force status, so a job is a row with a wage."))

    def _standard(self, batch: pd.DataFrame, dropped: Counter[str]) -> pd.DataFrame:
        region = batch[self.column]
        if len(self.microregions):
            region = region.map(self.microregions)
        if self.merged:
            region = region.map({code: self.merged.get(id_key(code), code) for code in region.dropna().unique()})
        workers = batch[["year", "weight", "wage"]].assign(region=region, employed=batch["wage"].notna())
        if "status" in batch:
            workers["employed"] |= batch["status"].isin(["employed"])
            unknown = batch["status"].isna() & batch["wage"].isna()
            dropped["people of unknown labour force status."] += int((unknown & region.notna()).sum())
        else:
            unknown = batch["wage"].isna()
            dropped["rows without a wage."] += int((unknown & region.notna()).sum())
        if "education" in batch:
            codes = batch["education"].map(GROUP_OF_EDUCATION).fillna(-1).astype(int)
            workers["schooling"] = pd.Categorical.from_codes(codes, SCHOOLING)
        if "hours" in batch:
            timed = batch["hours"] > 0
            dropped["wages without hours to weight them. The jobs stay."] += int(
                (workers["wage"].notna() & ~timed).sum()
            )
            workers = workers.assign(wage=workers["wage"].where(timed), wage_weight=batch["weight"] * batch["hours"])
        dropped[f"rows without a known {self.settings.regions}."] += int(region.isna().sum())
        return workers[region.notna() & ~unknown]
