"""Utah's towns, 2002-2023, as the model's tables."""

import pandas as pd

BANDS = {"SE01": "low", "SE02": "mid", "SE03": "high"}


def read_utah(folder):
    """Flows by year among the places that have a point, and those places."""
    points = pd.read_csv(folder / "ut_city_points.csv", dtype={"place_fips": str}).rename(columns={"place_fips": "id"})
    locations = points.dropna(subset="lat").drop_duplicates("name")[["id", "name", "lat", "lon"]]
    ids, wide = locations.set_index("name")["id"], pd.read_parquet(folder / "ut_city_od_2002_2023.parquet")
    keys = [
        wide["year"],
        wide["home_name"].map(ids).rename("residence"),
        wide["work_name"].map(ids).rename("workplace"),
    ]
    sums = wide[list(BANDS)].rename(columns=BANDS).groupby(keys).sum().rename_axis(columns="group")
    return sums.stack().rename("workers").reset_index().query("workers > 0"), locations


def totals_of(flows):
    """id, group, jobs, residents."""
    ends = {"jobs": "workplace", "residents": "residence"}
    sums = {name: flows.groupby([flows[end].rename("id"), "group"])["workers"].sum() for name, end in ends.items()}
    return pd.DataFrame(sums).fillna(0).reset_index()
