"""Which place a user means, and the minimum wage there."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from spatialmw.commands.ask.files import Library, lodes_files
from spatialmw.config import agencies
from spatialmw.config.lodes import Lodes
from spatialmw.data.law import Law, match_localities
from spatialmw.data.lodes import STATE_OF_BLOCK, read_crosswalk
from spatialmw.data.table import Column, read_table
from spatialmw.data.workers.codes import STATES
from spatialmw.errors import InputError, did_you_mean, list_some
from spatialmw.impact.report import wording
from spatialmw.impact.steps.where import Area, find_areas, nearest_name
from spatialmw.places import called, split_state
from spatialmw.states import FIPS_OF_POSTAL, POSTAL_OF_FIPS, state_fips

NATION = {"us", "usa", "united states", "united states of america", "america", "nation", "national", "federal"}
DISTRICT = {"washington dc", "washington district of columbia"}
SURVEYED = {code: name for code, _, _, name in STATES if code < "60"}  # the CPS leaves out the territories
KINDS = ["county", "subdivision", "place"]


@dataclass(frozen=True)
class Place:
    name: str
    kind: str  # nation, state or one of KINDS
    code: str = ""
    parts: pd.DataFrame | None = None  # of a city or county: the areas that its blocks lie in

    def minimum(self, law: Law, day: date) -> float:
        """The lowest minimum wage in force anywhere in it."""
        lowest = float(law.at(self.code[:2] or law.state.places, day)["minimum"].min())
        if self.parts is None:
            return lowest
        areas = pd.concat(self.parts[[kind, f"{kind}_name"]].set_axis(["id", "name"], axis=1) for kind in KINDS)
        local, rates = law.local_at(day), pd.Series(lowest, self.parts.index)
        matches = match_localities(local, areas.dropna())
        for own in local.itertuples():
            inside = self.parts[KINDS].isin(matches.get((own.state, own.locality), [])).any(axis=1)
            rates[inside] = rates[inside].clip(lower=own.minimum)
        return float(rates.min())


def whole_place(typed: str) -> Place | None:
    """The nation or a state, which need no file to be found."""
    plain = " ".join(typed.casefold().replace(".", "").replace(",", " ").split())
    plain = plain.removeprefix("the ").removeprefix("state of ").removesuffix(" state")
    if plain in NATION:
        return Place("the United States", "nation")
    code = state_fips("dc" if plain in DISTRICT else plain)
    return Place(SURVEYED[code], "state", code) if code in SURVEYED else None


def state_of(typed: str, library: Library) -> str:
    """A city's or county's state, in lower-case postal letters. Unless it is typed, the name must fit only one."""
    name, state = split_state(typed)
    state = POSTAL_OF_FIPS.get(typed[:2] if typed.isdecimal() else state_fips(typed) or "", state)
    if FIPS_OF_POSTAL.get(state.lower()) in SURVEYED:
        return state.lower()
    if state:
        hint = did_you_mean(state.title(), SURVEYED.values())
        raise InputError(f"'{state}' is not one of the 50 states or DC.{hint} Write the place like 'Providence, RI'.")
    choices = []
    for own in FIPS_OF_POSTAL:
        if releases := [lodes for lodes in library.lodes_here(own) if library.held(lodes_files(lodes)[:1])]:
            choices += [(own.upper(), area.name) for area in _find(_areas(library, releases[0]), typed)]
    for file, width in ((agencies.PLACES_2025, 7), (agencies.COUNTIES_2025, 5), (agencies.COUNTIES_2010, 5)):
        if library.held([file.path]):
            columns = Column("id", "code", ("GEOID",), width=width), Column("name", "text")
            listed = read_table(file.under(library.folder), columns).frame[["id", "name"]]
            listed = listed[~listed["name"].str.endswith(" CDP") & listed["id"].str[:2].isin(SURVEYED)]
            for code, own in listed[called(typed, listed["name"], listed["id"].str[:2])].itertuples(index=False):
                choices.append((POSTAL_OF_FIPS[code[:2]], f"{own}, {POSTAL_OF_FIPS[code[:2]]}"))
    if len({state for state, _ in choices}) == 1:
        return choices[0][0].lower()
    if choices:
        names = dict.fromkeys(f"'{wording.place(own, with_state=True)}'" for _, own in choices)
        raise InputError(f"'{typed}' could be {list_some(names, 12)}. Add the state.")
    hint = did_you_mean(name.title(), SURVEYED.values())
    raise InputError(
        f"No place here is called '{typed}'.{hint} Give a city or county with its state: 'Providence, RI'."
    )


def local_place(typed: str, library: Library, lodes: Lodes) -> Place:
    areas = _areas(library, lodes)
    found = _find(areas, typed)
    if len(found) > 1:
        choices = list_some((f"{area.code} ({area.name})" for area in found), 12)
        raise InputError(f"'{typed}' could be {choices}. Ask again with one of those codes.")
    if not found:
        hint = nearest_name(areas, typed) or " Check the spelling."
        raise InputError(f"No city, town or county in {lodes.states[0].upper()} is called '{typed}'.{hint}")
    kind, code, name, rows = found[0]
    return Place(wording.place(name, with_state=True), kind, code, areas[rows])


def _find(areas: pd.DataFrame, typed: str) -> list[Area]:
    """With every town of the state at hand, a name that none has can safely mean the county."""
    name, state = split_state(typed)
    spellings = (typed, f"{name} County, {state}", f"{name} Parish, {state}")
    return next(filter(None, (find_areas(areas, own) for own in spellings)), [])


def _areas(library: Library, lodes: Lodes) -> pd.DataFrame:
    """A row for each piece that the state's counties, subdivisions and places cut each other into."""
    blocks = read_crosswalk(lodes.crosswalk(library.folder, lodes.states[0]), lodes.version).drop_duplicates(KINDS)
    state = (blocks["block"] // STATE_OF_BLOCK).astype(str).str.zfill(2)
    areas = blocks[[*KINDS, *(f"{kind}_name" for kind in KINDS)]].assign(state=state, state_name=state)
    return areas.mask(areas == "")[blocks["county"].str[:2] == state].reset_index(drop=True)
