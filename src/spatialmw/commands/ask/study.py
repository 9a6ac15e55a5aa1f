"""Checking the question against the law and the files, and writing it as a config."""

import json
import re
import sys
from datetime import date
from itertools import count
from pathlib import Path

from spatialmw.commands.ask.files import Library, lodes_files, morg
from spatialmw.commands.ask.place import Place, local_place, state_of, whole_place
from spatialmw.config import agencies
from spatialmw.config.files import TableFile
from spatialmw.config.lodes import Lodes
from spatialmw.config.sources import source_of
from spatialmw.data.law import Law
from spatialmw.data.storage import write_text
from spatialmw.errors import InputError
from spatialmw.impact.settings import HIGHEST_MINIMUM, Parameters
from spatialmw.impact.steps.grid import TOWN_STATES
from spatialmw.impact.steps.where import STATE_NAMES
from spatialmw.places import plain_name
from spatialmw.states import FIPS_OF_POSTAL, POSTAL_OF_FIPS

MOST_YEARS = 20


def write_study(typed: str, dollars: str, year: int, library: Library, folder: Path) -> Path:
    """The config's path. The large files are fetched last, once the question is known to have an answer."""
    typed, level, today = " ".join(typed.split()), _level(dollars), date.today()
    if not today.year < year <= today.year + MOST_YEARS:
        raise InputError(
            f"--by {year}: the last step falls on 1 January of that year. "
            f"Give a year from {today.year + 1} to {today.year + MOST_YEARS}."
        )
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out: {folder} is a file. Name a folder, new or existing.")
    place = whole_place(typed)
    if place and place.kind == "state" and len(typed) > 2 and "state" not in typed.casefold():
        print(f"Taking {place.name}, the state. For a city or county, add its state: 'Name, ST'.", file=sys.stderr)
    state = POSTAL_OF_FIPS.get(place.code, "").lower() if place else state_of(typed, library)
    lodes = library.lodes(state) if state else None
    lists, surveys = library.law(), library.surveys()
    _require_files(library, lists, surveys, None if place or lodes else state)
    if place is None:
        assert lodes
        library.fetch(lodes_files(lodes)[:1])
        place = local_place(typed, library, lodes)
    steps = _even_steps(place, level, year, library, lists)

    towns = place.kind == "subdivision" or place.code[:2] in TOWN_STATES
    inputs = {"workers": surveys, **lists}
    if lodes:
        counties = [agencies.COUNTIES_2025.path, agencies.COUNTIES_2010.path][:: 1 if lodes.version == 8 else -1]
        if len(library.held(lodes_files(lodes))) < 3:
            library.fetch(lodes_files(lodes))
            _fetch_extras(library, lodes, counties[0], towns)
        inputs["gazetteer"] = library.held(counties)[:1]
    elif state:
        print(f"LODES for {place.name} is not in {library.folder}, so the CPS alone answers.", file=sys.stderr)
    library.fetch(surveys)

    amount = f"{level:.2f}".removesuffix(".00")
    data_dir = library.folder if folder == Path() else library.folder.absolute()
    geography = "subdivision" if towns and place.kind != "place" else "place"
    text = _config(data_dir, place, steps, inputs, lodes, geography)
    name = re.sub(r"[\W_]+", "_", f"{plain_name(place.name.lower()).removeprefix('the ')[:60]} {amount} by {year}")
    return _keep(text, folder / "config", name)


def _level(dollars: str) -> float:
    if not (found := re.fullmatch(r"\$? ?([0-9]+(?:\.[0-9]{1,2})?)", dollars.strip())) or not float(found[1]):
        raise InputError(f"--to: '{dollars}' is no amount. Give dollars an hour, like 20 or 17.50, without a $.")
    if (level := float(found[1])) >= HIGHEST_MINIMUM:
        raise InputError(f"--to: ${found[1]} is no hourly minimum. Give dollars an hour, like 17 or 17.50.")
    return level


def _require_files(library: Library, lists: dict[str, list[Path]], surveys: list[Path], state: str | None) -> None:
    """`state` is the one whose LODES is needed and absent."""
    wanted = {
        "commuting, which a city or county needs": library.lodes_wanted(state) if state else [],
        "wages, from any recent year of the CPS": [] if surveys else [morg(date.today().year - 2)],
        "the law": [] if lists else [own.path for own in agencies.NEWER_MINIMUMS if not library.held([own.path])],
    }
    if not any(wanted.values()):
        return
    print(f"Missing from {library.folder}:", file=sys.stderr)
    for purpose, paths in wanted.items():
        if lines := [f"  {path}  from {source.addresses[0]}" for path in paths if (source := source_of(path))]:
            print(f"For {purpose}:", *lines, sep="\n", file=sys.stderr)
    advice = "The server does not have them. Save them there" if library.fetches else "Add --download, save them there"
    other = f" '{STATE_NAMES[FIPS_OF_POSTAL[state]]}' as a whole needs no LODES." if state else ""
    raise InputError(f"Files are missing. {advice}, or name their folder with --data-dir.{other}")


