"""Asking a publisher's server: several addresses, further tries, Retry-After, and resuming a cut transfer."""

import os
import re
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from pathlib import Path

import requests

import spatialmw
from spatialmw.config.sources import Source
from spatialmw.data.integrity import START_BYTES, is_web_page
from spatialmw.errors import InputError
from spatialmw.limits import LARGEST_DOWNLOAD

LONGEST_WAIT = 300.0  # that a server may ask for
TIMEOUT = 60.0
CONTACT_VARIABLE = "SPATIALMW_CONTACT"


class _AbsentError(Exception):
    """The server says that there is no such file."""


@dataclass
class FailedError(Exception):
    reason: str
    wait: float = 0  # seconds, from Retry-After
    refused: bool = False  # so that asking again is pointless


@dataclass
class Client:
    source: Source
    target: Path
    mirror: str | None
    contact: str | None
    waits: Sequence[float]
    begun: dict[str, tuple[str, str]] = field(default_factory=dict)  # a cut transfer's version and size, by address

    def __post_init__(self) -> None:
        self.contact = (self.contact or os.environ.get(CONTACT_VARIABLE, "")).strip()
        if self.source.wants_contact and not (self.contact.isascii() and self.contact.isprintable()):
            raise InputError(f"The contact {self.contact!r} cannot be sent. Give a plain email address.")

    def first(self, addresses: Sequence[str], attempt: Callable[[str], object]) -> str | None:
        """The address at which `attempt` succeeds; None if none exists. Each round tries all that still may."""
        start = f"{self.mirror.rstrip('/')}/" if self.mirror else "https://"
        live = [re.sub("^https://", lambda _: start, address) for address in addresses]
        failures: dict[str, tuple[int, FailedError]] = {}
        for tries, wait in enumerate((0, *self.waits), 1):
            if not live:
                break
            time.sleep(max([wait, *(failures[address][1].wait for address in live if address in failures)]))
            for address in list(live):
                try:
                    attempt(address)
                    return address
                except _AbsentError:
                    live.remove(address)
                    failures.pop(address, None)
                except FailedError as failure:
                    failures[address] = tries, failure
                    if failure.refused:
                        live.remove(address)
        if not failures:
            return None
        told = [f"{a} failed {f'{n} times' if n > 1 else 'once'}: {f.reason}." for a, (n, f) in failures.items()]
        if self.source.wants_contact and not self.contact:
            told.append(f"BLS refuses programs that give no contact: set {CONTACT_VARIABLE} to your email address.")
        raise InputError(f"{' '.join(told)} Try again later, or download it in a browser and save it as {self.target}.")

    @contextmanager
    def _asking(self, address: str, more: dict[str, str]) -> Iterator[requests.Response]:
        contact = f" ({self.contact})" if self.source.wants_contact and self.contact else ""
        # Some servers would otherwise mark a .gz file as compressed in transit.
        headers = {"User-Agent": f"spatialmw/{spatialmw.__version__}{contact}", "Accept-Encoding": "identity", **more}
        try:
            with requests.get(address, headers=headers, stream=True, timeout=TIMEOUT) as response:
                status, wait = response.status_code, _seconds(response.headers.get("Retry-After", ""))
                if status in (404, 410):
                    raise _AbsentError
                if status not in ((200, 206, 416) if more else (200,)):
                    asked = f" and asks for a wait of {wait:,.0f} seconds" if wait else ""
                    refused = wait > LONGEST_WAIT or (status in (401, 403) and not wait)
                    raise FailedError(f"the server answered {status}{asked}", wait, refused)
                yield response
        except requests.RequestException:
            raise FailedError("the connection failed or broke off") from None

    def has(self, addresses: Sequence[str]) -> bool:
        def peek(address: str) -> None:
            with self._asking(address, {}) as response:
                if is_web_page(next(response.iter_content(START_BYTES), b"")):
                    raise FailedError("what arrived is a web page, not data")

        return self.first(addresses, peek) is not None

    def text(self, address: str) -> str:
        """A small file that may not be there, which some servers say with a refusal or a web page."""
        found = []

        def read(address: str) -> None:
            try:
                with self._asking(address, {}) as response:
                    found.append(response.text)
            except FailedError as failure:
                raise _AbsentError if failure.refused and not failure.wait else failure from None

        return found[0] if address and self.first([address], read) else ""

    def save(self, address: str, file: Path) -> None:
        """A cut transfer goes on from where it stopped, for as long as that gets further."""
        while True:
            held = file.stat().st_size if address in self.begun else 0
            try:
                return self._transfer(address, file, held)
            except FailedError:
                if address not in self.begun or file.stat().st_size <= held or not held:
                    raise

    def _transfer(self, address: str, file: Path, held: int) -> None:
        version, size = self.begun.get(address, ("", ""))
        more = {"Range": f"bytes={held}-", **({"If-Range": version} if version else {})} if held else {}
        with self._asking(address, more) as response:
            headers, resumed = response.headers, response.status_code != 200
            if resumed and not re.fullmatch(rf"bytes {held}-\d+/{size or '.+'}", headers.get("Content-Range", "")):
                del self.begun[address]
                raise FailedError("the transfer broke off, and the server could not go on with it")
            length = headers.get("Content-Length", "")
            length = length if length.isdecimal() else ""
            if not resumed:
                tag = headers.get("ETag", "W/")
                version, size = headers.get("Last-Modified", "") if tag.startswith("W/") else tag, length
                self.begun[address] = version, size
                # Without either, two versions of a file could be joined unnoticed.
                if (encoded := "Content-Encoding" in headers) or not (version or size):
                    del self.begun[address]
                size = "" if encoded else size
            response.raw.enforce_content_length = False  # else the last bytes before a cut are lost
            with file.open("ab" if resumed else "wb") as out:
                for chunk in response.iter_content(1 << 16):
                    out.write(chunk)
                    if out.tell() > LARGEST_DOWNLOAD:
                        raise InputError(f"{address} is over {LARGEST_DOWNLOAD >> 30} GB. Check the address.")
                if out.tell() < int(size or 0) or (length and response.raw.tell() < int(length)):
                    raise FailedError("the connection broke off")
        self.begun.pop(address, None)


def _seconds(retry_after: str) -> float:
    """The header holds either seconds or a date."""
    with suppress(ValueError, OverflowError):
        if retry_after.strip().isdecimal():
            return float(retry_after)
        return max(parsedate_to_datetime(retry_after).timestamp() - time.time(), 0)
    return 0
