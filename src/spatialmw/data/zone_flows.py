"""One year of LODES flows, summed from blocks to the locations of one zone or many in one streaming pass."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.config.lodes import GROUPS
from spatialmw.data.lodes import STATE_OF_BLOCK, FlowBatch, require_own_flows, stream_flows, unknown_block
from spatialmw.data.storage import read_json, read_parquet, write_json, write_parquet
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Ints

OUTCOMES = ("in_zone", "home_outside", "work_outside")
Files = Mapping[Path, tuple[str, str]]


@dataclass(frozen=True)
class ZoneFlows:
    flows: pd.DataFrame  # residence, workplace, group, workers
    block_use: pd.DataFrame  # block, residents, jobs: the zone's blocks in which someone lives or works
    jobs: dict[str, int]  # every job in the files of the zone's states, by `OUTCOMES`
    unpublished: list[str]  # the main files that hold no rows

    def ledger(self) -> dict[str, Any]:
        return {"jobs": self.jobs, "unpublished": self.unpublished}

    def write(self, folder: Path, year: int) -> None:
        _write_year(folder, year, self.flows, self.block_use, self.ledger())

    @classmethod
    def read(cls, folder: Path, year: int) -> "ZoneFlows":
        flows, block_use, ledger = _read_year(folder, year)
        return cls(flows, block_use, **ledger)


def aggregate_flows(blocks: pd.DataFrame, files: Files) -> ZoneFlows:
    """`files` maps each path to its state's postal code and its part, main or aux."""
    return aggregate_zones(blocks.assign(zone="zone"), files)["zone"]


def aggregate_zones(blocks: pd.DataFrame, files: Files) -> dict[str, ZoneFlows]:
    """The flows within each `zone` of `blocks`. A file is read once, and only if a zone reaches into its state."""
    return aggregate_groupings([(blocks, files)])[0]


def aggregate_groupings(groupings: Sequence[tuple[pd.DataFrame, Files]]) -> list[dict[str, ZoneFlows]]:
    """`aggregate_zones` for several groupings of the blocks, which share the one pass over each file."""
    tallies = [(_Tally(blocks), files) for blocks, files in groupings]
    for path, (postal, part) in {path: owner for _, files in tallies for path, owner in files.items()}.items():
        served = [(tally, zones) for tally, files in tallies if path in files and (zones := tally.zones_in(postal))]
        rows = 0
        for batch in stream_flows(path) if served else ():
            rows += len(batch.workplace)
            require_own_flows(path, batch, served[0][0].states[postal], part)
            for tally, zones in served:
                tally.add(path, batch, zones)
        for tally, zones in served if part == "main" and rows == 0 else ():
            for zone in zones:
                tally.unpublished[zone].append(path.name)
    return [tally.result() for tally, _ in tallies]


