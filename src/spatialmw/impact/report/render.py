"""The brief: four numbers, a map and two controls, and then the proposal in plain words.

Whatever the controls can show is worked out here. The page's script looks it up.
"""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.config import evidence
from spatialmw.data.results import Results
from spatialmw.impact.report import wording
from spatialmw.impact.report.map import WIDTH, Map, lay_out
from spatialmw.impact.report.wording import about, affected, cents, money
from spatialmw.impact.settings import CBO_ELASTICITY, Parameters
from spatialmw.impact.steps.answer import STUDIED_UP_TO
from spatialmw.report import formats
from spatialmw.report.document import Panel
from spatialmw.report.render import templates_of
from spatialmw.report.scale import Scale

Footprints = Callable[[str], pd.DataFrame | None]  # from a geography to its areas' blocks: id, lat and lon
LABEL_WORDS = 16  # what the first screen's 120 leave for the map's labels
SHADES = 5
MOST_HOMES = 10


def brief(results: Results, boundaries: Sequence[Path], footprints: Footprints | None = None) -> Panel:
    summary, parameters = results.summary, Parameters(**results.summary["parameters"])
    views = []
    for name, proposal in summary["proposals"].items():
        own = {key: table[table["proposal"] == name] for key, table in results.tables.items() if "proposal" in table}
        views.append(_view(proposal, own, summary, boundaries, footprints))
    environment = templates_of("spatialmw.impact.report")
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters |= {"about": about, "cents": cents, "money": money, "day": wording.day, "law": wording.law}
    environment.filters |= {"affected": affected, "place": wording.place, "share": formats.share}
    html = environment.get_template("brief.html").render(
        views=views,
        summary=summary,
        parameters=parameters,
        source=wording.source(summary),
        hours=wording.hours(summary),
        studies=summary["studies"] or evidence.STUDIES,
        usual_range=summary["studies"] or parameters.job_elasticities[1:] == Parameters().job_elasticities[1:],
        repository=evidence.SOURCE,
        response=_response,
        width=WIDTH,
    )
    style, script = (Path(__file__).with_name("templates") / f"brief.{kind}" for kind in ("css", "js"))
    return Panel(html, style.read_text("utf-8"), script.read_text("utf-8"), ("city",) if summary["structural"] else ())


def _view(
    proposal: dict[str, Any],
    tables: dict[str, pd.DataFrame],
    summary: dict[str, Any],
    boundaries: Sequence[Path],
    footprints: Footprints | None,
) -> dict[str, Any]:
    result, grid, p = proposal["result"], tables["grid"], Parameters(**summary["parameters"])
    elasticities = sorted({*(np.arange(-20, 11) / 20).tolist(), *p.job_elasticities, CBO_ELASTICITY})
    level, elasticity = int(np.abs(grid["level"] - result["level"]).argmin()), elasticities.index(p.job_elasticity)
    by_area = (
        tables["grid_homes"].assign(affected=affected).drop(columns="proposal").pivot(index="area", columns="level")
    )

    areas = tables["grid_areas"].join(
        by_area["affected"].iloc[:, level if affected(result) else -1].rename("weight"), on="id", how="inner"
    )
    kind = areas["geography"].iloc[0]
    # The place is named three times, and a map of states has a key.
    words = LABEL_WORDS - 3 * (len(wording.place(proposal["place"]).split()) - 1) * ("where" in proposal)
    words -= 10 * summary["simulated"] + 2 * (kind == "state") + 12 * max(len(summary["proposals"]) - 4, 0)
    drawn = lay_out(areas, boundaries, footprints(kind) if footprints and kind != "state" else None, max(words, 4))
    rows = grid.to_dict("records")
    data = {
        "start": [level, elasticity],
        "levels": [_at_level(row, result["median_wage"]) for row in rows],
        "elasticities": [_at_elasticity(own, p.job_elasticity, summary) for own in elasticities],
        "jobs": [[_jobs(row["log_raise"], own, p) for own in elasticities] for row in rows],
        "map": _map_values(drawn, by_area.loc[drawn.areas["id"]], level, p),
    }
    now = data["levels"][level] | data["elasticities"][elasticity]  # type: ignore[index]
    now |= dict(zip(("change", "range"), _jobs(rows[level]["log_raise"], p.job_elasticity, p), strict=True))
    homes, groups = tables["homes"][tables["homes"]["geography"] == kind], tables["groups"]
    groups = groups[(groups["date"] == result["date"]) & (groups["category"] != "all")].dropna(subset="share_affected")
    return {
        "proposal": proposal,
        "commuters": wording.has_commuters(result, summary),
        "nationwide": "where" not in proposal
        and (tables["homes"]["geography"] == "state").sum() >= 50
        and not summary["flows"],
        "now": now,
        "data": data,
        "map": drawn,
        "unseen": 1 - drawn.areas["weight"].sum() / total if (total := areas["weight"].sum()) else 0,
        "steps": tables["steps"].to_dict("records"),
        "homes": homes[homes["raise_total"] > 0].head(MOST_HOMES).to_dict("records"),
        "cut": set(groups["category"][groups.groupby("category").cumcount() >= 6]),
        "groups": {
            category: own.nlargest(6, "share_affected").sort_index().to_dict("records")
            for category, own in groups.reset_index().groupby("category", sort=False)
            if own["share_affected"].any()
        },
    }


