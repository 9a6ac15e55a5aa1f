import json

import pandas as pd
import pytest
import yaml

from spatialmw.errors import InputError
from spatialmw.skills.settings import Coast
from spatialmw.skills.steps.coast import with_coast

DEGREE_KM = 111.195
PLACES = pd.DataFrame({"lat": [0.0, 0.0], "lon": [1.0, 4.5]})


def written(folder, kind, *shapes):
    features = [{"type": "Feature", "geometry": {"type": kind, "coordinates": shape}} for shape in shapes]
    (folder / "shore.json").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return "shore.json"


def degrees(folder, **coast):
    return list(with_coast(PLACES, Coast(**coast), folder)[0]["coast_km"] / DEGREE_KM)


def test_only_the_outer_edge_of_areas_is_shore_and_not_where_it_is_inland(tmp_path):
    halves = ([[[west, -9], [west + 4, -9], [west + 4, 9], [west, 9], [west, -9]]] for west in (0, 4))
    path = written(tmp_path, "Polygon", *halves)
    assert degrees(tmp_path, path=path) == pytest.approx([1, 3.5], abs=0.01)
    assert degrees(tmp_path, path=path, inland=[[-1, -10, 1, 10]]) == pytest.approx([7, 3.5], abs=0.01)
    with pytest.raises(InputError, match="no shore"):
        degrees(tmp_path, path=path, inland=[[-20, -20, 20, 20]])


def test_a_line_is_shore_between_its_points_too(tmp_path):
    path = written(tmp_path, "LineString", [[3, -5], [3, 5]])
    assert degrees(tmp_path, path=path) == pytest.approx([2, 1.5], abs=0.01)


@pytest.mark.parametrize("text", ["", "not shapes", "a,b\n1,2\n", None])
def test_a_file_without_shapes_in_degrees_is_refused(tmp_path, text):
    path = written(tmp_path, "LineString", [[3e5, 0], [3e5, 5e5]])
    if text is not None:
        (tmp_path / (path := "shore.csv")).write_text(text)
    with pytest.raises(InputError, match="no shapes in longitude"):
        degrees(tmp_path, path=path)


def test_the_american_shore_leaves_out_the_lakes_and_the_land_borders(root, real_data):
    coast = Coast(**yaml.safe_load((root / "config/us_skills.yaml").read_text())["skills"]["data"]["coast"])
    # San Francisco, San Diego, Miami, Portland (ME); then Chicago, Buffalo, El Paso, Laredo, Burlington, Grand Forks.
    lat = [37.77, 32.72, 25.77, 43.66, 41.88, 42.89, 31.76, 27.51, 44.48, 47.93]
    lon = [-122.42, -117.16, -80.19, -70.26, -87.63, -78.88, -106.49, -99.51, -73.21, -97.03]
    km = with_coast(pd.DataFrame({"lat": lat, "lon": lon}), coast, real_data)[0]["coast_km"]
    assert km[:4].max() < 20
    assert (km[4:] > [850, 380, 800, 150, 200, 1700]).all(), km
