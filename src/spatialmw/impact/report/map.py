"""The brief's map, as SVG shapes: states to be shaded, or smaller areas with a circle each. No values are set here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.data.boundaries import read_outlines
from spatialmw.impact.readers.areas import OUTSIDE
from spatialmw.impact.report import wording
from spatialmw.impact.steps.where import STATE_NAMES
from spatialmw.numerics.arrays import Floats
from spatialmw.report.geometry import REST, Geometry, place_labels, rings
from spatialmw.states import POSTAL_OF_FIPS

WIDTH, HEIGHT, NATION_HEIGHT = 640, 630, 470
RADIUS = 44  # of the largest circle under the proposal, at most
INKED = 0.05  # of the map, at most, is covered by circles
MOST_DRAWN = 250
KEPT_CLEAR = 25  # of the largest circles; a label may cover a smaller one
FEW_STATES = 8  # more are labelled by their postal codes
WIDEST_COUNTY = 150  # km from its middle
LETTER, LINE = 7.6, 16
# Alaska, Hawaii and Puerto Rico: left, top and size.
INSETS = {"02": (0, 335, 135), "15": (150, 390, 75), "72": (560, 425, 40)}


@dataclass(frozen=True)
class Map:
    kind: str  # circles, shades, or bars where nothing can be placed
    areas: pd.DataFrame  # the largest first, with x, y and path added
    height: int = HEIGHT
    radius: float = RADIUS
    land: str = ""
    state_lines: str = ""
    border: str = ""  # of the covered areas
    labels: list[dict[str, Any]] = field(default_factory=list)
    traced: bool = False


def lay_out(areas: pd.DataFrame, boundaries: Sequence[Path], footprint: pd.DataFrame | None, words: int) -> Map:
    """`areas` has id, name, geography, lat, lon, covered (a share) and weight. The labels take at most `words`."""
    import shapely

    states = bool((areas["geography"] == "state").all())
    areas = areas.sort_values("weight", ascending=False, kind="stable")
    areas = areas.assign(treated=areas["covered"] >= min(0.5, areas["covered"].max()))
    outlines = read_outlines(boundaries, {*areas["id"], *STATE_NAMES})
    outlines.index = outlines.index.astype(str)
    outlines = _by_state(outlines) if states else outlines
    known = areas["id"].isin(outlines.index) & areas["lat"].isna()
    middles = shapely.point_on_surface(outlines[areas["id"][known]].to_numpy())
    areas.loc[known, ["lon", "lat"]] = shapely.get_coordinates(middles)
    placed = areas[(areas["id"] != OUTSIDE) & (areas["treated"] | (areas["weight"] > 0))].dropna(subset=["lat", "lon"])
    if not placed["treated"].any():
        top = areas[areas["treated"] | (areas["weight"] > 0)].head(max(words // 4, 3))
        return Map("bars", top, 64 * len(top) + 20)

    shaded = states and placed["id"].isin(outlines.index).all()
    apart = placed["id"].isin(INSETS) & (shaded and len(placed) > 20)
    main, height = placed[~apart], NATION_HEIGHT if apart.any() else HEIGHT
    if not shaded:  # far homes would skew the projection, and cost time to trace
        rough = Geometry.of(main, weights=main["weight"].to_numpy(), aspect=WIDTH / height)
        middle, size = rough.frame.reshape(2, 2).mean(axis=0), np.diff(rough.frame.reshape(2, 2), axis=0)
        main = main[(abs(rough.points - middle) < size).all(axis=1)]
        centres = rough.project(shapely.get_coordinates(shapely.centroid(outlines.to_numpy())))
        outlines = outlines[(abs(centres - middle) < size + WIDEST_COUNTY).all(axis=1)]
    main, footprint = _hemmed_in(main, outlines, footprint)
    geometry = Geometry.of(main, outlines, footprint, main["weight"].to_numpy(), WIDTH / height, closely=True)
    west, _, east, north = geometry.frame
    view = shapely.box(-5, -5, WIDTH + 5, height + 5)

    def on_page(points: Floats) -> Floats:
        return np.asarray((points - (west, north)) * (1, -1) * WIDTH / (east - west))

    shapes = shapely.make_valid(shapely.transform(geometry.areas, on_page))
    x, y = on_page(geometry.points).T
    drawn = main.assign(x=x, y=y, shape=shapely.intersection(shapes, view), framed=geometry.framed)
    drawn = drawn[drawn["id"] != OUTSIDE]
    drawn = drawn[drawn["framed"] | (shapely.area(drawn["shape"].to_numpy()) > 0)].head(MOST_DRAWN)
    if apart.any():
        insets = placed[apart].assign(
            shape=[_inset(own, outlines) for _, own in placed[apart].groupby("id", sort=False)]
        )
        drawn = pd.concat([drawn, insets.assign(framed=False)]).sort_values("weight", ascending=False, kind="stable")

    around = outlines[(outlines.index.str.len() <= len("44007")) & ~outlines.index.isin(placed["id"][apart])]
    land = pd.Series(shapely.transform(around.to_numpy(), lambda at: on_page(geometry.project(at))), around.index)
    land = land[shapely.intersects(shapely.envelope(land.to_numpy()), view)].map(shapely.make_valid)
    sizes = drawn["weight"][drawn["framed"]] / (drawn["weight"].max() or 1)
    radius = min(RADIUS, (INKED * WIDTH * height / np.pi / max(sizes.sum(), 1)) ** 0.5)
    covered = drawn["shape"][drawn["covered"] > 0.5].dropna().to_numpy()
    border = shapely.union_all(shapely.buffer(covered, 1.5, quad_segs=1)).buffer(-1.5) if len(covered) else None
    return Map(
        "shades" if shaded else "circles",
        drawn.assign(path=_paths(drawn["shape"].to_numpy())).drop(columns="shape").reset_index(drop=True),
        height,
        radius,
        "".join(_paths(shapely.intersection(land.to_numpy(), view))),
        "" if shaded else "".join(_paths(shapely.intersection(_by_state(land).to_numpy(), view))),
        "" if apart.any() else _paths(np.array([border]))[0],
        _labels(drawn.reset_index(drop=True), shaded, height, radius, words),
        footprint is not None,
    )


def _hemmed_in(
    areas: pd.DataFrame, outlines: pd.Series, footprint: pd.DataFrame | None
) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """Traced areas would spread over the land of those left out, so one more area takes the blocks around them."""
    lacking = areas["id"][~areas["id"].str.removesuffix(REST).isin(outlines.index)]
    if footprint is None or not footprint["id"].isin(lacking).any():
        return areas, None
    own, degrees = footprint["id"].isin(areas["id"]), footprint[["lat", "lon"]]
    low, high = degrees[own].min(), degrees[own].max()
    near = (abs(degrees - (low + high) / 2) <= high - low).all(axis=1)
    around = areas[areas["treated"]].head(1).assign(id=OUTSIDE, treated=False, weight=0.0)
    return pd.concat([areas, around]), footprint.assign(id=footprint["id"].where(own, OUTSIDE))[near]


def _by_state(shapes: pd.Series) -> pd.Series:
    import shapely

    return shapes.groupby(shapes.index.str[:2]).agg(lambda own: shapely.union_all(own.to_numpy())).astype(object)


def _inset(state: pd.DataFrame, outlines: pd.Series) -> Any:
    import shapely

    left, top, size = INSETS[state["id"].iloc[0]]
    own = Geometry.of(state, outlines[state["id"]])
    west, _, east, north = own.frame
    return shapely.transform(
        own.areas[0], lambda at: (at - (west, north)) * (1, -1) * size / (east - west) + (left, top)
    )


def _paths(shapes: Any) -> list[str]:
    import shapely

    return [
        "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in ring[:-1]) + "Z" for ring in own)
        for own in rings(shapely.simplify(shapes, 0.4))
    ]


def _labels(drawn: pd.DataFrame, shaded: bool, height: int, radius: float, words: int) -> list[dict[str, Any]]:
    """The largest covered area, and then the largest of all. Each is a name over a number, tied to its point."""
    framed = drawn[drawn["framed"].astype(bool)]
    ranked = framed.loc[list(dict.fromkeys([*framed.index[framed["treated"]][:1], *framed.index[:KEPT_CLEAR]]))]
    chosen = ranked.head(words)
    abroad = ~chosen["id"].str[:2].isin(drawn["id"][drawn["treated"]].str[:2])
    names = [name if len(name) <= 26 else f"{name[:25]}…" for name in map(wording.place, chosen["name"], abroad)]
    if shaded and len(drawn) > FEW_STATES:
        names = [POSTAL_OF_FIPS.get(code, code) for code in chosen["id"]]
    sizes = np.zeros((len(ranked), 2))  # the other circles are there to be kept clear of
    sizes[: len(names)] = np.reshape([(LETTER * max(len(name), 4), 2 * LINE) for name in names], (-1, 2))
    points, radii = ranked[["x", "y"]].to_numpy(), radius * np.sqrt(ranked["weight"] / (drawn["weight"].max() or 1))
    clearances = np.where(shaded | (radii > 0.45 * RADIUS), 0, radii + 5)
    centres = place_labels(points, sizes, clearances, np.array([0, 0, WIDTH, height]))
    centres[shaded & (centres != points).any(axis=1)] = np.nan
    # The first keeps its place, whatever stands there.
    centres[:1] = np.where(np.isnan(centres[:1]) | (clearances[:1, None] == 0), points[:1], centres[:1])
    centres[1:][(abs(centres[1:] - centres[:1]) < (sizes[1:] + sizes[:1]) / 2).all(axis=1)] = np.nan
    labels = []
    for index, name, point, centre, size in zip(chosen.index, names, points, centres, sizes, strict=False):
        if not np.isnan(centre[0]) and (words := words - len(name.split()) - 1) >= 0:
            tie = np.round([point, point.clip(centre - 0.45 * size, centre + 0.45 * size)]).ravel().tolist()
            labels.append({"area": index, "name": name, "x": round(centre[0]), "y": round(centre[1]), "tie": tie})
    return labels
