"""The reader behind each of a study's table settings, so that its inputs can be checked before it runs."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from spatialmw.config.files import TableFile
from spatialmw.config.study import Study
from spatialmw.config.workers import WorkerSource
from spatialmw.data import acs_flows, cfs, commuting_zones, gazetteer, laus, minimum_wage, puma, qwi, workers
from spatialmw.parts import PARTS

_STATE = partial(minimum_wage.read_list, keys=["state"])
# By the end of the setting's dotted name. A part adds its own in `readers.READERS`.
READERS: dict[str, Callable[[Any], object]] = {
    "laus": laus.read_laus,
    "federal_minimum_wage": minimum_wage.read_changes,
    "state_minimum_wage": _STATE,
    "local_minimum_wage": partial(minimum_wage.read_changes, keys=["state", "locality"]),
    "minimum_wage.federal": minimum_wage.read_changes,
    "minimum_wage.state": _STATE,
    "separations": lambda file: qwi.read_qwi([file]),
    "land_area": gazetteer.read_gazetteer,
    "gazetteer": gazetteer.read_gazetteer,
    "commuting_zones": commuting_zones.read_commuting_zones,
    "pumas": puma.read_puma_crosswalk,
    "inputs.flows": acs_flows.read_acs_flows,
    "area_shipments": cfs.read_area_flows,
    "shipments.flows": cfs.read_area_flows,
}


def readings(study: Study, present: Sequence[Path]) -> Iterator[Callable[[], object]]:
    """A call that reads each file of `present` for which the config has a known setting."""
    own_readers = (part.module("readers") for part in PARTS.values() if find_spec(f"{part.package}.readers"))
    readers = READERS | {end: read for own in own_readers for end, read in getattr(own, "READERS", {}).items()}
    folder, seen = study.data_dir.expanduser(), set()
    for key, setting in _table_settings(study, ""):
        file = setting.under(folder)
        reader = next((read for end, read in readers.items() if key.endswith(f".{end}")), None)
        if isinstance(file, WorkerSource):  # microdata can be huge, so only their headers are read
            reader = partial(workers.stream_workers, columns=[])
        # A path may hold {year} or {state}, and so stand for many files.
        pattern = ".+".join(map(re.escape, re.split(r"\{\w+\}", str(file.path))))
        for path in present:
            own = file.model_copy(update={"path": path})
            if reader and re.fullmatch(pattern, str(path)) and repr(own) not in seen:
                seen.add(repr(own))
                yield partial(reader, own)


def _table_settings(value: Any, key: str) -> Iterator[tuple[str, TableFile]]:
    if isinstance(value, TableFile):
        yield key, value
    elif isinstance(value, BaseModel | dict):
        for name, item in dict(value).items():
            yield from _table_settings(item, f"{key}.{name}")
    elif isinstance(value, tuple):
        for item in value:
            yield from _table_settings(item, key)
