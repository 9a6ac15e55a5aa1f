"""Downloading one raw file: whole and verified, or not at all. An existing file is never replaced."""

import gzip
import hashlib
import os
import re
import shutil
import tempfile
import time
import zipfile
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path, PurePosixPath
from typing import TypeVar

import requests

import spatialmw
from spatialmw.config.sources import Source, source_of
from spatialmw.data.integrity import GZIP, damage_in
from spatialmw.errors import InputError
from spatialmw.limits import LARGEST_DOWNLOAD

WAITS = (1.0, 4.0, 15.0)  # seconds before each further try
TIMEOUT = 60.0
Result = TypeVar("Result")


class _Absent(Exception):
    """The server says that there is no such file."""


class _Failed(Exception):
    """A failure that another try may not meet."""


def download(target: Path, mirror: str | None = None) -> None:
    """With `mirror`, https://host/path is fetched from `mirror`/host/path."""
    if target.exists():
        return
    source = source_of(target)
    if source is None or not source.addresses:
        raise InputError(f"{target} has no public address. {source.manual if source else 'Get it'}, and put it there.")
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=target.parent) as scratch:
        fetched = Path(scratch) / "fetched"
        _fetch_any(source, fetched, mirror, target)
        ready = _repacked(fetched, source, target)
        try:
            os.link(ready, target)  # unlike a rename, this cannot replace a file that has appeared meanwhile
        except OSError:
            if not target.exists():
                ready.replace(target)  # a file system without links


def _fetch_any(source: Source, file: Path, mirror: str | None, target: Path) -> None:
    def located(address: str) -> str:
        return address.replace("https://", mirror.rstrip("/") + "/", 1) if mirror else address

    by_hand = f"Try again later, or download it in a browser and save it as {target}."
    for address in map(located, source.addresses):
        digests: dict[str, str] = {}
        name = PurePosixPath(address).name.removesuffix(".gz")
        try:
            digests = _published_digests(located(source.checksums), file) if source.checksums else {}
            return _retrying(partial(_fetch_verified, address, file, digests.get(name)))
        except _Absent:
            if source.unpublished_header and digests and name not in digests:
                print(f"{name} was never published. A file with only a header marks that, and is not read as zero.")
                file.write_text(source.unpublished_header + "\n")
                return None
        except _Failed as failure:
            raise InputError(f"{address} failed {len(WAITS) + 1} times: {failure}. {by_hand}") from None
    raise InputError(f"{address} does not exist. Find the file and save it as {target}. {source.when_absent}".strip())


def _retrying(attempt: Callable[[], Result]) -> Result:
    for wait in WAITS:
        try:
            return attempt()
        except _Failed:
            time.sleep(wait)
    return attempt()


def _fetch(address: str, file: Path) -> None:
    # Some servers would otherwise mark a .gz file as compressed in transit.
    headers = {"User-Agent": f"spatialmw/{spatialmw.__version__}", "Accept-Encoding": "identity"}
    try:
        with requests.get(address, headers=headers, stream=True, timeout=TIMEOUT) as response, file.open("wb") as out:
            if response.status_code in (404, 410):
                raise _Absent
            if response.status_code != 200:
                raise _Failed(f"the server answered {response.status_code}")
            for chunk in response.iter_content(1 << 20):
                out.write(chunk)
                if out.tell() > LARGEST_DOWNLOAD:
                    raise InputError(f"{address} is over {LARGEST_DOWNLOAD >> 30} GB. Check the address.")
    except requests.RequestException as error:
        raise _Failed(f"the connection failed or broke off ({type(error).__name__})") from None
    if damage := damage_in(file):
        raise _Failed(f"what arrived {damage}")


def _published_digests(listing: str, scratch: Path) -> dict[str, str]:
    """SHA-256 sums by file name, without any .gz; none if the listing does not exist."""
    try:
        _retrying(partial(_fetch, listing, scratch))
    except _Absent:
        return {}
    lines = re.findall(r"^([0-9a-fA-F]{64}) +\*?(\S+)", scratch.read_text(errors="replace"), re.MULTILINE)
    return {PurePosixPath(name).name.removesuffix(".gz"): digest.lower() for digest, name in lines}


def _fetch_verified(address: str, file: Path, digest: str | None) -> None:
    _fetch(address, file)
    if digest is None:
        return
    # The Census Bureau's sums may be of the file or of its unpacked content.
    for opener in (open, gzip.open) if _is_gzip(file) else (open,):
        with opener(file, "rb") as content:
            if hashlib.file_digest(content, "sha256").hexdigest() == digest:
                return
    raise _Failed("its checksum is not the published one")


def _is_gzip(file: Path) -> bool:
    with file.open("rb") as content:
        return content.read(2) == GZIP


def _repacked(file: Path, source: Source, target: Path) -> Path:
    """The download in the wrapping that the target's name promises."""
    if source.member:
        unpacked = file.with_name("unpacked")
        try:
            with zipfile.ZipFile(file) as archive:
                (entry,) = (entry for entry in archive.infolist() if re.fullmatch(source.member, entry.filename))
                if entry.file_size > LARGEST_DOWNLOAD:
                    raise ValueError
                with archive.open(entry) as content, unpacked.open("wb") as out:
                    shutil.copyfileobj(content, out)
        except (ValueError, zipfile.BadZipFile, zlib.error):
            raise InputError(
                f"{source.addresses[0]} no longer holds the one file expected. Find it and save it as {target}."
            ) from None
        file = unpacked
    if target.suffix == ".gz" and not _is_gzip(file):
        with file.open("rb") as plain, gzip.GzipFile(file.with_name("packed"), "wb", mtime=0) as packed:
            shutil.copyfileobj(plain, packed)
        file = file.with_name("packed")
    return file
