"""The table of sources, sources.toml, and finding the entry for a file."""

import re
import tomllib
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from pathlib import Path


@dataclass(frozen=True)
class Source:
    name: str
    path: str
    version: str
    licence: str
    addresses: tuple[str, ...] = ()
    checksums: str = ""
    member: str = ""
    manual: str = ""
    when_absent: str = ""
    unpublished_header: str = ""  # stands in for a file that neither the server nor its list of checksums has
    own_checksum: str = ""  # a sum beside the file, which comes before the list
    neighbours: tuple[str, ...] = ()  # files whose presence shows that the folder has not moved
    wants_contact: bool = False
    ended: tuple[str, ...] = ()  # a pattern for paths past the series' end, and what to do instead


@cache
def sources() -> tuple[Source, ...]:
    table = tomllib.loads(files(__package__).joinpath("sources.toml").read_text(encoding="utf-8"))
    return tuple(Source(**entry) for entry in table["source"])


def source_of(file: Path) -> Source | None:
    """The entry for `file`, with that file's own addresses."""
    for source in sources():
        if match := re.search(f"(?:^|/){source.path}$", file.as_posix()):
            if source.ended and re.search(source.ended[0], match[0]):
                return replace(source, addresses=(), when_absent=source.ended[1])
            parts = match.groupdict()
            return replace(
                source,
                addresses=tuple(address.format_map(parts) for address in source.addresses),
                checksums=source.checksums.format_map(parts),
                own_checksum=source.own_checksum.format_map(parts),
                neighbours=tuple(address.format_map(parts) for address in source.neighbours),
                member=source.member.format_map(parts),
            )
    return None
