"""From crosswalks and outlines to each block's county and its distance from each neighbouring state."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
from tqdm import tqdm

from spatialmw.border.readers import distance
from spatialmw.config.base import Settings
from spatialmw.config.geography import Extent
from spatialmw.data.blocks import assign_blocks
from spatialmw.data.boundaries import read_boundaries
from spatialmw.data.lodes import read_crosswalk
from spatialmw.data.storage import read_parquet, write_json, write_parquet
from spatialmw.errors import InputError
from spatialmw.notes import Note, notes_to_records
from spatialmw.numerics.arrays import Floats
from spatialmw.states import FIPS_OF_POSTAL


class BlockSettings(Settings):
    crosswalks: dict[str, Path | None]  # by postal code; None where no band needs one
    version: int
    county_from: Literal["crosswalk", "block_code"]
    boundaries: Path | None


def locate_blocks(settings: BlockSettings, folder: Path) -> None:
    """Write <state>.parquet for each crosswalk, and geography.json with the states, borders and place names."""
    outlines = _state_outlines(settings.boundaries) if settings.boundaries else None
    states, points, places, notes = {}, {}, {}, []
    for postal, path in tqdm(settings.crosswalks.items(), "Reading crosswalks", unit="state", delay=5, mininterval=5):
        if path is None:
            if postal not in FIPS_OF_POSTAL:
                raise InputError(f"lodes.states: no state has the postal code '{postal}'. Correct it.")
            states[postal] = FIPS_OF_POSTAL[postal]
            continue
        crosswalk = _checked_crosswalk(path, postal, settings.version)
        blocks, settled = assign_blocks(crosswalk, Extent(), None, settings.county_from)
        notes += [Note(note.kind, f"{postal.upper()}: {note.text}", note.count, note.unit) for note in settled]
        state = states[postal] = blocks["state"].iloc[0]
        points[state] = distance.points_in_space(blocks["lat"].to_numpy(), blocks["lon"].to_numpy())
        places[state] = _counties_by_name(crosswalk.drop(columns="county").merge(blocks[["block", "county"]]))
        write_parquet(folder / f"{state}.parquet", blocks[["block", "county"]].astype({"county": np.int32}))

    borders = None
    if outlines is not None:
        for state in sorted(set(states.values()) - set(outlines.index)):
            raise InputError(f"{settings.boundaries} has no outline of state {state}. Use a file with every state.")
        borders = distance.outline_borders(outlines)
    elif points:
        borders = distance.block_borders(points)
    _add_distances(folder, points, borders or [], outlines)
    notes.append(Note("assumed", _method(settings.boundaries, bool(points))))
    geography = {"states": states, "located": bool(points), "borders": borders, "places": places}
    write_json(folder / "geography.json", geography | {"notes": notes_to_records(notes)})


def neighbours_of(state: str, borders: list[tuple[str, str]]) -> list[str]:
    return [b if a == state else a for a, b in borders if state in (a, b)]


def _add_distances(
    folder: Path, points: Mapping[str, Floats], borders: list[tuple[str, str]], outlines: pd.Series | None
) -> None:
    for state in tqdm(points, "Measuring distances", unit="state", delay=5, mininterval=5):
        blocks = read_parquet(folder / f"{state}.parquet")
        for other in neighbours_of(state, borders):
            targets = points[other] if outlines is None else distance.outline_points(outlines[other])
            blocks[f"km_{other}"] = distance.whole_km(points[state], targets)
        write_parquet(folder / f"{state}.parquet", blocks)


def _state_outlines(path: Path) -> pd.Series:
    outlines = read_boundaries(path)
    if not outlines.index.str.fullmatch(r"\d\d").all() or outlines.index.has_duplicates:
        raise InputError(f"{path} does not hold one outline for each two-digit state code. Use a file of states.")
    return outlines


def _checked_crosswalk(path: Path, postal: str, version: int) -> pd.DataFrame:
    crosswalk = read_crosswalk(path, version)
    if crosswalk["postal"].mode()[0].lower() != postal:
        raise InputError(f"{path} holds another state's blocks. Download it again.")
    if (blank := crosswalk[["lat", "lon"]].isna().any(axis=1)).any():
        raise InputError(
            f"{path}, row {blank.argmax() + 2:,}: blklatdd or blklondd is missing, as in early LODES 7 crosswalks. "
            "Download the current one, or set `band_km: none`."
        )
    return crosswalk


def _counties_by_name(blocks: pd.DataFrame) -> dict[str, list[str]]:
    """'Chicago city, IL' is listed as Chicago and 'Cook County, IL' as Cook County, as lists of minimum wages do."""
    names: dict[str, set[str]] = {}
    for column, ending in (("place_name", r" (city|town|village|borough), \w\w$"), ("county_name", r", \w\w$")):
        distinct = blocks[[column, "county"]].drop_duplicates()
        for name, county in zip(distinct[column].str.replace(ending, "", regex=True), distinct["county"], strict=True):
            names.setdefault(name, set()).add(county)
    return {name: sorted(counties) for name, counties in names.items() if name}


def _method(boundaries: Path | None, located: bool) -> str:
    if not located:
        unknown = "" if boundaries else " Without state outlines, any two states count as neighbours."
        return (
            f"No band is set, so no crosswalk is read: a block's county is the first five digits of its code.{unknown}"
        )
    if boundaries:
        return f"Distance runs from a block's internal point to the other state's outline in {boundaries.name}."
    return (
        "Without state outlines, distance runs to the other state's nearest block, which overstates it. Only borders "
        "between the states that were read are known."
    )