def _even_steps(
    place: Place, level: float, year: int, library: Library, lists: dict[str, list[Path]]
) -> dict[int, float]:
    """Equal rises each 1 January, from today's minimum."""
    state, federal, local = (
        [TableFile(path=library.folder / path) for path in lists.get(f"{kind}_minimum_wage", ())]
        for kind in ("state", "federal", "local")
    )
    law, today = Law.read(state, federal, local if place.parts is not None else None), date.today()
    now, then = place.minimum(law, today), place.minimum(law, date(year, 1, 1))
    if level <= max(now, then):
        raise InputError(
            f"${level:.2f} would raise nobody's pay: under current law the minimum in {place.name} is "
            f"${now:.2f} today and ${then:.2f} on 1 January {year}. Give a higher --to."
        )
    rises = year - today.year
    return {today.year + rise: round(now + (level - now) * rise / rises, 2) for rise in range(1, rises + 1)}


def _fetch_extras(library: Library, lodes: Lodes, gazetteer: Path, towns: bool) -> None:
    """Names and outlines for the map, without which the numbers are the same."""
    vintage, fips = 2024 if lodes.version == 8 else 2019, FIPS_OF_POSTAL[lodes.states[0]]
    outlines = [f"cb_{vintage}_{fips}_{'cousub' if towns else 'place'}_500k.zip", "cb_2018_us_county_20m.zip"]
    try:
        library.obtain([gazetteer, *(Path("boundaries", name) for name in outlines)])
    except InputError as error:
        print(f"Warning: the map may lack names or outlines. {error}", file=sys.stderr)


def _config(
    data_dir: Path,
    place: Place,
    steps: dict[int, float],
    inputs: dict[str, list[Path]],
    lodes: Lodes | None,
    geography: str,
) -> str:
    def quoted(value: object) -> str:
        return json.dumps(str(value), ensure_ascii=False)

    default = Parameters()
    lines = [
        "# Written by `spatialmw ask`, and yours to edit. Run it with `spatialmw run --config FILE`.",
        "# title: Our proposal  # without one, the report's follows the proposal",
        f"data_dir: {quoted(data_dir)}",
        "# download: true  # fetches the public files that an edit calls for",
        "",
        "impact:",
        "  proposal:",
        f'    where: "{place.code}"  # or by name, {quoted(place.name)}; or a list of places'
        if place.code
        else '    # where: ["Ohio", "Texas"]  # without it, every state',
        "    steps:  # dollars of each date, in even steps from today's minimum",
        *(f"      {year}-01-01: {level:.2f}" for year, level in steps.items()),
        f"    # indexing: {{growth: 0.025, until: {max(steps) + 3}}}",
        "  parameters:",
        f"    wage_growth: {default.wage_growth}  # a year, without the proposal",
        f"    # job_elasticity: {default.job_elasticity}  # of jobs to pay; this is the median of published studies",
    ]
    if lodes:
        lines += [
            f"  geography: {geography}  # of impact.csv: place, subdivision, county or tract",
            f"  lodes: {{version: {lodes.version}, job_type: {lodes.job_type}, states: [{lodes.states[0]}], "
            f"years: [{lodes.years[0]}]}}",
            "  # home_states: []  # neighbours' postal codes, to place their commuters by town and not by county",
        ]
    lines.append("  inputs:  # under data_dir; of several lists of minimums, the later takes over")
    for key, paths in inputs.items():
        names = [quoted(path.as_posix()) for path in paths]
        if names:
            lines.append(f"    {key}:" + (f" {names[0]}" if len(names) == 1 else "\n      - ".join(["", *names])))
    return "\n".join(lines) + "\n"


def _keep(text: str, folder: Path, name: str) -> Path:
    """No file is replaced: one that differs keeps its name, and this one gets a number."""
    paths = (folder / f"{name}{f'_{number}' * (number > 1)}.yaml" for number in count(1))
    path = next(own for own in paths if not own.exists() or (own.is_file() and own.read_bytes() == text.encode()))
    if path.stem != name:
        print(f"{folder / name}.yaml has other settings, and is kept as it is.", file=sys.stderr)
    if not path.exists():
        write_text(path, text)
    return path
