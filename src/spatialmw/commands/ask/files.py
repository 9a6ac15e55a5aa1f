"""The newest law, CPS and LODES under `data_dir`, fetched if they are absent and that is allowed."""

import gzip
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from spatialmw.config import agencies
from spatialmw.config.lodes import LAST_YEAR_OF_LODES_7, Lodes
from spatialmw.errors import InputError

FIRST_LODES_YEAR = 2002
FIRST_SURVEY_YEAR = 2007  # where EPI's list of minimums starts
HERE = Path()
_SURVEY = re.compile(r"(?P<series>epi_cpsorg\D*|morg)(?P<year>\d\d|\d{4})\.(feather|dta|parquet|csv)(\.gz)?")
_MAIN_FLOWS = re.compile(r"LODES(?P<version>[78])/\w\w_od_main_(?P<jobs>JT0[0-3])_(?P<year>20\d\d)\.csv\.gz")


def lodes_files(lodes: Lodes) -> list[Path]:
    """The crosswalk, then the main and aux flows."""
    state, year = lodes.states[0], lodes.years[0]
    return [lodes.crosswalk(HERE, state), *(lodes.flows(HERE, state, part, year) for part in ("main", "aux"))]


@dataclass(frozen=True)
class Library:
    """Every path that it takes or gives is under `folder`."""

    folder: Path
    download: bool = False
    mirror: str | None = None
    contact: str | None = None

    def __post_init__(self) -> None:
        if self.mirror and not re.match(r"https?://", self.mirror):
            raise InputError(f"--mirror: '{self.mirror}' is no address. Start it with http:// or https://.")

    @property
    def fetches(self) -> bool:
        return self.download or bool(self.mirror)

    def held(self, paths: Iterable[Path]) -> list[Path]:
        return [path for path in paths if (self.folder / path).is_file()]

    def offered(self, path: Path) -> bool:
        """Whether the file is here or can be fetched."""
        if self.held([path]) or not self.fetches:
            return bool(self.held([path]))
        from spatialmw.data.download import is_published

        return is_published(self.folder / path, self.mirror, self.contact)

    def fetch(self, paths: Iterable[Path]) -> None:
        if absent := [path for path in paths if not self.held([path])]:
            from spatialmw.data.download import download

            print(f"Fetching {', '.join(path.name for path in absent)}", file=sys.stderr, flush=True)
            for path in absent:
                download(self.folder / path, self.mirror, self.contact)

    def obtain(self, paths: Iterable[Path]) -> list[Path]:
        """Those of `paths` that are here or could be fetched."""
        self.fetch(found := list(filter(self.offered, paths)))
        return found

    def law(self) -> dict[str, list[Path]]:
        """The lists by their config key, oldest first; nothing unless one reaches back to the surveys."""
        history, recent = (file.path for file in agencies.NEWER_MINIMUMS)
        found = self.obtain([history, recent, agencies.LOCAL_MINIMUMS.path])
        yearly = sorted((self.folder / recent.parent).glob("epi_state_mw_projections_20[0-9][0-9].csv"))
        lists = {"state_minimum_wage": [history, *(recent.with_name(path.name) for path in yearly)]}
        if history not in found:
            if len(older := self.obtain([agencies.STATE_MINIMUMS.path, agencies.FEDERAL_MINIMUMS.path])) < 2:
                return {}
            lists["state_minimum_wage"][0], lists["federal_minimum_wage"] = older[0], older[1:]
        if agencies.LOCAL_MINIMUMS.path in found:
            lists["local_minimum_wage"] = [agencies.LOCAL_MINIMUMS.path]
        return lists

    def surveys(self) -> list[Path]:
        """The newest year of the CPS, after the year before it if that can be had. Neither is fetched yet."""
        found = {}
        for path in sorted([*self.folder.glob("epi_org/*"), *self.folder.glob("nber_morg/*")]):
            if (named := _SURVEY.fullmatch(path.name)) and path.is_file():
                year = int(named["year"])
                year += 0 if year > 99 else 1900 if year >= 79 else 2000
                found[year, named["series"]] = path.relative_to(self.folder)
        if found:
            year, series = max(found)
            return [found[key] for key in ((year - 1, series), (year, series)) if key in found]
        for year in range(date.today().year - 1, FIRST_SURVEY_YEAR, -1):
            if self.offered(morg(year)):
                return [*filter(self.offered, [morg(year - 1)]), morg(year)]
        return []

    def lodes_here(self, state: str) -> list[Lodes]:
        """The releases with main flows here, newest first. All jobs come before primary or private ones."""
        found = []
        for path in sorted(self.folder.glob(f"lodes/LODES?/{state}_od_main_*")):
            if (named := _MAIN_FLOWS.search(path.as_posix())) and not _marks_unpublished(path):
                with suppress(ValueError):  # a year that its version does not have
                    release = {"version": named["version"], "job_type": named["jobs"], "years": named["year"]}
                    found.append(Lodes.model_validate(release | {"states": state}))
        return sorted(found, key=lambda own: (-own.years[0], own.job_type, -own.version))

    def lodes(self, state: str) -> Lodes | None:
        """The newest release whose three files are here, or else can be fetched."""
        for own in self.lodes_here(state):
            if len(self.held(lodes_files(own))) == 3:
                return own
        for version, last in ((8, date.today().year - 2), (7, LAST_YEAR_OF_LODES_7)) if self.fetches else ():
            years = range(last, FIRST_LODES_YEAR - 1, -1)
            releases = [Lodes(version=version, states=(state,), years=(year,)) for year in years]
            for own in releases if self.offered(lodes_files(releases[0])[0]) else ():
                _, main, aux = lodes_files(own)
                if self.offered(main) and self.offered(aux) and not _marks_unpublished(self.folder / main):
                    return own
        return None

    def lodes_wanted(self, state: str) -> list[Path]:
        """What is missing from the release that is nearest to whole."""
        begun = [Lodes(version=7, states=(state,), years=(LAST_YEAR_OF_LODES_7,)), *self.lodes_here(state)]
        # Three years back is out for nearly every state.
        releases = [Lodes(version=8, states=(state,), years=(date.today().year - 3,)), *reversed(begun)]
        wanted = ([path for path in lodes_files(own) if not self.held([path])] for own in releases)
        return min(filter(None, wanted), key=len)


def morg(year: int) -> Path:
    return Path(f"nber_morg/morg{year % 100:02d}.dta")


def _marks_unpublished(path: Path) -> bool:
    """A file with only a header. A damaged one is left for its reader to explain."""
    with suppress(Exception), gzip.open(path) as lines:
        return bool(lines.readline(1000)) and not lines.read(100).strip()
    return False
