"""The simulated nation in the agencies' formats, with sampling noise and business trips, and its true answers."""

import json
from math import inf
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.commuting.demo.nation import CELL, CENTRE, COMMUTING_DECAY, simulate_nation
from spatialmw.commuting.model.economy import Economy, build_economy
from spatialmw.commuting.model.solve import solve_changes
from spatialmw.commuting.model.sweep import sweep
from spatialmw.commuting.model.trade import distances
from spatialmw.commuting.settings import DEMO_STATES, Parameters, Shock, Sources
from spatialmw.config.files import TableFile
from spatialmw.data.storage import write_csv, write_json, write_text

SIDE = 12
SURVEYED = 0.8  # workers per job
BUSINESS_TRIPS = 0.01  # of all journeys


def write_nation(sources: Sources, seed: int, truth: Path) -> None:
    flows, locations = simulate_nation(SIDE, seed, sources.parameters)
    economy, random = build_economy(flows, locations, sources.parameters), np.random.default_rng(seed + 1)
    ids, inputs = locations["id"], sources.inputs
    row, column = np.divmod(np.arange(len(ids)), SIDE)
    area = ids.str[:2] + pd.Series(100 + row // 2 * SIDE + column // 3).astype(str)
    state = "State" + ids.str[:2].map({code: postal for postal, code in DEMO_STATES.items()})

    def noise(spread: float, count: int) -> np.ndarray:
        return random.lognormal(0, spread, count)

    def shipments(label: pd.Series) -> pd.DataFrame:
        """Millions of dollars, [buyer, seller]."""
        inside = pd.get_dummies(label, dtype=float)
        return inside.T @ (economy.trade * economy.spending[:, None]) @ inside / 1e6

    def write(file: TableFile | None, frame: pd.DataFrame) -> None:
        if file:
            write_csv(file.path, frame)

    for file, code in zip(sources.profiles(), DEMO_STATES.values(), strict=True):
        write(file, _profile(economy, ids.str.startswith(code), state, sources.year))
    write(inputs.flows, _survey(economy, random))
    gazetteer = {"GEOID": ids, "ALAND": (1e6 * locations["land_area"]).round()}
    gazetteer |= {"INTPTLAT": locations["lat"], "INTPTLONG": locations["lon"]}
    write_text(inputs.gazetteer.path, pd.DataFrame(gazetteer).to_csv(sep="\t", index=False))
    write_text(inputs.boundaries.path, _squares(locations))
    write(inputs.commuting_zones, pd.DataFrame({"FIPS": ids, "commuting_zone": 1 + row // 2 * SIDE + column // 2}))
    write(inputs.county_areas, pd.DataFrame({"cfs_area": area, "fips": ids}))
    value = shipments(area).rename_axis(index="dest_cfs_code", columns="orig_cfs_code").stack()
    write(
        inputs.area_shipments,
        (value * noise(0.3, len(value))).round(1).reset_index(name="truck").assign(rail=0, water=0, air=0),
    )
    by_state = shipments(state).round(1).add_prefix("trade").rename_axis("importer").reset_index()
    write(inputs.state_shipments, by_state.assign(year=sources.shipments_year))
    facts = {"fips": ids, "population": 2 * economy.residents}
    facts["house_value"] = 100 * np.sqrt(economy.spending / economy.places.land) * noise(0.2, len(ids))
    facts["manufacturing_jobs"] = economy.jobs * random.beta(3, 24, len(ids))
    write(inputs.house_values, pd.DataFrame(facts).round())
    write_json(truth, _truth(economy, sources.parameters))


def _profile(economy: Economy, inside: pd.Series, state: pd.Series, year: int) -> pd.DataFrame:
    frames = []
    for line, values in ((180, economy.wage_bill / 1000), (240, economy.jobs)):
        rows = pd.DataFrame({"GeoFIPS": economy.places.ids, "GeoName": economy.places.names, year: values.round()})[
            inside
        ]
        total = (rows["GeoFIPS"].iloc[0][:2] + "000", state[inside].iloc[0], rows[year].sum())
        frames.append(pd.concat([pd.DataFrame([total], columns=rows.columns), rows]).assign(LineCode=line))
    return pd.concat(frames)


def _survey(economy: Economy, random: np.random.Generator) -> pd.DataFrame:
    km = distances(economy.places)
    trips = np.outer(economy.residents, economy.jobs) / np.sqrt(np.where(km > 0, km, np.inf))
    trips *= BUSINESS_TRIPS * economy.jobs.sum() / trips.sum()
    counts = random.poisson(SURVEYED * (economy.flows.toarray() + trips))
    home, work = (pd.Series(economy.places.ids).iloc[end].reset_index(drop=True) for end in counts.nonzero())
    codes = {"h_state_fips": home.str[:2], "h_county_fips": home.str[2:]}
    codes |= {"w_state_fips": "0" + work.str[:2], "w_county_fips": work.str[2:]}
    return pd.DataFrame(codes).assign(flow=counts[counts > 0])


def _squares(locations: pd.DataFrame) -> str:
    cell = np.array(CELL[::-1])
    ring = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    corners = np.floor((locations[["lon", "lat"]].to_numpy() - CENTRE[::-1]) / cell)
    features = [
        {
            "type": "Feature",
            "properties": {"GEOID": code},
            "geometry": {"type": "Polygon", "coordinates": [((corner + ring) * cell + CENTRE[::-1]).round(4).tolist()]},
        }
        for code, corner in zip(locations["id"], corners, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def _truth(economy: Economy, parameters: Parameters) -> dict[str, float]:
    shocks = {
        "no_commuting": Shock(variable="commuting_cost", percent=inf),
        "commuting_10": Shock(variable="commuting_cost", percent=-10),
        "trade": Shock(variable="trade_cost", percent=-20),
    }
    return {
        "commuting_log_km": -COMMUTING_DECAY,
        "goods_log_km": -parameters.distance_elasticity,
        "epsilon_log_wage": parameters.epsilon,
        "employment_mean": float(sweep(economy, parameters).tidy()["employment"].mean()),
    } | {name: 100 * (solve_changes(economy, parameters, [shock]).welfare - 1) for name, shock in shocks.items()}
