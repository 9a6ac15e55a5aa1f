"""One year of LODES flows, summed from blocks to a zone's locations in one streaming pass."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.config.city import GROUPS
from spatialmw.data.lodes import STATE_OF_BLOCK, FlowBatch, stream_flows
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Ints, Mask


@dataclass(frozen=True)
class ZoneFlows:
    flows: pd.DataFrame  # residence, workplace, group, workers
    block_use: pd.DataFrame  # block, residents, jobs: the zone's blocks in which someone lives or works
    jobs: dict[str, int]  # every job in the files: in_zone, home_outside or work_outside
    unpublished: list[str]  # the main files that hold no rows


def aggregate_flows(blocks: pd.DataFrame, files: Mapping[Path, tuple[str, str]]) -> ZoneFlows:
    """`files` maps each path to its state's postal code and its part, main or aux."""
    codes = blocks["block"].to_numpy()
    location, ids = pd.factorize(blocks["location"].mask(blocks["location"] == ""), sort=True)
    state_codes = {postal.lower(): int(state) for postal, state in blocks.value_counts(["postal", "state"]).index}
    totals = np.zeros((len(GROUPS), len(ids) ** 2), dtype=np.int64)
    use = np.zeros((2, len(codes)))
    jobs = {"in_zone": 0, "home_outside": 0, "work_outside": 0}
    unpublished = []
    for path, (postal, part) in files.items():
        if postal not in state_codes:
            raise InputError(f"The crosswalk for '{postal}' holds another state's blocks. Download it again.")
        rows = 0
        for batch in stream_flows(path):
            rows += len(batch.workplace)
            _require_right_file(path, batch, state_codes[postal], part)
            work = _find_blocks(path, batch, batch.workplace, codes, list(state_codes.values()))
            home = _find_blocks(path, batch, batch.residence, codes, list(state_codes.values()))
            works_in, lives_in = location[work] >= 0, (home >= 0) & (location[home] >= 0)
            kept, count = works_in & lives_in, batch.jobs.sum(axis=0)
            for name, chosen in zip(jobs, (kept, works_in & ~lives_in, ~works_in), strict=True):
                jobs[name] += int(count[chosen].sum())
            cell = location[home[kept]] * len(ids) + location[work[kept]]
            for total, workers in zip(totals, batch.jobs[:, kept], strict=True):
                np.add.at(total, cell, workers)
            use += [np.bincount(end[kept], count[kept], len(codes)) for end in (home, work)]
        if part == "main" and rows == 0:
            unpublished.append(path.name)

    group, cell = np.nonzero(totals)
    flows = {
        "residence": ids[cell // len(ids)],
        "workplace": ids[cell % len(ids)],
        "group": np.array(GROUPS)[group],
        "workers": totals[group, cell],
    }
    block_use = pd.DataFrame({"block": codes, "residents": use[0], "jobs": use[1]})[use.any(axis=0)]
    return ZoneFlows(pd.DataFrame(flows), block_use, jobs, unpublished)


def _require_right_file(path: Path, batch: FlowBatch, state: int, part: str) -> None:
    """A renamed copy of another file would count jobs twice."""
    wrong: Mask = batch.workplace // STATE_OF_BLOCK != state
    wrong |= (batch.residence // STATE_OF_BLOCK == state) != (part == "main")
    if wrong.any():
        row = int(np.argmax(wrong))
        raise InputError(
            f"{path}, row {batch.first_row + row:,}: the flow from {batch.residence[row]:015d} to "
            f"{batch.workplace[row]:015d} does not belong in state {state:02d}'s {part} file. Download it again."
        )


def _find_blocks(path: Path, batch: FlowBatch, wanted: Ints, codes: Ints, states: list[int]) -> Ints:
    """Each block's row in the crosswalks, or -1 in a state whose crosswalk was not read."""
    position = np.minimum(np.searchsorted(codes, wanted), len(codes) - 1)
    found = codes[position] == wanted
    if (unknown := ~found & np.isin(wanted // STATE_OF_BLOCK, states)).any():
        row = int(np.argmax(unknown))
        raise InputError(
            f"{path}, row {batch.first_row + row:,}: block {wanted[row]:015d} is not in the crosswalk. LODES 7 "
            "and 8 share file names but not blocks: use flows and crosswalks of one version."
        )
    return np.where(found, position, -1)
