"""A city scenario's answer in plain sentences."""

import math
from typing import Any

from spatialmw.city.report.policy import evidence_sentences, interval_of, level_of
from spatialmw.city.report.view import Change, View
from spatialmw.report.document import Block, Text
from spatialmw.report.formats import count, decimal, dollars, percent, ratio, setting, signed_count

WEEKS = 52
NAMES = {
    "minimum_wage": "the minimum wage",
    "wage": "wages",
    "benefit": "unemployment benefits",
    "commuting_cost": "commuting costs",
    "residential_amenity": "residential amenities",
    "workplace_amenity": "workplace amenities",
    "productivity": "productivity",
}


def describe_shocks(view: View) -> str:
    text = "; ".join(_describe(shock, view) for shock in view.results.summary["shocks"]) or "no shock"
    return text[0].upper() + text[1:]


def _describe(shock: dict[str, Any], view: View) -> str:
    what = NAMES[shock["variable"]] + (f" of the {shock['group']} group" if "group" in shock else "")
    where = f"in {view.names(shock['where'])}" if "where" in shock else "everywhere"
    if "level" in shock:
        return f"setting {what} to {dollars(shock['level']).removesuffix('.00')} an hour {where}"
    size = float(shock["percent"])
    if math.isinf(size):
        return f"making {what} prohibitive {where}"
    return f"{'raising' if size >= 0 else 'cutting'} {what} by {abs(size):g}% {where}"


def answer(view: View, weekly_hours: float) -> list[Block]:
    if not view.locations["treated"].any():
        reason = (
            " A level at or below the current minimum wage has no effect." if view.results.summary["shocks"] else ""
        )
        return [Text(f"{describe_shocks(view)} changes nothing.{reason}", "lead")]
    warnings = [Text(note["text"], "warning") for note in view.results.summary["notes"] if note["kind"] == "warning"]
    details = " ".join(filter(None, [_pay(view, weekly_hours), _movement(view), _welfare(view)]))
    evidence = [Text(evidence_sentences(view))] if "evidence" in view.results.tables else []
    return [Text(_jobs(view), "lead"), Text(details), Text(_trust(view), "warning"), *evidence, *warnings]


def _moves(change: Change, noun: str) -> str:
    """'4,000 fewer jobs (−7.2%)'."""
    if abs(change.difference) < 0.5:
        return f"no change in {noun}"
    share = "" if math.isnan(change.percent) else f" ({percent(change.percent)})"
    return f"{count(abs(change.difference))} {'more' if change.difference > 0 else 'fewer'} {noun}{share}"


def _jobs(view: View) -> str:
    jobs, noun = view.total("employment"), f"{view.adjective}jobs"
    place = "there" if view.area == "treated" else "in the zone"
    text = f"{describe_shocks(view)} means {_moves(jobs, noun)} {place}, out of {count(jobs.before)}."
    if view.area == "treated":
        text += f" The rest of the zone has {_moves(view.total('employment', area='rest'), noun)}."
    if view.group != "all":
        text += f" Counting all wage groups, the zone has {_moves(view.total('employment', 'all', 'zone'), 'jobs')}."
    return text


def _pay(view: View, weekly_hours: float) -> str:
    wage, payroll = view.total("wage"), view.total("payroll")
    if not abs(wage.difference) >= 0.005:
        return ""
    text = f"Average {view.adjective}pay in {view.area_name} goes from {dollars(wage.before)} "
    text += f"to {dollars(wage.after)} an hour"
    if view.group != "low":
        return f"{text}."
    hours = WEEKS * weekly_hours
    return (
        f"{text}: {dollars(wage.difference * hours)} a year {'more' if wage.difference > 0 else 'less'} for a job of "
        f"{weekly_hours:g} hours a week. At those hours the group's yearly payroll there "
        f"{'rises' if payroll.difference > 0 else 'falls'} by {dollars(payroll.difference * hours)} "
        f"({percent(payroll.percent)})."
    )


def _movement(view: View) -> str:
    commuters, rent = view.total("in_commuters"), view.total("rent")
    if view.area == "treated":
        residents = _moves(view.total("residents"), f"{view.adjective}residents")
        text = f"The area has {_moves(commuters, f'{view.adjective}in-commuters')} and {residents}."
    else:
        text = f"The zone has {_moves(commuters, f'{view.adjective}commuters between locations')}."
    return text if math.isnan(rent.percent) else f"{text} Rents change by {percent(rent.percent)}."


def _welfare(view: View) -> str:
    summary, group = view.results.summary, view.group
    text = f"Across the zone, a {view.adjective}worker's expected welfare changes by {ratio(summary['welfare'][group])}"
    return f"{text}, counting the risk of unemployment, and by {ratio(summary['welfare_employed'][group])} if employed."


def _trust(view: View) -> str:
    runs, bite = view.sensitivity, view.results.summary["parameters"]["bite"]
    solved = runs.dropna(subset="jobs_change")
    if solved.empty:
        return "This is a model's answer. The treated area has no such jobs to begin with."
    text = (
        f"This is a model's answer. Over the assumptions tried below, the change in {view.adjective}jobs runs from "
        f"{signed_count(solved['jobs_change'].min())} to {signed_count(solved['jobs_change'].max())}."
    )
    if span := interval_of(view, view.area, view.group, "employment", "change"):
        text += f" Sampling error alone gives a {level_of(view)} interval of {span}."
    elasticity, by_bite = (
        view.results.summary["elasticities"].get("employment"),
        solved[solved["parameter"] == "bite"],
    )
    if elasticity is not None and len(by_bite):
        lowest = by_bite.iloc[0]
        meaning = (
            "every low-wage job pays the minimum"
            if bite == 1
            else f"low wages rise by {bite:.2g} times the minimum's rise"
        )
        text += (
            f" The answer assumes that {meaning} (bite {bite:.2g}), which gives an employment elasticity of "
            f"{decimal(elasticity)}; studies that find job losses mostly put it near −0.1."
        )
        if lowest["value"] != bite:
            text += f" At bite {setting(lowest['value'])} the change is {signed_count(lowest['jobs_change'])} jobs."
    return text
