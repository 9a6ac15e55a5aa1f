"""The demo's economy as the agencies would publish it."""

import gzip
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.csv

from spatialmw.city.demo.geography import BLOCK_KM, CITY, CITY_NAME, DISTRICTS, STATES
from spatialmw.city.demo.layout import DEMO_ACS, DEMO_DISTRICTS, DEMO_INPUTS, DEMO_LODES, DEMO_PUMAS, DEMO_QWI
from spatialmw.city.demo.surveys import acs_records, puma_crosswalk, qwi_rows
from spatialmw.city.demo.world import MINIMUM_WAGES, REPLACEMENT_RATES, World, build_world
from spatialmw.city.model.allocation import Allocation
from spatialmw.config.demo import Demo
from spatialmw.data.storage import atomic_file, write_text

OUTSIDE_BLOCK = "940010001001000"  # in a state that the study does not cover
OUTSIDE_SHARE = 0.03
CREATED = "20200101"


def write_demo(folder: Path, settings: Demo) -> None:
    world = build_world(settings)
    write_text(folder / "README.txt", "Simulated by spatialmw. None of these files describes a real place.\n")
    _write_tables(folder, world)
    allocations = {year: world.equilibrium(year) for year in DEMO_LODES.years}
    for path, rows_of in ((DEMO_ACS, acs_records), (DEMO_QWI, qwi_rows)):
        _write(folder / path, _csv(pd.concat([rows_of(world, state, year) for year, state in allocations.items()])))
    _write(folder / DEMO_PUMAS, _csv(puma_crosswalk(world)))
    for year, allocation in allocations.items():
        flows = _sample_jobs(world, allocation, np.random.default_rng([settings.seed, year]))
        for state, postal in STATES.items():
            here = flows[flows["w_geocode"].str.startswith(state)]
            resident = here["h_geocode"].str.startswith(state)
            for part, rows in (("main", here[resident]), ("aux", here[~resident])):
                _write(DEMO_LODES.flows(folder, postal.lower(), part, year), _long_csv(rows))
        _write(folder / DEMO_INPUTS.laus_in(year).path, _laus(world, allocation, year))


def _csv(frame: pd.DataFrame, separator: str = ",") -> str:
    return str(frame.to_csv(index=False, sep=separator, lineterminator="\n"))


def _long_csv(frame: pd.DataFrame) -> str:
    """The same text for codes and counts, ten times as fast."""
    body = io.BytesIO()
    options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
    pyarrow.csv.write_csv(pyarrow.Table.from_pandas(frame, preserve_index=False), body, options)
    return f"{','.join(frame.columns)}\n{body.getvalue().decode()}"


def _write(path: Path, text: str) -> None:
    with atomic_file(path) as partial:
        partial.write_bytes(gzip.compress(text.encode(), 1, mtime=0) if path.suffix == ".gz" else text.encode())


