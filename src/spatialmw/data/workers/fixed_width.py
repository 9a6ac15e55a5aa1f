"""IPUMS fixed-width extracts, rectangular or hierarchical, cut up as their DDI codebook says."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pyarrow as pa

from spatialmw.config.workers import WorkerSource
from spatialmw.data.table.files import read_bytes
from spatialmw.data.workers.archives import open_bytes
from spatialmw.data.workers.raw import RawFile
from spatialmw.errors import InputError

BLOCK_BYTES = 1 << 24
COLLECTIONS = {"cps": "ipums_cps", "usa": "ipums_usa"}


@dataclass(frozen=True)
class Variable:
    name: str
    start: int
    end: int
    decimals: int
    records: tuple[str, ...]  # the record types that hold it; P alone in a rectangular file


def read_codebook(path: Path) -> tuple[list[Variable], str | None]:
    """The variables, and the format that the collection's name implies."""
    try:
        root = ElementTree.fromstring(read_bytes(path))
        hierarchical = root.find(".//{*}fileStrc[@type='hierarchical']") is not None
        variables = [
            Variable(
                variable.attrib["name"],
                int(location.attrib["StartPos"]) - 1,
                int(location.attrib["EndPos"]),
                int(variable.get("dcml", 0)),
                tuple(variable.attrib["rectype"].split()) if hierarchical else ("P",),
            )
            for variable in root.iterfind(".//{*}var")
            for location in variable.iterfind("{*}location")
        ]
    except (ElementTree.ParseError, KeyError, ValueError):
        variables = []
    if not any("P" in variable.records for variable in variables):
        raise InputError(f"{path} is not a DDI codebook of persons. Save the extract's DDI link from IPUMS as .xml.")
    series = root.find(".//{*}serName")
    return variables, None if series is None else COLLECTIONS.get(series.get("abbr", ""))


def is_fixed_width(source: WorkerSource, head: bytes) -> bool:
    """With a codebook, anything but a header row; without, lines that start with a year, as IPUMS records do."""
    if source.codebook or (".dat" in source.path.suffixes and source.codebook_beside.is_file()):
        first = head.lstrip().split(b"\n")[0]
        return not (re.search(rb"[,;\t|]", first) and len(re.findall(rb"[A-Za-z]", first)) > 3)
    return bool(re.match(rb"[HP]?\d{4}", head)) and not re.search(rb"[,;\t|]", head[:4096])


def open_fixed_width(source: WorkerSource) -> RawFile:
    codebook = source.codebook or source.codebook_beside
    if source.codebook is None and not codebook.is_file():
        raise InputError(
            f"{source.path} has no header row. If it is an IPUMS extract, put its DDI codebook {codebook.name} "
            "beside it or name it with `codebook:`."
        )
    variables, collection = read_codebook(codebook)
    widths = {record: max(v.end for v in variables if record in v.records) for v in variables for record in v.records}

    def batches(positions: list[int]) -> Iterator[pd.DataFrame]:
        done = 0
        household: list[bytes] = []  # the last one of the block before, whose persons may follow
        with open_bytes(source.path, source.member) as stream:
            while block := stream.read(BLOCK_BYTES) + stream.readline():
                lines = household + block.splitlines()
                rows = done + 1 - len(household) + np.arange(len(lines))
                done = int(rows[-1])
                lengths = np.fromiter(map(len, lines), int)
                grid = np.array(lines, f"S{max(widths.values())}").view("S1").reshape(len(lines), -1)
                kinds = grid[:, 0] if len(widths) > 1 else np.full(len(lines), b"P")
                expected = np.select([kinds == kind.encode() for kind in widths], list(widths.values()), -1)
                homes = np.maximum.accumulate(np.where(kinds == b"H", np.arange(len(lines)), -1))
                wrong = (lengths > 0) & ((lengths != expected) | ((homes < 0) & ("H" in widths)))
                if wrong.any():
                    raise InputError(
                        f"{source.path}, row {rows[wrong][0]}: this line of {lengths[wrong][0]} characters does not "
                        f"fit {codebook.name}. Download the data and the codebook of one extract again."
                    )
                household = [lines[homes[-1]]] if homes[-1] >= 0 else []
                persons = np.flatnonzero((kinds == b"P") & (lengths > 0))
                cells = {}
                for position in positions:
                    variable = variables[position]
                    cut = grid[persons if "P" in variable.records else homes[persons], variable.start : variable.end]
                    cells[position] = _text(cut)
                yield pd.DataFrame(cells).set_axis(rows[persons])

    decimals = {position: variable.decimals for position, variable in enumerate(variables)}
    return RawFile([variable.name for variable in variables], batches, None, decimals, collection)


def _text(characters: np.ndarray) -> pd.Series:
    # A byte that is not printable ASCII becomes "?", which is then refused by its row like any other stray character.
    codes = characters.view(np.uint8)
    plain = np.ascontiguousarray(np.where((codes >= 32) & (codes < 128), characters, b"?"))
    return pa.array(plain.view(f"S{plain.shape[1]}").ravel(), pa.binary()).cast(pa.string()).to_pandas()
