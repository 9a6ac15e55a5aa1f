"""One LODES file, summed to county pairs by distance from the border in one streaming pass.

Flows are kept by whole kilometre, so that the same sums serve every band.
"""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.border.readers.distance import BEYOND
from spatialmw.config.lodes import GROUPS
from spatialmw.data.lodes import STATE_OF_BLOCK, FlowBatch, require_own_flows, stream_flows, unknown_block
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats, Ints

COUNTY_OF_BLOCK = 10**10
BLOCKS_IN_GROUP = 1000
# A cell's key is its residence, workplace and km, written side by side in these bases.
COUNTIES, KILOMETRES = 100_000, 128
ANY = 0  # in place of a county, in the totals of jobs and of residents
MOST_UNMERGED = 150  # partial sums; merging them keeps memory flat


class BlockIndex:
    """Finds a block through its block group. Unlike a hash table of all blocks, this fits the processor's cache."""

    def __init__(self, codes: Ints) -> None:
        group, groups = pd.factorize(codes // BLOCKS_IN_GROUP)
        self.codes, self.groups = codes, pd.Index(groups)
        self.width = np.zeros(len(groups) + 1, np.int32)  # the last is that of an unknown group
        np.maximum.at(self.width, group, codes % BLOCKS_IN_GROUP + 1)
        self.start = (np.cumsum(self.width) - self.width).astype(np.int32)
        self.slots = np.full(self.width.sum() + 1, -1, np.int32)
        self.slots[self.start[group] + codes % BLOCKS_IN_GROUP] = np.arange(len(codes))

    def find(self, codes: Ints) -> Ints:
        """Each block's position, or -1."""
        prefix = codes // BLOCKS_IN_GROUP
        group, number = self.groups.get_indexer(prefix), codes - prefix * BLOCKS_IN_GROUP
        slot = self.start.take(group) + number
        slot[number >= self.width.take(group)] = -1
        return np.asarray(self.slots.take(slot), dtype=np.int64)


@dataclass(frozen=True)
class Surroundings:
    """The blocks of a state of work and of its neighbours, and a last entry for any other block."""

    state: int
    blocks: BlockIndex
    county: Ints
    located: Ints  # the states whose blocks are all listed
    across: Floats  # [neighbour, block]: km from each of the state's own blocks to that neighbour
    inward: Floats  # km from a neighbour's block to the state
    nearest: Floats  # km to the nearest border of the block's own state
    neighbour: Ints  # the row of `across` for the block's state

    @classmethod
    def of(cls, state: str, blocks: Mapping[str, pd.DataFrame]) -> "Surroundings":
        """`blocks` maps states to block, county and `km_<neighbour>`. Without any, counties come from block codes."""
        frames = sorted(blocks.items(), key=lambda item: item[0] != state)
        names = [name for name in blocks.get(state, ()) if name.startswith("km_")]

        def joined(column: Callable[[str, pd.DataFrame], object], last: int, kind: type) -> Floats:
            pieces = [np.broadcast_to(np.asarray(column(*item)), len(item[1])) for item in frames]
            return np.concatenate([*pieces, [last]]).astype(kind)

        across = [blocks[state][name].to_numpy(np.uint8) for name in names]
        return cls(
            int(state),
            BlockIndex(joined(lambda _, frame: frame["block"], -1, np.int64)[:-1]),
            joined(lambda _, frame: frame["county"], 0, np.int32),
            np.array([int(code) for code in blocks], dtype=np.int64),
            np.array([*across, np.full(len(blocks.get(state, ())) or 1, BEYOND, np.uint8)]),
            joined(lambda _, frame: frame.get(f"km_{state}", BEYOND), BEYOND, np.uint8),
            joined(lambda _, frame: frame.filter(like="km_").to_numpy().min(axis=1, initial=BEYOND), BEYOND, np.uint8),
            joined(lambda code, _: names.index(f"km_{code}") if f"km_{code}" in names else -1, -1, np.int8),
        )

    @cached_property
    def fingerprint(self) -> str:
        digest = hashlib.sha256()
        for values in (self.blocks.codes, self.county, self.across, self.inward, self.nearest, self.neighbour):
            digest.update(values.data)
        return digest.hexdigest()


def sum_border_flows(
    path: Path, part: str, around: Surroundings, progress: Callable[[int], object] = lambda rows: None
) -> pd.DataFrame:
    """kind, residence, workplace, km, low, mid, high. Counties are integers. Each kind sums to the file's jobs.

    `pair` is a county pair, where km is that of the end that is further from the border: the one between the two
    states or, within a state, whichever border gives the least. `jobs` and `residents` are one end's totals, by its
    km to any border.
    """
    sums: list[tuple[Ints, Floats]] = []
    for batch in stream_flows(path):
        require_own_flows(path, batch, around.state, part)
        jobs = batch.jobs.astype(float)
        # Files are sorted by workplace, so it is looked up once for each run of rows.
        starts = np.flatnonzero(np.diff(batch.workplace, prepend=-1))
        lengths = np.diff(starts, append=len(batch.workplace))
        work, work_county = _find(path, batch, batch.workplace[starts], around, starts)
        home, home_county = _find(path, batch, batch.residence, around, np.arange(len(batch.residence)))
        km = _band_km(around, work, lengths, home, part)
        sums += [
            _totals(_key(home_county, work_county.repeat(lengths), km), jobs),
            _totals(_key(ANY, work_county, around.nearest[work]), np.add.reduceat(jobs, starts, axis=1)),
            _totals(_key(home_county, ANY, around.nearest.take(home)), jobs),
        ]
        if len(sums) > MOST_UNMERGED:
            sums = [_merged(sums)]
        progress(len(home))

    keys, totals = _merged(sums)
    order = np.argsort(keys)
    pair, km = np.divmod(keys[order], KILOMETRES)
    residence, workplace = np.divmod(pair, COUNTIES)
    kind = pd.Categorical.from_codes((residence == ANY) + 2 * (workplace == ANY), ["pair", "jobs", "residents"])
    cells = {
        "residence": residence.astype(np.int32),
        "workplace": workplace.astype(np.int32),
        "km": km.astype(np.uint8),
    }
    return pd.DataFrame({"kind": kind, **cells, **dict(zip(GROUPS, totals[:, order].astype(np.int64), strict=True))})


def _find(path: Path, batch: FlowBatch, codes: Ints, around: Surroundings, rows: Ints) -> tuple[Ints, Ints]:
    """Each block's position, or -1 in a state that is not located, and its county."""
    position = around.blocks.find(codes)
    county, absent = around.county.take(position), np.flatnonzero(position < 0)
    states = codes[absent] // STATE_OF_BLOCK
    if (malformed := absent[(states < 1) | (states > 99)]).size:
        row, code = batch.first_row + rows[malformed[0]], codes[malformed[0]]
        raise InputError(f"{path}, row {row:,}: {code} is not a block code of 15 digits. Download the file again.")
    if (unknown := absent[np.isin(states, around.located)]).size:
        raise unknown_block(path, batch.first_row + rows[unknown[0]], codes[unknown[0]])
    county[absent] = codes[absent] // COUNTY_OF_BLOCK
    return position, county


def _band_km(around: Surroundings, work: Ints, lengths: Ints, home: Ints, part: str) -> Floats:
    if part == "aux":
        return np.maximum(around.across[around.neighbour[home], work.repeat(lengths)], around.inward[home])
    km = np.full(len(home), BEYOND, np.uint8)
    for distance in around.across:
        if (from_work := distance[work]).min() < BEYOND:
            np.minimum(km, np.maximum(from_work.repeat(lengths), distance.take(home)), out=km)
    return km


def _key(residence: Ints | int, workplace: Ints | int, km: Floats) -> Ints:
    return np.int64(COUNTIES * KILOMETRES) * residence + (np.int32(KILOMETRES) * workplace + km)


def _totals(keys: Ints, jobs: Floats) -> tuple[Ints, Floats]:
    cell, distinct = pd.factorize(keys, size_hint=4096)
    return distinct, np.array([np.bincount(cell, group, len(distinct)) for group in jobs])


def _merged(sums: list[tuple[Ints, Floats]]) -> tuple[Ints, Floats]:
    if not sums:
        return np.zeros(0, np.int64), np.zeros((len(GROUPS), 0))
    return _totals(np.concatenate([keys for keys, _ in sums]), np.hstack([jobs for _, jobs in sums]))