def _sample_jobs(world: World, allocation: Allocation, rng: np.random.Generator) -> pd.DataFrame:
    """Draw each flow from a Poisson distribution, and each job's two blocks by their weights."""
    blocks, pairs = world.blocks, allocation.pairs
    group, pair = np.divmod(
        np.repeat(np.arange(allocation.employed.size), rng.poisson(allocation.employed).ravel()), len(pairs.cost)
    )
    ends = np.zeros((2, len(pair)), dtype=int)
    for index, location in enumerate(world.locations["id"]):
        own = blocks[blocks["location"] == location]
        for end, places in zip(ends, (pairs.workplace[pair], pairs.residence[pair]), strict=True):
            end[places == index] = rng.choice(own.index, (places == index).sum(), p=own["weight"])
    outsiders = rng.choice(len(pair), int(OUTSIDE_SHARE * len(pair)))
    work, group = np.append(ends[0], ends[0, outsiders]), np.append(group, group[outsiders])
    home = np.append(ends[1], np.full(len(outsiders), len(blocks)))

    cells, row = np.unique(work * (len(blocks) + 1) + home, return_inverse=True)
    codes = pd.array([*blocks["block"], OUTSIDE_BLOCK], dtype="string")
    flows = pd.DataFrame(
        {"w_geocode": codes[cells // len(codes)], "h_geocode": codes[cells % len(codes)], "S000": np.bincount(row)}
    )
    for prefix, kind in (("SA", rng.integers(3, size=len(row))), ("SE", group), ("SI", rng.integers(3, size=len(row)))):
        for index in range(3):
            flows[f"{prefix}0{index + 1}"] = np.bincount(row[kind == index], minlength=len(cells))
    return flows.assign(createdate=CREATED)


def _laus(world: World, allocation: Allocation, year: int) -> str:
    counts = {
        name: allocation.pairs.by_residence(getattr(allocation, name)).sum(axis=0)
        for name in ("employed", "unemployed")
    }
    counties = pd.DataFrame(counts).groupby(world.locations["county"]).sum().round().astype(int)
    names = world.blocks.groupby("county")["county_name"].first()
    lines = [f"{'':31}Labor Force Data by County, {year} Annual Averages (simulated)", ""]
    for county, employed, unemployed in counties.itertuples():
        force = employed + unemployed
        lines.append(
            f"CN{county}00000000   {county[:2]}     {county[2:]}   {names[county]:<50}{year}"
            f"{force:>14,}{employed:>13,}{unemployed:>11,}{100 * unemployed / force:>9.1f}"
        )
    return "\n".join([*lines, "", "SOURCE:  simulated by spatialmw", ""])


def _write_tables(folder: Path, world: World) -> None:
    blocks, inputs = world.blocks, DEMO_INPUTS
    crosswalk = pd.DataFrame(
        {
            "tabblk2010": blocks["block"],
            "st": blocks["state"],
            "stusps": blocks["postal"],
            "cty": blocks["county"],
            "ctyname": blocks["county_name"],
            "trct": blocks["tract"],
            "trctname": blocks["quarter"] + " (" + blocks["county_name"] + ")",
            "stplc": np.where(blocks["in_city"], CITY, "9999999"),
            "stplcname": np.where(blocks["in_city"], CITY_NAME, ""),
            "ctycsub": blocks["county"] + blocks["quarter"] + "0000",
            "ctycsubname": "Township " + blocks["quarter"] + " (" + blocks["county_name"] + ")",
            "blklatdd": blocks["lat"].round(7),
            "blklondd": blocks["lon"].round(7),
            "createdate": CREATED,
        }
    )
    for postal, rows in crosswalk.groupby("stusps"):
        _write(DEMO_LODES.crosswalk(folder, postal.lower()), _csv(rows))

    gazetteer = blocks.groupby("county").agg(
        ALAND=("block", "size"), INTPTLAT=("lat", "mean"), INTPTLONG=("lon", "mean")
    )
    gazetteer["ALAND"] *= round(1e6 * BLOCK_KM**2)
    _write(folder / inputs.land_area[0].path, _csv(gazetteer.round(6).reset_index(names="GEOID"), "\t"))
    _write(folder / inputs.commuting_zones.path, _csv(pd.DataFrame({"county": gazetteer.index, "zone": 1})))
    _write(folder / DEMO_DISTRICTS, _csv(pd.DataFrame({"county": gazetteer.index, "zone": DISTRICTS})))

    years = DEMO_LODES.years
    changes = [
        (state, year, 1, 1, rate)
        for state, rates in MINIMUM_WAGES.items()
        for year, rate in zip(years, rates, strict=True)
    ]
    _write(
        folder / inputs.state_minimum_wage[0].path,
        _csv(pd.DataFrame(changes, columns=["statefips", "year", "month", "day", "mw"])),
    )
    _write(folder / inputs.federal_minimum_wage.path, "year,month,day,Fed_mw\n2009,7,24,7.25\n")
    rates = [(year, STATES[state], rate) for state, rate in REPLACEMENT_RATES.items() for year in years]
    _write(
        folder / inputs.replacement_rates[0].path,
        _csv(pd.DataFrame(rates, columns=["Year", "State", "Replacement Ratio 1"])),
    )
