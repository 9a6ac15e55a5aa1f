"""Downloading one raw file: whole and verified, or not at all. An existing file is never replaced."""

import gzip
import hashlib
import os
import re
import shutil
import tempfile
import zipfile
import zlib
from datetime import date
from pathlib import Path, PurePosixPath

from spatialmw.config.sources import Source, source_of
from spatialmw.data.client import Client, FailedError
from spatialmw.data.integrity import GZIP, damage_in
from spatialmw.errors import InputError
from spatialmw.limits import LARGEST_DOWNLOAD

WAITS = (1.0, 4.0, 15.0)  # seconds before each further try


def download(target: Path, mirror: str | None = None, contact: str | None = None) -> None:
    """With `mirror`, https://host/path is fetched from `mirror`/host/path. Only BLS is told `contact`."""
    if target.exists():
        return
    source = source_of(target)
    if source is not None and not source.addresses and not source.manual:
        raise InputError(f"{target}: {source.when_absent}")
    if source is None or not source.addresses:
        raise InputError(f"{target} has no public address. {source.manual if source else 'Get it'}, and put it there.")
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=target.parent) as scratch:
        ready = _repacked(_fetch(Client(source, target, mirror, contact, WAITS), Path(scratch)), source, target)
        try:
            os.link(ready, target)  # unlike a rename, this cannot replace a file that has appeared meanwhile
        except OSError:
            if not target.exists():
                ready.replace(target)  # a file system without links


def is_published(target: Path, mirror: str | None = None, contact: str | None = None) -> bool:
    """Whether the publisher has the file. Nothing is saved, and a server that cannot say is an InputError."""
    source = source_of(target)
    return source is not None and Client(source, target, mirror, contact, WAITS).has(source.addresses)


def _fetch(client: Client, scratch: Path) -> Path:
    source, target = client.source, client.target
    name = PurePosixPath(source.addresses[0]).name.removesuffix(".gz")
    own = re.search(r"^[0-9a-fA-F]{64}\b", client.text(source.own_checksum), re.MULTILINE)
    digests = {name: own[0].lower()} if own else _listed(client.text(source.checksums))

    def file_for(address: str) -> Path:
        return scratch / hashlib.sha256(address.encode()).hexdigest()

    def attempt(address: str) -> None:
        client.save(address, file := file_for(address))
        if damage := damage_in(file):
            raise FailedError(f"what arrived {damage}")
        if name in digests and not _has_digest(file, digests[name]):
            raise FailedError("its checksum is not the published one")

    if address := client.first(source.addresses, attempt):
        if source.checksums and name not in digests:
            print(f"{target.name} has no published checksum, so it was checked only for being whole.")
        return file_for(address)
    missing = f"{source.addresses[0]} does not exist."
    if source.unpublished_header and name not in digests:
        # LODES comes out about two years late, and a marker for a year still to come would outlive its truth.
        if (year := re.search(r"_(\d{4})\.csv", name)) and int(year[1]) > date.today().year - 2:
            raise InputError(f"{missing} {year[1]} is not published yet: use an earlier year.")
        if digests or client.has(source.neighbours):
            print(f"{name} was never published. A file with only a header marks that, and is not read as zero.")
            (file := scratch / "header").write_text(source.unpublished_header + "\n")
            return file
    raise InputError(f"{missing} Find the file and save it as {target}. {source.when_absent}".strip())


def _listed(checksums: str) -> dict[str, str]:
    """SHA-256 sums by file name, without any .gz."""
    lines = re.findall(r"^([0-9a-fA-F]{64}) +\*?(\S+)", checksums, re.MULTILINE)
    return {PurePosixPath(name).name.removesuffix(".gz"): digest.lower() for digest, name in lines}


def _has_digest(file: Path, digest: str) -> bool:
    """The Census Bureau's sums may be of the file or of its unpacked content."""
    for opener in (open, gzip.open) if _is_gzip(file) else (open,):
        with opener(file, "rb") as content:
            if hashlib.file_digest(content, "sha256").hexdigest() == digest:
                return True
    return False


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
