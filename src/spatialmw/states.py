"""The postal and FIPS codes of the states, the District of Columbia and the two territories in LODES."""

import re

_CODES = """
al01 ak02 az04 ar05 ca06 co08 ct09 de10 dc11 fl12 ga13 hi15 id16 il17 in18 ia19 ks20 ky21 la22 me23 md24 ma25 mi26 mn27
ms28 mo29 mt30 ne31 nv32 nh33 nj34 nm35 ny36 nc37 nd38 oh39 ok40 or41 pa42 ri44 sc45 sd46 tn47 tx48 ut49 vt50 va51 wa53
wv54 wi55 wy56 pr72 vi78
"""
FIPS_OF_POSTAL: dict[str, str] = dict(re.findall(r"([a-z]{2})(\d\d)", _CODES))
POSTAL_OF_FIPS = {fips: postal.upper() for postal, fips in FIPS_OF_POSTAL.items()}

_NAMES = """Alabama,Alaska,Arizona,Arkansas,California,Colorado,Connecticut,Delaware,District of Columbia,Florida,
Georgia,Hawaii,Idaho,Illinois,Indiana,Iowa,Kansas,Kentucky,Louisiana,Maine,Maryland,Massachusetts,Michigan,Minnesota,
Mississippi,Missouri,Montana,Nebraska,Nevada,New Hampshire,New Jersey,New Mexico,New York,North Carolina,North Dakota,
Ohio,Oklahoma,Oregon,Pennsylvania,Rhode Island,South Carolina,South Dakota,Tennessee,Texas,Utah,Vermont,Virginia,
Washington,West Virginia,Wisconsin,Wyoming,Puerto Rico,Virgin Islands"""
_FIPS_OF_NAME = dict(zip(re.split(r",\s*", _NAMES.lower()), FIPS_OF_POSTAL.values(), strict=True))


def state_fips(written: str) -> str | None:
    """The two digits of a state written as a number, a postal code or a name."""
    if written.isdecimal():
        return written.zfill(2) if len(written) <= 2 else None
    return FIPS_OF_POSTAL.get(written.lower()) or _FIPS_OF_NAME.get(written.lower())
