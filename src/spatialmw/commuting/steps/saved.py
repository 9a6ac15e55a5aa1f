"""A fitted economy as one JSON file, for `data: {economy: ...}` in a scenario."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.commuting.model.economy import Economy, build_economy
from spatialmw.commuting.settings import Parameters
from spatialmw.data.storage import read_json, write_json
from spatialmw.errors import InputError
from spatialmw.files import require_file
from spatialmw.notes import notes_from_records, notes_to_records

ECONOMY = "economy.json"  # in a study's results
KIND = "commuting economy"


@dataclass(frozen=True)
class Saved:
    economy: Economy
    parameters: Parameters
    simulated: bool


def save_economy(path: str | PathLike[str], economy: Economy, parameters: Parameters, simulated: bool = False) -> None:
    """Shares that were fitted to distance are kept as one factor a seller, not as a matrix."""
    record = {"kind": KIND, "simulated": simulated, "parameters": parameters.model_dump()}
    record |= {"notes": notes_to_records(economy.notes)}
    record |= {name: table.to_dict("list") for name, table in economy.tables().items()}
    write_json(Path(path), record | {"trade_shares": economy.trade.tolist() if economy.supply is None else None})


def load_economy(path: str | PathLike[str], **changes: float) -> Saved:
    """`changes` replace saved parameters. Trade is fitted again if they alter its costs."""
    path = Path(path)
    require_file(path)
    try:
        record = read_json(path)
        if record["kind"] != KIND:
            raise ValueError(record["kind"])
        flows, locations = pd.DataFrame(record["flows"]), pd.DataFrame(record["locations"])
        flows.attrs["source"] = locations.attrs["source"] = str(path)
        shares = None if record["trade_shares"] is None else np.array(record["trade_shares"], dtype=float)
        parameters, notes = Parameters(**record["parameters"]), notes_from_records(record["notes"])
        simulated = bool(record["simulated"])
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(f"{path} is not a whole saved economy. Use a study's commuting/economy.json.") from None
    parameters = parameters.replace(**changes)
    economy = build_economy(flows, locations, parameters, shares)
    return Saved(replace(economy, notes=tuple(dict.fromkeys([*notes, *economy.notes]))), parameters, simulated)