def _at_level(row: dict[Any, Any], median: float) -> dict[str, str]:
    def share(name: str) -> str:
        return formats.share(row[name], 0) if row["raise_total"] else "–"

    beyond = ", beyond most studies" * (row["level"] > STUDIED_UP_TO * median)
    return {
        "level": cents(row["level"]),
        "bite": f"{row['level'] / median:.0%} of the median wage{beyond}",
        "affected": about(affected(row)),
        "reach": formats.share(affected(row) / row["jobs"], 0),
        "hourly": cents(row["raise_hourly"]),
        "total": money(row["raise_total"]),
        "inside": share("share_inside"),
        "payroll": formats.percent(row["payroll_percent"]),
    }


def _at_elasticity(value: float, central: float, summary: dict[str, Any]) -> dict[str, Any]:
    published = value == central and wording.source(summary).startswith("taken")
    return {
        "value": value,
        "elasticity": formats.decimal(value),
        "response": f"1% more pay, {_response(value)}",
        "source": "Taken from published studies" if published else "Assumed",
    }


def _response(elasticity: float) -> str:
    return f"{abs(elasticity):.2f}% {'fewer' if elasticity < 0 else 'more'} jobs" if elasticity else "the same jobs"


def _jobs(log_raise: float, elasticity: float, p: Parameters) -> tuple[str, str]:
    each = elasticity, *p.job_elasticity_range
    change, lower, upper = (about(own * log_raise, signed=True) for own in (elasticity, min(each), max(each)))
    return change, f"{lower} to {upper}"


def _map_values(drawn: Map, by_area: pd.DataFrame, level: int, p: Parameters) -> dict[str, Any]:
    """Lists by area and level. The scales are fixed, so that a higher level looks larger or darker."""
    jobs, reached, logs = (by_area[name].to_numpy() for name in ("jobs", "affected", "log_raise"))
    level = level if reached[:, level].any() else -1
    strongest = max(*map(abs, p.job_elasticities), 0.5)

    def rounded(values: Any) -> list[list[float]]:
        return [
            [int(own) if own.is_integer() else own for own in map(float, map("{:.3g}".format, row))] for row in values
        ]

    def step(values: Any) -> float:
        """A round width for each shade, from all but the smallest states at the top."""
        width = Scale.of(np.append(values, 0), np.append(jobs[:, 0], 0)).high / SHADES
        round_ones = np.outer(10.0 ** np.arange(-4, 3), [1, 2, 5]).ravel()
        return float(round_ones[np.abs(np.log(round_ones / width)).argmin()])

    shares = 100 * reached / jobs
    return {
        "kind": drawn.kind,
        "names": drawn.areas["name"].tolist(),
        "jobs": jobs[:, 0].tolist(),
        "affected": rounded(reached),
        "share": shares.round(1).tolist(),
        "hourly": by_area["raise_hourly"].to_numpy().round(2).tolist(),
        "total": rounded(by_area["raise_total"].to_numpy()),
        "logs": [[float(f"{own:.6g}") for own in row] for row in logs],
        # What fills a circle of this radius, or a bar; or the width of a shade, in percent.
        "radius": drawn.radius,
        "full": {"raises": reached[:, level].max() or 1, "jobs": strongest * logs[:, level].max() or 1},
        "step": {
            "raises": step(shares[:, level] * (2 if len(jobs) < 10 else 1)),
            "jobs": step(100 * strongest * logs[:, level] / jobs[:, 0] / 2),
        },
    }
