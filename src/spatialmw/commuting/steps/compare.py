"""The study's results beside the paper's, or beside the truth of a simulation."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.commuting.model.explain import ELASTICITY, INTENSITY
from spatialmw.commuting.report.labels import TERMS
from spatialmw.commuting.steps import published
from spatialmw.data.results import load_tables
from spatialmw.data.storage import labelled, read_json, write_csv
from spatialmw.econometrics.linear import INTERCEPT
from spatialmw.report.published import FIRST_COLUMNS, marked

Tables = Mapping[str, pd.DataFrame]


def compare_study(folder: Path, truth: Path | None) -> None:
    tables, _ = load_tables(folder / "fit", folder / "sweep", folder / "counterfactuals")
    ours = headline_figures(tables)
    if truth:
        rows = [(published.TEXT[key][1], true, ours[key]) for key, true in read_json(truth).items()]
        write_csv(
            folder / "versus_truth.csv", labelled(pd.DataFrame(rows, columns=["item", "truth", "estimate"]), True)
        )
        return
    figures = [(*row[:3], ours[key], row[3]) for key, row in published.TEXT.items() if key in ours]
    figures += _table_rows(tables)
    frame = pd.DataFrame(figures, columns=[*FIRST_COLUMNS, "comment"])
    write_csv(folder / "versus_published.csv", marked(frame, frame["item"].map(published.USED_TO_SET)))


def headline_figures(tables: Tables) -> dict[str, float]:
    """By the keys of `published.TEXT`, in the paper's units."""
    counties, ours = tables["counties"], dict[str, float]()
    for row in tables["estimates"].itertuples():
        ours |= {f"{row.column}_{row.term}": row.estimate, f"{row.column}_r2": row.r_squared}
        ours[f"{row.column}_f"] = row.first_stage_f
    ours["phi"] = -ours["commuting_log_km"] / ours["epsilon_log_wage"]
    ours["joint_phi"] = -ours["joint_log_km"] / ours["joint_log_wage"]
    ours |= {"counties": len(counties), "zones": counties["zone"].nunique()}
    for name in ("employment", "residents"):
        ours |= {f"{name}_{how}": tables["county_sweep"][name].agg(how) for how in ("mean", "min", "max")}
    changes = tables["log_changes"].set_index(["scenario", "id"])
    ours |= (100 * np.expm1(changes["welfare"].groupby("scenario").first())).to_dict()
    ours |= {f"{row.key}_no_commuting": row.no_commuting for row in tables["robustness"].itertuples()}
    jobs = 100 * np.expm1(changes.loc["no_commuting", "employment"])
    ours |= {f"jobs_{county}": jobs[county] for county in ("36061", "36047") if county in jobs}
    zones = tables["zones_without_commuting"]["change"]
    return ours | {"zone_min": zones.min(), "zone_max": zones.max()}


def _table_rows(tables: Tables) -> list[tuple[str, str, float, float, str]]:
    rows = []
    for (share, ours), printed in zip(tables["shares"].set_index("share").iterrows(), published.TABLE_1, strict=True):
        rows += [
            ("Table 1", f"{share}, {how}", value, ours[how], "") for how, value in zip(ours.index, printed, strict=True)
        ]
    for table, name, specifications, columns in (
        ("Table 2", "explained", ELASTICITY, published.TABLE_2),
        ("Table 3", "intensity", INTENSITY, published.TABLE_3),
        ("Table 4", "standardised", ELASTICITY, published.TABLE_4),
    ):
        for number, ((_, terms), column) in enumerate(zip(specifications, columns, strict=True), start=1):
            fit = tables[name][tables[name]["column"] == str(number)].set_index("term")
            ours = {TERMS[term]: fit.loc[term, "estimate"] for term in (*terms, INTERCEPT)}
            ours |= {"R²": fit["r_squared"].iloc[0], "Observations": fit["observations"].iloc[0]}
            comment = published.PARTIAL_WAGE if {"partial_wage", "wage_by_commuting"} & set(terms) else ""
            pairs = zip(ours.items(), column, strict=True)
            rows += [(table, f"({number}) {item}", value, own, comment) for (item, own), value in pairs]
    return rows
