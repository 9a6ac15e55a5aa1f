"""The LODES files of some states, each summed once and kept in a cache."""

import hashlib
from pathlib import Path

import pandas as pd
from tqdm import tqdm

from spatialmw.border.readers.flows import Surroundings, sum_border_flows
from spatialmw.border.steps.blocks import neighbours_of
from spatialmw.config.base import Settings
from spatialmw.data.storage import read_json, read_parquet, write_parquet
from spatialmw.files import require_file


class FlowSettings(Settings):
    files: dict[str, list[tuple[int, str, Path]]]  # postal code → year, part and path


def aggregate_states(settings: FlowSettings, blocks: Path, cache: Path, code: str) -> pd.DataFrame:
    """`sum_border_flows` of every file, with its state, year and part. `code` is a hash of this step's code."""
    geography, frames = read_json(blocks / "geography.json"), []
    for postal, files in settings.files.items():
        state = geography["states"][postal]
        wanted = [state, *neighbours_of(state, geography["borders"] or [])] if geography["located"] else []
        known = [near for near in wanted if near in geography["states"].values()]
        around = Surroundings.of(state, {near: read_parquet(blocks / f"{near}.parquet") for near in known})
        with tqdm(unit=" rows", unit_scale=True, delay=5, mininterval=5) as bar:
            for number, (year, part, path) in enumerate(files, 1):
                bar.set_description(f"{path.name} ({number} of {len(files)})", refresh=False)
                stored = cache / f"{path.name}.{_stamp(path, around, code)}.parquet"
                if stored.is_file():
                    sums = read_parquet(stored)
                else:
                    sums = sum_border_flows(path, part, around, bar.update)
                    for stale in cache.glob(f"{path.name}.*.parquet"):
                        stale.unlink()
                    write_parquet(stored, sums)
                frames.append(sums.assign(state=int(state), year=year, part=part))
    return pd.concat(frames, ignore_index=True).astype({"state": "int8", "year": "int16", "part": "category"})


def _stamp(path: Path, around: Surroundings, code: str) -> str:
    """Changes with the raw file, the blocks or the code."""
    require_file(path)
    status = path.stat()
    facts = path.resolve(), status.st_size, status.st_mtime_ns, around.fingerprint, code
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]
