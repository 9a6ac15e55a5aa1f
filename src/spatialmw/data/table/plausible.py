"""Warnings of values that are possible, but unlikely to be what their column means."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from spatialmw.data.table.columns import Column, Meaning
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats, Mask
from spatialmw.numerics.distance import haversine_km

HOURLY_WAGE = Meaning(
    "an hourly wage in dollars",
    low=3,
    high=200,
    if_low="If it is a logarithm, an index or in thousands, give dollars an hour",
    if_high="If it is weekly, monthly or annual pay, divide it by the hours (2,080 a year); if cents, by 100",
)
PAY = Meaning("pay per worker", spread=10)  # for a model that takes any currency and period
# The largest county has 377,000 km², and a census tract seldom has under 100,000 m².
LAND_AREA = Meaning(
    "an area in km²", high=500_000, if_high="If it is in square metres, divide it by 1,000,000", tolerated=0.25
)
# South, north, west and east edges of ice and open sea, where swapped coordinates of much of the world fall.
UNINHABITED = (
    (-90, -56, -180, 180),
    (72, 90, -180, 180),
    (-56, -30, -48, 14),
    (-4, 8, 51, 70),
    (-20, 3, -12, 5),
)
SAMPLE = 100  # of the points whose neighbours are sought


def doubts(name: str, frame: pd.DataFrame, columns: Sequence[Column]) -> Iterator[Note]:
    """`name` is the file's, and `frame` is indexed by row number."""
    for column in columns:
        if column.name in frame and column.numeric:
            values = frame[column.name]
            values = values[values.notna() & (values != 0)]
            if meaning := column.meaning or (LAND_AREA if column.name == "land_area" else None):
                yield from _unusual(name, values, meaning)
            elif column.kind == "count" and len(values) and values.between(0, 1, inclusive="neither").all():
                fix = "so it looks like a rate or a share. Give the number itself"
                yield Note("warning", f"{name}: {column.name} is a count, but is below 1 in every row, {fix}.")
    if {"lat", "lon"} <= set(frame):
        yield from _misplaced(name, frame)
        if "land_area" in frame and (frame["land_area"] > LAND_AREA.high).mean() <= LAND_AREA.tolerated:
            yield from _overlapping(name, frame)
    counts = frame[[column.name for column in columns if column.kind == "count" and column.name in frame]]
    if _percentages(frame, counts):
        fix = "so they look like percentages. Give the numbers themselves"
        yield Note("warning", f"{name}: {' and '.join(counts)} add up to 100, {fix}.")
    if {"residence", "workplace", "workers"} <= set(frame):
        home, work = frame["residence"], frame["workplace"]
        if not (home == work).any() and len(set(home.unique()) & set(work.unique())) > 2:
            fix = "Add those who do not leave it, in rows with one id as both residence and workplace"
            yield Note("warning", f"{name}: nobody works in the location where they live. {fix}.")
    if counts.shape[1] and len(counts) > 5:  # among fewer rows it happens by chance
        for row in counts.index[((2 * counts - counts.sum()).abs() < 0.5).all(axis=1) & (counts.min(axis=1) > 100)]:
            if (counts > 0).sum().min() > 5:
                yield Note("warning", f"{name}, row {row} is the sum of the other rows. If it is a total, delete it.")


def looks_logged(values: "pd.Series[float]", most: float = 13) -> bool:
    """Whether pay or jobs are all in the range of their logarithms, and have fractions."""
    known = values.dropna()
    return len(known) > 4 and bool(known.between(1.3, most).all() and (known % 1 > 0).mean() > 0.5)


def warning_at(name: str, rows: "pd.Index[int]", problem: str) -> Note:
    """A warning that names the first of the rows concerned."""
    more = f" and {len(rows) - 1:,} more" if len(rows) > 1 else ""
    return Note("warning", f"{name}, row {rows[0]}{more}: {problem}.")


def _unusual(name: str, values: "pd.Series[float]", meaning: Meaning) -> Iterator[Note]:
    for side, odd, fix in (
        ("low", values[values < meaning.low], meaning.if_low),
        ("high", values[values > meaning.high], meaning.if_high),
    ):
        if len(odd) > meaning.tolerated * len(values):
            problem = f"{values.name} {odd.iloc[0]:,.10g} is too {side} for {meaning.name}. {fix}"
            yield warning_at(name, odd.index, problem)
    middle = values.median()
    if middle > 0 and len(odd := values[np.maximum(values / middle, middle / values) > meaning.spread]):
        problem = f"{values.name} {odd.iloc[0]:,.10g} is far from the usual {middle:,.6g}"
        yield warning_at(name, odd.index, f"{problem}. Give {meaning.name}, in one unit for every row")


def _percentages(frame: pd.DataFrame, counts: pd.DataFrame) -> bool:
    """Whether counts with fractions add up to 100: in each row, in all, or at each end of a table of flows."""
    if len(counts) < 3 or not (counts.max().max() <= 100 and (counts % 1 > 0).any(axis=None)):
        return False
    rows, within = counts.sum(axis=1), [frame[key] for key in ("year", "group") if key in frame]
    ends = [frame[end] for end in ("residence", "workplace") if end in frame]
    sums = [rows, [rows.sum()], *(rows.groupby([end, *more]).sum() for end in ends for more in ([], within))]
    return any(np.allclose(own, 100, atol=0.5) for own in sums)


def _uninhabited(lat: Floats, lon: Floats) -> Mask:
    inside = [(s <= lat) & (lat <= n) & (w <= lon) & (lon <= e) for s, n, w, e in UNINHABITED]
    return np.asarray(np.any(inside, axis=0) | (np.abs(lat) > 90))


def _misplaced(name: str, frame: pd.DataFrame) -> Iterator[Note]:
    lat, lon = frame["lat"].to_numpy(float), frame["lon"].to_numpy(float)
    lost = _uninhabited(lat, lon)
    swapped = lost & ~_uninhabited(lon, lat)
    # A few points in the east whose mirror images lie among the rest, in the west.
    mirrored = (lon > 20) & (lon < 170) & (2 * (lon > 0).sum() < len(lon))
    mirrored[np.flatnonzero(mirrored)[SAMPLE:]] = False
    mirrored[mirrored] = (np.hypot(lat[mirrored, None] - lat, lon[mirrored, None] + lon) < 2).any(axis=1)
    for rows, problem in (
        (mirrored & ~lost, "are far from the rest. West of Greenwich, give lon its minus sign"),
        (swapped, "look swapped: as given they are on ice or at sea. Exchange the two"),
        (lost & ~swapped, "are on ice or at sea. Give the place's own point, in degrees"),
    ):
        if rows.any():
            yield warning_at(name, frame.index[rows], f"lat {lat[rows][0]:g} and lon {lon[rows][0]:g} {problem}")


def _overlapping(name: str, frame: pd.DataFrame) -> Iterator[Note]:
    """A place's area is near the square of the distance to its nearest neighbour, or less if there are gaps."""
    lat, lon, land = frame[["lat", "lon", "land_area"]].dropna().to_numpy(float).T
    if len(land) < 3:
        return
    some = slice(None, None, 1 + len(land) // SAMPLE)
    apart = haversine_km(lat[some, None], lon[some, None], lat, lon)
    if np.median(land[some] / np.where(apart > 1e-3, apart, np.inf).min(axis=1) ** 2) > 40:
        fix = "Give km²: divide square metres by 1,000,000, acres by 247.1 and hectares by 100"
        yield Note("warning", f"{name}: land_area is too large for places so close together. {fix}.")
