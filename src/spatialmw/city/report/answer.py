"""A city scenario's answer in plain sentences."""

import math
from typing import Any

from spatialmw.city.report.opening import WHOSE, against_studies
from spatialmw.city.report.policy import evidence_sentences, interval_of, level_of
from spatialmw.city.report.view import Change, View
from spatialmw.report.document import Block, Text
from spatialmw.report.formats import count, dollars, percent, ratio, signed_count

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


def lead(view: View) -> str:
    shocks = describe_shocks(view)
    text = f"{WHOSE}, {shocks[0].lower()}{shocks[1:]}"
    if not view.locations["treated"].any():
        reason = " A level at or below the current minimum has no effect." if view.results.summary["shocks"] else ""
        return f"{text} changes nothing.{reason}"
    jobs, place = view.total("employment"), "there" if view.area == "treated" else "in the zone"
    return f"{text} means {_moves(jobs, f'{view.adjective}jobs')} {place}, out of {count(jobs.before)}."


def opening(view: View) -> list[Block]:
    return [Text(lead(view), "lead"), *against_studies([view.own_wage_elasticity])]


def details(view: View, weekly_hours: float) -> list[Block]:
    if not view.locations["treated"].any():
        return []
    effects = [_elsewhere(view), _pay(view, weekly_hours), _movement(view), _welfare(view)]
    trust = [_range(view), evidence_sentences(view) if "evidence" in view.results.tables else ""]
    return [Text(" ".join(filter(None, texts))) for texts in (effects, trust) if any(texts)]


def _moves(change: Change, noun: str) -> str:
    """'4,000 fewer jobs (−7.2%)'."""
    if abs(change.difference) < 0.5:
        return f"no change in {noun}"
    share = "" if math.isnan(change.percent) else f" ({percent(change.percent)})"
    return f"{count(abs(change.difference))} {'more' if change.difference > 0 else 'fewer'} {noun}{share}"


def _elsewhere(view: View) -> str:
    texts = []
    if view.area == "treated":
        rest = view.total("employment", area="rest")
        texts.append(f"The rest of the zone has {_moves(rest, f'{view.adjective}jobs')}.")
    if view.group != "all":
        texts.append(f"Over all groups, the zone has {_moves(view.total('employment', 'all', 'zone'), 'jobs')}.")
    return " ".join(texts)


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
        f"{weekly_hours:g} hours a week. Yearly payroll "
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
    change = ratio(view.results.summary["welfare"][view.group])
    return f"A {view.adjective}worker's expected welfare changes by {change}."


def _range(view: View) -> str:
    changes = view.sensitivity["jobs_change"].dropna() if "sensitivity" in view.results.tables else []
    if not len(changes):
        return ""
    text = f"Under other assumptions the change in jobs runs from {signed_count(min(changes))} to "
    text += f"{signed_count(max(changes))}."
    if span := interval_of(view, view.area, view.group, "employment", "change"):
        text += f" Sampling error alone gives a {level_of(view)} interval of {span}."
    if view.results.summary["elasticities"]:
        text += (
            f" Low pay moves by {view.results.summary['parameters']['bite']:.0%} of the minimum's change (the bite)."
        )
    return text
