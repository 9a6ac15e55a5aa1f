import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.figure import Figure

from spatialmw.report.choropleth import Atlas, draw_choropleths

BOXES = {"12001": (-82, 26, -81, 27), "53001": (-120, 47, -119, 48), "02016": (179, 52, 180, 53)}
BOXES["02013"] = (-180, 52, -179, 53)
ATLAS = Atlas.of(pd.Series({code: shapely.box(*box) for code, box in BOXES.items()}))


def test_areas_are_true_and_alaska_stays_in_one_piece():
    florida, washington, west, east = (shapely.Polygon(outline.vertices) for outline in ATLAS.counties)
    for polygon, lat in ((florida, 26), (washington, 47)):
        on_sphere = np.radians(1) * (np.sin(np.radians(lat + 1)) - np.sin(np.radians(lat)))
        assert polygon.area == pytest.approx(on_sphere, rel=1e-3)
    assert west.distance(east) < 1e-9


def test_values_find_their_county_and_the_rest_are_masked():
    canvas = Figure()
    draw_choropleths(canvas, ATLAS, {"Jobs": pd.Series({"53001": -2.0, "12001": 1.0, "99999": 50.0})}, centre=0)
    fills = canvas.axes[0].collections[0]
    assert fills.get_array().tolist() == [1.0, -2.0, None, None]
    assert fills.get_clim() == (-2, 2)
