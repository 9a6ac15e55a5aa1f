"""Naming a study's locations by their own id, their county or their state."""

from collections.abc import Sequence

import pandas as pd

from spatialmw.errors import InputError
from spatialmw.places import id_key


def expand_areas(codes: Sequence[str], locations: pd.DataFrame) -> list[str]:
    """Each county or state code replaced by the locations in it. Other codes pass unchanged."""
    counties = locations["counties"].str.split()
    ids = []
    for code in codes:
        in_county = counties.map(lambda own, code=code: code.zfill(5) in own)
        if (spanning := in_county & (counties.map(len) > 1)).any():
            name = locations.loc[spanning, "name"].iloc[0]
            raise InputError(f"County {code} holds only part of {name}. Name the locations by their own ids.")
        inside = in_county | (locations["state"].map(id_key) == id_key(code))
        ids += list(locations.loc[inside, "id"]) or [code]
    return ids
