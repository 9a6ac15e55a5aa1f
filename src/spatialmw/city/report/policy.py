"""A city scenario's intervals, the evidence on its bite, and its policy curve."""

from typing import TYPE_CHECKING

import pandas as pd

from spatialmw.city.report.tables import remarks
from spatialmw.city.report.view import View
from spatialmw.city.settings.policy import STRAINED_MARKUP
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Figure, Table, Text
from spatialmw.report.figures import COLOURS, INK, MUTED

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

SOURCES = {"assumed": "Assumed", "border": "Border regression", "cps": "CPS wages"}
ACTING = {"alone": "Alone", "together": "With its neighbours"}
PANELS = {"jobs": "Jobs in the city", "earnings": "Earnings in the city", "welfare": "Welfare across the zone"}
SHOW = {"change": formats.signed_count, "percent": formats.percent, "elasticity": formats.decimal}


def interval_of(view: View, area: str, group: str, variable: str, measure: str) -> str:
    """'−4,100 to −3,900', or nothing."""
    row = view.intervals.get((area, group, variable, measure))
    return "" if row is None else _span(row["lower"], row["upper"], measure)


def _span(lower: float, upper: float, measure: str) -> str:
    return "" if pd.isna(lower) else f"{SHOW[measure](lower)} to {SHOW[measure](upper)}"


def level_of(view: View) -> str:
    return f"{100 * view.results.summary['uncertainty']['level']:g}%"


def intervals_table(view: View) -> Table:
    area, group, settings = view.area, view.group, view.results.summary["uncertainty"]
    # Each row's label, its key among the intervals, and its column among the runs under other assumptions.
    lines = [
        ("Jobs", (area, group, "employment", "change"), "employment"),
        ("Jobs, in percent", (area, group, "employment", "percent"), "employment"),
        ("Jobs in the rest of the zone", ("rest", group, "employment", "change"), "rest_employment"),
        ("Jobs of all groups in the zone", ("zone", "all", "employment", "change"), "all_employment"),
        ("Average pay", (area, group, "wage", "percent"), "wage"),
        ("Payroll", (area, group, "payroll", "percent"), "payroll"),
        ("In-commuters", (area, group, "in_commuters", "percent"), "in_commuters"),
        ("Residents", (area, group, "residents", "percent"), "residents"),
        ("Rent", (area, "all", "rent", "percent"), "rent"),
        ("Expected welfare in the zone", ("zone", group, "welfare", "percent"), "welfare"),
        ("Welfare if employed", ("zone", group, "welfare_employed", "percent"), "welfare_employed"),
        ("Elasticity of jobs", ("treated", "low", "employment", "elasticity"), "employment_elasticity"),
    ]
    rows = []
    for label, key, column in lines:
        if key in view.intervals and pd.notna(estimate := view.intervals[key]["estimate"]):
            runs, measure = view.sensitivity[column], key[-1]
            if measure != "elasticity":
                runs = (runs - 1) * (100 if measure == "percent" else view.total(key[2], key[1], key[0]).before)
            spans = interval_of(view, *key), _span(runs.min(), runs.max(), measure)
            rows.append((label, SHOW[measure](estimate), *spans))
    headings = ["Change in", "Estimate", f"{level_of(view)} interval", "Range over assumptions"]
    error = settings["epsilon_std_error"]
    note = (
        f"The interval is from {settings['draws']:,} draws of the flows"
        + (f" and of ε (standard error {error:.2f})" if error else ", with ε fixed")
        + ". The range moves one assumption at a time. Neither allows for the model being wrong."
    )
    return Table(
        f"{view.prefix}intervals",
        f"Sampling error and assumptions, apart: {view.adjective}workers in {view.area_name}",
        pd.DataFrame(rows, columns=headings),
        {heading: (heading, str) for heading in headings},
        note,
        data=view.results.tables["intervals"],
    )


def evidence_sentences(view: View) -> str:
    evidence, runs = view.results.summary["evidence"], view.evidence.set_index("source")
    openings = {
        "cps": "Wages in the CPS put the bite of this rise at",
        "border": f"A border elasticity of {formats.setting(evidence['border_elasticity'])} is matched at bite",
    }
    sentences = []
    for source, bite in evidence["bites"].items():
        if bite is None:
            sentences.append(evidence["reason"].replace(" -", " −"))
            continue
        run = runs.loc[source]
        if run["chosen"]:
            outcome = "which is used here"
        elif pd.isna(run["jobs_change"]):
            outcome = "where the model has no answer"
        else:
            outcome = f"where the change is {formats.signed_count(run['jobs_change'])} jobs"
        sentences.append(f"{openings[source]} {bite:.2f}, {outcome}.")
    return " ".join(sentences)