class _Tally:
    """The running sums of one grouping of blocks into zones and locations."""

    def __init__(self, blocks: pd.DataFrame) -> None:
        self.codes, inside = blocks["block"].to_numpy(), blocks["location"] != ""
        self.location, self.ids = pd.factorize(blocks["location"].where(inside), sort=True)
        self.zone, self.names = pd.factorize(blocks["zone"].where(inside), sort=True)
        self.states = {postal.lower(): int(state) for postal, state in blocks.value_counts(["postal", "state"]).index}
        self.totals = np.zeros((len(GROUPS), len(self.ids) ** 2), dtype=np.int64)
        self.use = np.zeros((2, len(self.codes)))
        self.at_work, self.in_files = np.zeros((2, len(self.names)), dtype=np.int64)
        self.unpublished: list[list[str]] = [[] for _ in self.names]

    def zones_in(self, postal: str) -> list[int]:
        if postal not in self.states:
            raise InputError(f"The crosswalk for '{postal}' holds another state's blocks. Download it again.")
        return list(np.unique(self.zone[(self.zone >= 0) & (self.codes // STATE_OF_BLOCK == self.states[postal])]))

    def add(self, path: Path, batch: FlowBatch, served: list[int]) -> None:
        states = list(self.states.values())
        work, home = (_find_blocks(path, batch, end, self.codes, states) for end in (batch.workplace, batch.residence))
        works_in, count = self.zone[work], batch.jobs.sum(axis=0)
        kept = (works_in >= 0) & (home >= 0) & (self.zone[home] == works_in)
        np.add.at(self.at_work, works_in[works_in >= 0], count[works_in >= 0])
        self.in_files[served] += count.sum()
        cell = self.location[home[kept]] * len(self.ids) + self.location[work[kept]]
        for total, workers in zip(self.totals, batch.jobs[:, kept], strict=True):
            np.add.at(total, cell, workers)
        for side, end in zip(self.use, (home, work), strict=True):
            np.add.at(side, end[kept], count[kept].astype(float))

    def result(self) -> dict[str, ZoneFlows]:
        ids, zone, use = self.ids, self.zone, self.use
        group, cell = np.nonzero(self.totals)
        ends = {"residence": ids[cell // len(ids)], "workplace": ids[cell % len(ids)]}
        flows = pd.DataFrame({**ends, "group": np.array(GROUPS)[group], "workers": self.totals[group, cell]})
        block_use = pd.DataFrame({"block": self.codes, "residents": use[0], "jobs": use[1]})
        zones = {}
        for z, name in enumerate(self.names):
            own = flows[np.isin(cell % len(ids), self.location[zone == z])].reset_index(drop=True)
            within, at_work = own["workers"].sum(), self.at_work[z]
            jobs = dict(zip(OUTCOMES, map(int, (within, at_work - within, self.in_files[z] - at_work)), strict=True))
            zones[name] = ZoneFlows(own, block_use[use.any(axis=0) & (zone == z)], jobs, self.unpublished[z])
        return zones


def write_zones(folder: Path, year: int, zones: Mapping[str, ZoneFlows]) -> None:
    flows = pd.concat([own.flows.assign(zone=name) for name, own in zones.items()])
    block_use = pd.concat([own.block_use.assign(zone=name) for name, own in zones.items()])
    _write_year(folder, year, flows, block_use, {name: own.ledger() for name, own in zones.items()})


def read_zones(folder: Path, year: int) -> dict[str, ZoneFlows]:
    flows, block_use, ledgers = _read_year(folder, year)

    def own(frame: pd.DataFrame, name: str) -> pd.DataFrame:
        return frame[frame["zone"] == name].drop(columns="zone")

    return {name: ZoneFlows(own(flows, name), own(block_use, name), **ledger) for name, ledger in ledgers.items()}


def _write_year(folder: Path, year: int, flows: pd.DataFrame, block_use: pd.DataFrame, ledger: dict[str, Any]) -> None:
    write_parquet(folder / f"years/{year}.parquet", flows)
    write_parquet(folder / f"years/{year}_blocks.parquet", block_use)
    write_json(folder / f"years/{year}.json", ledger)


def _read_year(folder: Path, year: int) -> tuple[pd.DataFrame, pd.DataFrame, dict[str, Any]]:
    flows, block_use = (read_parquet(folder / f"years/{year}{part}.parquet") for part in ("", "_blocks"))
    return flows, block_use, read_json(folder / f"years/{year}.json")


def _find_blocks(path: Path, batch: FlowBatch, wanted: Ints, codes: Ints, states: list[int]) -> Ints:
    """Each block's row in the crosswalks, or -1 in a state whose crosswalk was not read."""
    position = np.minimum(np.searchsorted(codes, wanted), len(codes) - 1)
    found = codes[position] == wanted
    if (unknown := ~found & np.isin(wanted // STATE_OF_BLOCK, states)).any():
        row = int(np.argmax(unknown))
        raise unknown_block(path, batch.first_row + row, wanted[row])
    return np.where(found, position, -1)
