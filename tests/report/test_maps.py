import io
import json
import shutil
import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.text import Text

import spatialmw
from spatialmw.commands.solve import load_scenario
from spatialmw.config.report import ReportSettings
from spatialmw.data.boundaries import find_boundaries, read_outlines
from spatialmw.report import fonts
from spatialmw.report.document import Figure
from spatialmw.report.figures import render
from spatialmw.report.geometry import Geometry, place_labels
from spatialmw.report.maps import draw_maps
from spatialmw.report.scale import Scale
from spatialmw.report.tracing import trace_areas

UNDRAWABLE = "\U00050000\U00050001"  # unassigned, so that no font has them
KM2 = 111.195**2  # of a square degree at the equator


def places(ids, lon, lat=0.5):
    return pd.DataFrame({"id": ids, "name": ids, "lon": lon, "lat": lat, "size": 1.0}).assign(
        treated=lambda frame: frame.index == 0
    )


def drawn(draw):
    """The texts of a figure, once it is shown to have no letter without a glyph."""
    canvases = []
    render(Figure("", "", lambda canvas: (canvases.append(canvas), draw(canvas))), {"png"}, False)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        canvases[0].savefig(io.BytesIO(), format="raw")
    return [text.get_text() for text in canvases[0].findobj(Text)]


def test_a_hamlet_does_not_set_the_scale_unless_nothing_else_changes():
    sizes = np.array([1, 500, 500, 500])
    scale = Scale.of(np.array([-90, -2, 1, np.nan]), sizes, centre=0)
    assert (scale.low, scale.high, scale.below, scale.above) == (-2, 2, True, False)
    assert scale.colours(np.array([-90, -2, 0])) == [scale.palette[index] for index in (0, 1, 3)]
    assert Scale.of(np.array([-90.0, 0, 0, 0]), sizes, centre=0).low == -90


def test_traced_areas_hold_their_own_points_and_tile_the_county():
    points = np.random.default_rng(0).uniform(0, 60, (6000, 2))
    owners = (np.hypot(*(points - 30).T) < 10) + 2 * (points[:, 0] > 50)
    areas = trace_areas(points, owners, np.ones(3, bool), [shapely.box(0, 0, 60, 60), shapely.box(60, 0, 90, 60)])
    assert shapely.contains_xy(areas[owners], *points.T).mean() > 0.998
    assert shapely.area(areas) == pytest.approx([3000 - 100 * np.pi, 100 * np.pi, 600], rel=0.03)
    assert shapely.area(areas).sum() == pytest.approx(3600)


def test_the_rest_of_a_county_is_its_outline_less_the_city_and_a_place_without_one_is_a_circle():
    outlines = pd.Series({"01001": shapely.box(0, 0, 1, 1), "0100100": shapely.box(0.4, 0.4, 0.6, 0.6)})
    geometry = Geometry.of(places(["0100100", "01001-rest", "01003"], [0.5, 0.5, 1.5]), outlines)
    assert shapely.area(geometry.areas[:2]) == pytest.approx([0.04 * KM2, 0.96 * KM2], rel=1e-3)
    assert shapely.contains_xy(geometry.areas[:2], *geometry.points[:2].T).all()
    assert geometry.circled.tolist() == [False, False, True]


def test_the_frame_holds_the_treated_and_what_changes_around_them():
    locations = places(list("abcd"), [0, 0.1, 0.2, 5])
    assert Geometry.of(locations, weights=np.array([99, 5, 5, 0.1])).framed.tolist() == [True, True, True, False]
    assert Geometry.of(locations, weights=np.array([99, 5, 5, 5])).framed.all()


def test_labels_stay_in_the_frame_and_off_each_other():
    points = np.random.default_rng(0).uniform(0, 10, (60, 2))
    centres = place_labels(points, np.tile([2.0, 1.0], (60, 1)), np.zeros(60), np.array([0, 0, 10, 10]))
    placed = centres[~np.isnan(centres[:, 0])]
    boxes = shapely.box(*(placed - [1, 0.5]).T, *(placed + np.array([1, 0.5])).T)
    assert len(boxes) > 15
    assert shapely.union_all(boxes).intersection(shapely.box(0, 0, 10, 10)).area == pytest.approx(2 * len(boxes))


@pytest.mark.parametrize("blocks", [0, 1, 3])
def test_a_map_names_places_by_id_where_no_font_has_the_name(blocks):
    locations = places(["01001", "01003"], [0, 1]).assign(name=[f"A {UNDRAWABLE}", "Київ, UA"])
    footprint = pd.concat([locations] * 3).head(2 * blocks)  # in a line, and in the same spots
    texts = drawn(partial(draw_maps, locations=locations, panels={"": np.array([1, np.nan])}, footprint=footprint))
    assert {"01001\n+1.00%", "Київ"} <= set(texts)


def test_any_figure_falls_back_on_an_installed_font_or_a_code_point():
    texts = drawn(lambda canvas: canvas.subplots().barh([f"A {UNDRAWABLE}", "B"], [1, 2]))
    assert "A [U+50000]" in texts
    letter = next((letter for letter in "東𝒜⌒" if fonts._family_with(letter) not in ("", fonts.FAMILY)), None)
    if letter is None:
        pytest.skip("no installed font adds to matplotlib's own")
    assert letter in drawn(lambda canvas: canvas.subplots().barh([letter], [1]))


def test_the_best_boundary_file_comes_first(tmp_path):
    names = ["cb_2020_44_place_500k", "cb_2018_us_county_500k", "cb_2023_us_county_20m", "tl_2024_44_tract"]
    for name in [*names, "cb_2018_us_state_20m", "mine"]:
        (tmp_path / f"{name}.zip").touch()
    assert [path.stem for path in find_boundaries(tmp_path)] == names
    assert read_outlines([tmp_path / f"{names[0]}.zip"], ["0644000"]).empty  # another state's is not opened
    assert ReportSettings(boundaries="mine.zip").under(tmp_path).boundaries == (tmp_path / "mine.zip",)


def test_real_outlines_have_rhode_islands_area(real_data):
    outlines = read_outlines(find_boundaries(real_data / "boundaries"), ["44007-rest", "4459000"])
    assert sorted(outlines.index) == ["44001", "44003", "44005", "44007", "44009"]
    area = Geometry.of(places(["44007"], -71.5, 41.8), outlines).areas[0].area
    assert area == pytest.approx(1129, rel=0.05)  # km² of Providence County, land and water


@pytest.mark.parametrize(
    ("name", "figure"), [("county_productivity", "commuting_map"), ("skills_technology", "population")]
)
def test_solve_draws_the_outlines_that_it_is_given(root, tmp_path, name, figure):
    shutil.copytree(root / "config/scenarios", tmp_path, dirs_exist_ok=True)
    config = tmp_path / f"{name}.yaml"
    spatialmw.solve(config).write(tmp_path / "circles")
    locations = pd.read_csv(load_scenario(config).files()["locations"].path, dtype={"id": str})
    boxes = shapely.box(locations["lon"] - 0.1, locations["lat"] - 0.1, locations["lon"] + 0.1, locations["lat"] + 0.1)
    features = [
        {"type": "Feature", "properties": {"GEOID": code}, "geometry": box.__geo_interface__}
        for code, box in zip(locations["id"], boxes, strict=True)
    ]
    (tmp_path / "own.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    config.write_text(config.read_text() + "\nreport: {boundaries: own.geojson}\n")
    spatialmw.solve(config).write(tmp_path / "outlines")
    assert len({(tmp_path / kind / f"figures/{figure}.png").read_bytes() for kind in ("circles", "outlines")}) == 2
