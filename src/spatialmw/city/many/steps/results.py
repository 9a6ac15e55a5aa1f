"""What the many-city steps stored, gathered for the report and for the comparison with the paper."""

from pathlib import Path

import pandas as pd

from spatialmw.data.results import Results
from spatialmw.data.storage import read_json

ESTIMATE = ["estimate", "std_error", "lower", "upper", "clusters"]


def epsilon_table(folder: Path) -> pd.DataFrame:
    """zone, name, method (likelihood or gmm), `ESTIMATE`, and the reason where there is none."""
    zones = read_json(folder / "built.json")["zones"]
    rows = [
        record | {"zone": key, "name": zones[key]["name"], "method": method}
        for key, own in read_json(folder / "epsilon.json")["zones"].items()
        for method, record in (("likelihood", own), ("gmm", own["gmm"]))
    ]
    table = pd.DataFrame(rows, columns=["zone", "name", "method", *ESTIMATE, "reason"])
    return table.astype(dict.fromkeys(ESTIMATE, float))


def gathered(folder: Path) -> Results:
    """The rises' tables with `epsilon` and every step's `skipped`; the summary gains `zones` and `notes`."""
    found, built, rises = read_json(folder / "zones.json"), read_json(folder / "built.json"), Results.load(folder)
    skipped = [*found["skipped"], *built["skipped"], *rises.tables["skipped"].to_dict("records")]
    notes = {"all": found["notes"]}
    for key, zone in built["zones"].items():
        notes[key] = zone["notes"] + [row for row in rises.tables["notes"].to_dict("records") if row["zone"] == key]
    tables = {"epsilon": epsilon_table(folder), "skipped": pd.DataFrame(skipped, columns=["name", "reason"])}
    return Results(rises.summary | {"zones": built["zones"], "notes": notes}, rises.tables | tables)