def evidence_table(view: View) -> Table:
    frame = view.evidence
    frame = frame.assign(status=remarks(frame), border_elasticity=frame.get("border_elasticity"))
    columns: Columns = {
        "source": ("Bite from", SOURCES.__getitem__),
        "bite": ("Bite", formats.decimal),
        "jobs_change": ("Jobs", formats.signed_count),
        "payroll": ("Payroll", formats.ratio),
        "welfare": ("Welfare", formats.ratio),
        "employment_elasticity": ("Elasticity of jobs", formats.decimal),
        "in_commuters_elasticity": ("Of in-commuters", formats.decimal),
        "border_elasticity": ("Across the border", formats.decimal),
        "status": ("", str),
    }
    note = "The border bite is fitted to the last column, so that match is no test. A city's edge is no state border."
    caption = f"Low-wage workers in {view.area_name}, by the evidence on bite"
    return Table(f"{view.prefix}bite", caption, frame, columns, note)


def curve_blocks(view: View) -> list[Block]:
    curve = view.results.tables["policy_curve"]
    columns: Columns = {
        "acting": ("Acting", ACTING.__getitem__),
        "level": ("Minimum", formats.dollars),
        "group": ("Group", str),
        "bite": ("Bite", formats.decimal),
        "jobs_change": ("Jobs in the city", formats.signed_count),
        "jobs": ("In percent", formats.ratio),
        "earnings": ("Earnings", formats.ratio),
        "zone_jobs": ("Jobs, zone", formats.ratio),
        "welfare": ("Welfare, zone", formats.ratio),
        "status": ("", lambda status: status.replace("solved", "")),
    }
    note = "Earnings are the payroll of the city's workplaces. Only the minimum wage changes along the curve."
    table = Table(f"{view.prefix}policy_curve", "The policy curve in numbers", curve, columns, note, folded=True)
    return [Text(curve_sentences(view)), curve_figure(view), table]


def curve_sentences(view: View) -> str:
    curve, places = view.results.tables["policy_curve"], view.results.summary["policy_curve"]
    low = curve[curve["group"] == "low"]
    text = f"The neighbours of {view.names(places['city'])} here are {view.names(places['neighbours'])}."
    both = low[(low["status"] == "solved").groupby(low["level"]).transform("all")]
    if len(both):
        alone, together = both[both["level"] == both["level"].max()].itertuples()
        text += (
            f" At {formats.dollars(alone.level)} the city's low-wage jobs change by {formats.ratio(alone.jobs)} if it "
            f"goes alone and by {formats.ratio(together.jobs)} if they join it. Low-wage welfare across the zone "
            f"changes by {formats.ratio(alone.welfare)} and {formats.ratio(together.welfare)}."
        )
    for acting, levels in low[low["status"] != "solved"].groupby("acting")["level"]:
        text += f" {ACTING[acting]}, no equilibrium was found at {', '.join(map(formats.dollars, levels))}."
    return text


def curve_figure(view: View) -> Figure:
    curve, summary = view.results.tables["policy_curve"], view.results.summary
    curve = curve[curve["group"] != "all"].assign(strained=curve["largest_markup"] > STRAINED_MARKUP)
    colours = dict(zip(curve["group"].unique(), (COLOURS[1], COLOURS[0], COLOURS[2]), strict=False))
    dashes = {"alone": (0, ()), "together": (0, (3, 1.6))}
    from_cps = summary.get("evidence", {}).get("bite_from") == "cps"
    bite = "bite from the CPS at each level" if from_cps else f"bite {summary['parameters']['bite']:.2g}"
    title = f"A minimum wage in {view.names(summary['policy_curve']['city'])}, alone or with its neighbours ({bite})"

    def draw(canvas: "Canvas") -> None:
        from matplotlib.lines import Line2D

        canvas.text(0.012, 0.95, title, fontsize=11.5, va="center")
        for place, (outcome, heading) in enumerate(PANELS.items()):
            axes = canvas.add_axes((0.062 + 0.33 * place, 0.25, 0.262, 0.56))
            axes.axhline(0, color=MUTED, linewidth=0.8)
            for (group, acting), line in curve.groupby(["group", "acting"]):
                percent, colour = 100 * (line[outcome] - 1), colours[group]
                width = 2.2 if group == "low" else 1.3
                axes.plot(line["level"], percent, color=colour, linestyle=dashes[acting], linewidth=width)
                axes.plot(line["level"], percent.where(line["strained"]), "o", color=colour, mfc="white", markersize=4)
            axes.set_title(heading)
            axes.set_xlabel("Minimum wage")
            axes.grid(axis="y")
            axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
            axes.xaxis.set_major_formatter(lambda level, _: f"${level:g}")
            axes.yaxis.set_major_formatter(lambda value, _: f"{formats.setting(round(value, 6))}%")
        keys = [Line2D([], [], color=colour, label=f"{group.capitalize()} wage") for group, colour in colours.items()]
        keys += [Line2D([], [], color=INK, linestyle=dashes[acting], label=label) for acting, label in ACTING.items()]
        if curve["strained"].any():
            keys.append(Line2D([], [], color=INK, marker="o", mfc="white", linestyle="", label="Far from the data"))
        canvas.legend(handles=keys, loc="lower left", bbox_to_anchor=(0.005, 0), ncols=6, columnspacing=1.1)

    caption = "Changes by group over a range of minimum wages"
    if curve["strained"].any():
        caption += f". At the circles, recruiting somewhere costs over {STRAINED_MARKUP:.0%} of the wage"
    return Figure(f"{view.prefix}policy_curve", caption, draw, height=3.6)
