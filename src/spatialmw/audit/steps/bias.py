"""Every design by band, control group and world, and its bias split by source."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace

import numpy as np
import pandas as pd

from spatialmw.audit.settings import Rise
from spatialmw.audit.steps.designs import DESIGNS, USE_BOTH_SIDES, Comparison
from spatialmw.audit.steps.worlds import WORLDS, Worlds, km_to_border, simulate_worlds
from spatialmw.border.settings import Band
from spatialmw.city.model.economy import Economy
from spatialmw.city.settings.parameters import Parameters
from spatialmw.config.solver import Solver
from spatialmw.errors import NotIdentifiedError, list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats

KEYS = ["design", "band_km", "controls"]


@dataclass(frozen=True)
class Audit:
    estimates: pd.DataFrame  # a row for each design, band, control group and world
    locations: pd.DataFrame
    notes: tuple[Note, ...]

    def tidy(self) -> pd.DataFrame:
        """The linked world's rows, where bias = cut_off + migration + commuting."""
        by_world = {world: self.estimates[self.estimates["world"] == world].set_index(KEYS) for world in WORLDS}
        linked, migration, cut_off = (by_world[world]["bias"] for world in WORLDS)
        parts = {"cut_off": cut_off, "migration": migration - cut_off, "commuting": linked - migration}
        return by_world["linked"].drop(columns="world").assign(**parts).reset_index()


def audit_designs(
    economy: Economy,
    parameters: Parameters,
    rise: Rise,
    blocks: pd.DataFrame | None = None,
    solver: Solver | None = None,
) -> Audit:
    """`blocks`, with location, lat and lon, trace the border more closely than the locations' centres do."""
    worlds = simulate_worlds(economy, parameters, rise, solver)
    km = km_to_border(worlds.places, worlds.treated, blocks)
    rows: list[dict[str, object]] = []
    skipped: dict[str, list[str]] = {}
    for name, design in DESIGNS.items():
        for band, controls, comparison in _comparisons(worlds, km, rise, name in USE_BOTH_SIDES):
            try:
                # With both sides the comparison includes flows out of the treated side, which cannot be cut off.
                found = {world: design(worlds, world, comparison) for world in WORLDS[: 1 if controls == "both" else 3]}
                if any(np.isnan(finding.estimate) for finding in found.values()):
                    raise NotIdentifiedError("the effects absorb the rise")
            except NotIdentifiedError as error:
                skipped.setdefault(str(error), []).append(f"{name} (band {band}, {controls})")
                continue
            keys = dict(zip(KEYS, (name, str(band), controls), strict=True))
            for world, finding in found.items():
                rows.append({**keys, "world": world, **asdict(finding), "bias": finding.estimate - finding.truth})
    if not rows:
        least = max(km[worlds.treated].min(), km[~worlds.treated].min())
        raise NotIdentifiedError(
            f"No design can be estimated. A band needs {np.ceil(least):.0f} km to hold a location on each side. "
            "Widen `bands`, or use a zone of finer locations."
        )
    notes = [
        Note("dropped", f"Not estimated, since {reason}: {list_some(cells)}.", len(cells), "regressions")
        for reason, cells in skipped.items()
    ]
    locations = {"id": worlds.places.ids, "name": worlds.places.names, "treated": worlds.treated, "km_to_border": km}
    return Audit(pd.DataFrame(rows), pd.DataFrame(locations), (*_left_out(worlds, rise), *notes))


def _comparisons(worlds: Worlds, km: Floats, rise: Rise, both_sides: bool) -> Iterator[tuple[Band, str, Comparison]]:
    for band in sorted(set(rise.bands), key=_width):
        inside = km <= _width(band)
        near = Comparison(inside, inside & ~worlds.treated, rise.least_commuters)
        yield band, "near", near
        if band != "none":
            yield band, "far", replace(near, controls=~inside & ~worlds.treated)
        if both_sides:
            yield band, "both", replace(near, both_sides=True)


def _width(band: Band) -> float:
    return np.inf if band == "none" else band


def _left_out(worlds: Worlds, rise: Rise) -> Iterator[Note]:
    low = worlds.employed["linked"][0, 0]
    if small := low[low < rise.least_commuters].sum():
        text = (
            f"The border designs leave out flows of fewer than {rise.least_commuters:g} low-wage commuters, "
            f"which hold {small / low.sum():.1%} of low-wage jobs."
        )
        yield Note("dropped", text, float(small), "jobs")
    for end in ("workplace", "residence"):
        if empty := int((worlds.by_place(low[None], end) == 0).sum()):
            text = f"Locations that are no low-wage worker's {end} are left out of the pairs by {end}."
            yield Note("dropped", text, empty, "locations")
