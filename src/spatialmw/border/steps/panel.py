"""From aggregated flows, wage laws and controls to the estimation sample in every band."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.border.model.events import REACH
from spatialmw.border.model.panel import DIVISION_OF_STATE, ENDS, with_states
from spatialmw.border.model.sample import select_sample
from spatialmw.border.settings import BorderInputs, Rules, Sample
from spatialmw.border.steps.bands import COUNTS, Bands
from spatialmw.border.steps.controls import join_controls, names_of, read_controls
from spatialmw.border.steps.wages import WageLaws
from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.config.lodes import job_type_note
from spatialmw.data.storage import labelled, read_json, read_parquet, write_json, write_parquet
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note, notes_from_records, notes_to_records
from spatialmw.states import FIPS_OF_POSTAL

TABLE_NAMES = ("panel", "other_bands", "wages", "attrition", "crossings")


class PanelSettings(Settings):
    sample: Sample
    inputs: BorderInputs
    localities: dict[str, tuple[str, ...]]
    laus: list[TableFile]
    flows: list[Path]
    simulated: bool


@dataclass(frozen=True)
class BorderSample:
    panel: pd.DataFrame  # the main band's pair-years
    other_bands: pd.DataFrame  # the same for the others, with `band`
    wages: pd.DataFrame
    attrition: pd.DataFrame
    crossings: pd.DataFrame  # commuters by band, year and pair of states, before the sample rules
    facts: dict[str, Any]

    def store(self, folder: Path) -> None:
        for name in TABLE_NAMES:
            write_parquet(folder / f"{name}.parquet", labelled(getattr(self, name), self.facts["simulated"]))
        write_json(folder / "sample.json", self.facts)

    @classmethod
    def load(cls, folder: Path) -> "BorderSample":
        tables = {name: read_parquet(folder / f"{name}.parquet") for name in TABLE_NAMES}
        tables = {name: table.drop(columns="data", errors="ignore") for name, table in tables.items()}
        return cls(**tables, facts=read_json(folder / "sample.json"))


def build_sample(settings: PanelSettings, geography: Mapping[str, Any]) -> BorderSample:
    sample, years = settings.sample, settings.sample.lodes.years
    bands, unpublished, notes = _read_bands(settings, geography)
    flows = {band: with_states(bands.flows(band)) for band in sample.bands}
    states = sorted({state for frame in flows.values() for end in ENDS for state in frame[f"{end}_state"].unique()})
    if not flows[sample.band_km]["crosses"].any():
        raise InputError(
            "The files hold no commuter between two adjacent states within the band. List the states on both sides "
            "of a border in lodes.states, with years that they published, or widen band_km."
        )
    laws = WageLaws.read(settings.inputs)
    wages, wage_notes = laws.yearly(states, years, REACH)
    local, local_notes = laws.higher_counties(states, years, settings.localities, geography["places"])
    counties = {county for frame in flows.values() for end in ENDS for county in frame[end].unique()}
    controls, control_notes = read_controls(sample.controls, settings.laus, counties)

    main = select_sample(flows[sample.band_km], sample, unpublished, local, years)
    panel, lacking = join_controls(_with_wages(main.panel, wages), controls)
    if "main" in sample.parts:
        for kind, name in (("jobs", "job_share"), ("residents", "resident_share")):
            panel = _joined(panel, bands.low_wage_shares(kind), name, "")
    rules = Rules(least_commuters=main.least_commuters, missing_years=sample.missing_years)
    others = [panel.iloc[:0].assign(band="")]
    for band in sample.bands[1:]:
        rows = select_sample(flows[band], rules, unpublished, local, years).panel
        others.append(join_controls(_with_wages(rows, wages), controls)[0].assign(band=str(band)))

    attrition = pd.concat([bands.attrition(), main.attrition], ignore_index=True)
    read, kept = map(int, attrition["jobs"].iloc[[0, -1]])
    notes.append(Note("read", job_type_note(sample.lodes.version, sample.lodes.job_type).text, read, "jobs"))
    notes.append(Note("dropped", "Outside the sample, by the rules in the table above.", read - kept, "jobs"))
    notes += [*notes_from_records(geography["notes"]), *wage_notes, *local_notes, *control_notes, *lacking]
    if unknown := sorted(set(states) - set(DIVISION_OF_STATE)):
        notes.append(Note("assumed", f"States {list_some(unknown, 60)} are in no census division and form their own."))
    postal = {code: name.upper() for name, code in (FIPS_OF_POSTAL | geography["states"]).items()}
    facts = {
        "simulated": settings.simulated,
        "bands": list(map(str, sample.bands)),
        "years": years,
        "own_state_flows": "main" in sample.parts,
        "controls": names_of(controls),
        "postal": {state: postal.get(state, state) for state in states},
        "unpublished": unpublished,
        "notes": notes_to_records(notes),
    }
    return BorderSample(panel, pd.concat(others, ignore_index=True), wages, attrition, _crossings(flows.items()), facts)


def _read_bands(
    settings: PanelSettings, geography: Mapping[str, Any]
) -> tuple[Bands, dict[str, list[int]], list[Note]]:
    """A state's year is unpublished if the config says so, or if one of its files holds only a header."""
    sample, notes = settings.sample, []
    bands, postal = Bands(sample.bands, geography), {code: name for name, code in geography["states"].items()}
    unpublished = {state: list(sample.lodes.years) for state in postal}
    for path in settings.flows:
        for number, sums in read_parquet(path).groupby("state"):
            state, parts = f"{number:02d}", sums.groupby("year")["part"].nunique()
            unpublished[state] = [year for year in sample.lodes.years if parts.get(year, 0) < len(sample.parts)]
            bands.add(state, sums, unpublished[state])
    for state, missing in unpublished.items():
        listed = set(sample.unpublished.get(postal[state], ()))
        for kind, how, chosen in (
            ("dropped", "is listed as unpublished", listed.intersection(missing)),
            ("warning", "has a file with no rows", set(missing) - listed),
        ):
            if chosen:
                text = f"{postal[state].upper()} {how} in {list_some(sorted(chosen), 30)}: skipped, not read as zero."
                notes.append(Note(kind, text, len(chosen), "state-years"))  # type: ignore[arg-type]
    if all(len(missing) == len(sample.lodes.years) for missing in unpublished.values()):
        raise InputError("Every state and year of the sample is unpublished or empty. Choose other years.")
    return bands, {state: missing for state, missing in unpublished.items() if missing}, notes


def _with_wages(panel: pd.DataFrame, wages: pd.DataFrame) -> pd.DataFrame:
    return _joined(panel, wages.set_index(["state", "year"])["minimum_wage"], "minimum", "_state")


def _joined(panel: pd.DataFrame, values: pd.Series, name: str, area: str) -> pd.DataFrame:
    keys = {end: pd.MultiIndex.from_frame(panel[[end + area, "year"]]) for end in ENDS}
    return panel.assign(**{f"{end}_{name}": values.reindex(key).to_numpy() for end, key in keys.items()})


def _crossings(flows: Iterable[tuple[object, pd.DataFrame]]) -> pd.DataFrame:
    crossing = pd.concat(frame[frame["crosses"]].assign(band=str(band)) for band, frame in flows)
    return crossing.groupby(["band", "year", "residence_state", "workplace_state"], as_index=False)[COUNTS].sum()
