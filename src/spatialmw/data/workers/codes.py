"""Code lists that several US sources share, and recoding by ranges."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from spatialmw.data.workers.cells import plain_key
from spatialmw.numerics.arrays import Floats

# FIPS code, postal code, 1960 Census code, name
_STATES = """
01 AL 63 Alabama, 02 AK 94 Alaska, 04 AZ 86 Arizona, 05 AR 71 Arkansas, 06 CA 93 California, 08 CO 84 Colorado,
09 CT 16 Connecticut, 10 DE 51 Delaware, 11 DC 53 District of Columbia, 12 FL 59 Florida, 13 GA 58 Georgia,
15 HI 95 Hawaii, 16 ID 82 Idaho, 17 IL 33 Illinois, 18 IN 32 Indiana, 19 IA 42 Iowa, 20 KS 47 Kansas,
21 KY 61 Kentucky, 22 LA 72 Louisiana, 23 ME 11 Maine, 24 MD 52 Maryland, 25 MA 14 Massachusetts, 26 MI 34 Michigan,
27 MN 41 Minnesota, 28 MS 64 Mississippi, 29 MO 43 Missouri, 30 MT 81 Montana, 31 NE 46 Nebraska, 32 NV 88 Nevada,
33 NH 12 New Hampshire, 34 NJ 22 New Jersey, 35 NM 85 New Mexico, 36 NY 21 New York, 37 NC 56 North Carolina,
38 ND 44 North Dakota, 39 OH 31 Ohio, 40 OK 73 Oklahoma, 41 OR 92 Oregon, 42 PA 23 Pennsylvania,
44 RI 15 Rhode Island, 45 SC 57 South Carolina, 46 SD 45 South Dakota, 47 TN 62 Tennessee, 48 TX 74 Texas,
49 UT 87 Utah, 50 VT 13 Vermont, 51 VA 54 Virginia, 53 WA 91 Washington, 54 WV 55 West Virginia, 55 WI 35 Wisconsin,
56 WY 83 Wyoming, 72 PR 0 Puerto Rico
"""
STATES = [entry.split(maxsplit=3) for entry in _STATES.strip().split(",")]
FIPS = {plain_key(key): fips for fips, postal, _, name in STATES for key in (fips, str(int(fips)), postal, name)}
FIPS_OF_CENSUS_CODE = {census: fips for fips, _, census, _ in STATES[:-1]}

# The first Census industry code (2003 on) of each NAICS sector. The armed forces count as public administration.
SECTORS = {
    **{170: "11", 370: "21", 570: "22", 770: "23", 1070: "31", 4070: "42", 4670: "44", 6070: "48", 6470: "51"},
    **{6870: "52", 7070: "53", 7270: "54", 7570: "55", 7580: "56", 7860: "61", 7970: "62", 8560: "71", 8660: "72"},
    **{8770: "81", 9370: "92", 9900: None},
}
_JOINED_SECTORS = {"32": "31", "33": "31", "3M": "31", "45": "44", "4M": "44", "49": "48"}

# Census codes from 2003 on. As in EPI's reports, bartenders, waiters, gaming, hair and nail
# workers are tipped anywhere; other food servers and dining room attendants only in the industries here,
# which are keyed by NAICS code.
RESTAURANTS = 8680
TIPPED_ANYWHERE = (4040, 4110, 4400, 4500, 4510, 4520, 4521, 4522, 4525)
TIPPED_IN_SOME_INDUSTRIES = (4120, 4130)
TIPPING_INDUSTRIES = {
    **{"71395": 8580, "713": 8590, "7211": 8660, "7212": 8670, "722": RESTAURANTS, "7224": 8690},
    **{"812111": 8970, "812112": 8980, "812113": 8990, "8129": 9090},
}

# What the agencies write for "no value", under headers that no other table is likely to have.
MISSING_CODES: dict[str, tuple[float, ...]] = {
    **dict.fromkeys(("hourwage", "hourwage2"), (999.99,)),
    **dict.fromkeys(("uhrsworkorg", "uhrswork1", "uhrswork2", "uhrsworkt", "uhrsworkly"), (997, 998, 999)),
    **dict.fromkeys(("ahrsworkt", "ahrswork1", "ind1990", "occ1990"), (999,)),
    **dict.fromkeys(("puma00", "puma10", "puma20"), (-9,)),
    **dict.fromkeys(("met2013", "met2023", "countyfip", "cbsafips", "msafips", "pwpuma00"), (0,)),
    **dict.fromkeys(
        ("incwage", "inclongj", "oincwage"), (999_998, 999_999, 9_999_998, 9_999_999, 99_999_998, 99_999_999)
    ),
    **dict.fromkeys(("inctot", "incearn"), (9_999_998, 9_999_999, 99_999_998, 99_999_999, 999_999_998, 999_999_999)),
    **{"earnweek": (9999.99,), "earnweek2": (9999.99, 999_999.99), "statefip": (99,), "pwstate2": (0, 99)},
    **{"metfips": (99_998, 99_999), "metarea": (0, 9997, 9998, 9999), "wagp": (-1,), "pernp": (-10_001,)},
    **{"uhourse": (-4, -1), "earnwke": (-1,), "earnhre": (-1,), "qtdhoracontr": (99,)},
}


def census_industry(cell: str) -> str | None:
    """A Census code; or, for a label that ends with its NAICS code, one in the same sector."""
    if cell.isdecimal():
        return cell
    if not (naics := re.search(r"\([^()\d]*(\d\d+)[^()]*\)$", cell)) or not (sector := naics_sector(naics[1])):
        return None
    return str(TIPPING_INDUSTRIES.get(naics[1]) or next(code for code in SECTORS if SECTORS[code] == sector))


def state_fips(cell: str) -> str:
    return FIPS[plain_key(cell)]


def naics_sector(code: str) -> str | None:
    sector = _JOINED_SECTORS.get(code[:2], code[:2])
    return sector if sector in SECTORS.values() else None


def steps(codes: Floats, starts: Mapping[int, float]) -> Floats:
    """Each value holds from its key up to the next key. NaN stays, as does anything below the first key."""
    return np.array([np.nan, *starts.values()])[_step(codes, starts)]


def named_steps(codes: Floats, starts: Mapping[int, str | None]) -> pd.Series:
    return pd.Series(pd.array([None, *starts.values()], dtype="str").take(_step(codes, starts)))


def _step(codes: Floats, starts: Mapping[int, object]) -> np.ndarray:
    return np.where(np.isnan(codes), 0, np.searchsorted(list(starts), codes, side="right"))


def within(values: Floats, above: float, below: float = np.inf) -> Floats:
    """NaN outside the open interval, which is where the sources keep their missing codes."""
    return np.where((values > above) & (values < below), values, np.nan)


def first_known(*columns: Floats) -> Floats:
    known = columns[0]
    for column in columns[1:]:
        known = np.where(np.isnan(known), column, known)
    return known
