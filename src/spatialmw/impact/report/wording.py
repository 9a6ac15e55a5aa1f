"""The answer in words, the same in the brief and in the terminal."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from spatialmw.impact.settings import Parameters
from spatialmw.report import formats


def cents(value: float) -> str:
    return f"${value:,.2f}"


def about(value: float, signed: bool = False) -> str:
    """Three figures are all that a survey can bear."""
    rounded = float(f"{value:.3g}")
    if abs(rounded) >= 1e6:
        return f"{'+' * (signed and value > 0)}{formats.decimal(rounded / 1e6, 1)} million"
    return formats.signed_count(rounded) if signed else formats.count(rounded)


def money(value: float) -> str:
    rounded = float(f"{value:.3g}")
    for unit, name in ((1e9, "billion"), (1e6, "million")):
        if rounded >= unit:
            return f"${rounded / unit:g} {name}"
    return f"${rounded:,.0f}"


def day(iso: str) -> str:
    when = date.fromisoformat(iso)
    return f"{when.day} {when:%B %Y}"


def place(name: str, with_state: bool = False) -> str:
    """Census names, without their kind of town and their county."""
    census = r"(?: (?:city|town|village|borough|CDP))?(?: \([^()]*(?=, [A-Z]{2}\)))?(, [A-Z]{2})\b\)?"
    return re.sub(census, r"\1" if with_state else "", name)


def law(step: Mapping[str, Any]) -> str:
    return " to ".join(dict.fromkeys(map(cents, (step["law_lowest"], step["law_highest"]))))


def affected(row: Any) -> Any:
    return row["directly_affected"] + row["indirectly_affected"]


def has_commuters(result: Mapping[str, Any], summary: Mapping[str, Any]) -> bool:
    """Whether the share that stays is known, and is not simply all."""
    return bool(summary["flows"]) and not (result["share_inside"] or 0) > 1 - 1e-9


def source(summary: Mapping[str, Any]) -> str:
    assumed = not summary["studies"] and summary["parameters"]["job_elasticity"] != Parameters().job_elasticity
    return "assumed from the elasticity that was set" if assumed else "taken from published studies"


def title(summary: Mapping[str, Any]) -> str:
    """From the results, so that it cannot fall out of step with an edited proposal."""
    first, *others = summary["proposals"].values()
    if others:
        return " or ".join(place(own["title"]) for own in (first, *others))
    return f"{place(first['title'], with_state=True)} by {first['result']['date'][:4]}"


def hours(summary: Mapping[str, Any]) -> str:
    """What the yearly sums assume, to follow them."""
    assumed = any(note["text"].startswith("Unknown hours") for note in summary["notes"])
    return f", taking unknown hours as {summary['parameters']['weekly_hours']:g} a week" if assumed else ""


def headline(proposal: Mapping[str, Any], summary: Mapping[str, Any]) -> list[str]:
    own, where = proposal["result"], place(proposal["place"], with_state=True)
    start = f"At {cents(own['level'])} in {where} on {day(own['date'])}, against {law(own)} then under current law,"
    if not affected(own):
        return [f"{start} nobody gets a raise."]
    if has_commuters(own, summary):
        inside, abroad = (formats.share(own[name], 0) for name in ("share_inside", "share_other_states"))
        third = f"Residents get {inside} of that money, and commuters from other states {abroad}."
    else:
        third = f"That adds {formats.decimal(own['payroll_percent'])}% to employers' wage bill."
    change, lower, upper = (about(own[f"job_change{end}"], signed=True) for end in ("", "_lower", "_upper"))
    return [
        f"{start} {about(affected(own))} of {about(own['jobs'])} jobs get a raise ({about(own['directly_affected'])} "
        f"would pay less than the new minimum). It averages {cents(own['raise_hourly'])} an hour, "
        f"{money(own['raise_total'])} a year in all{hours(summary)}.",
        third,
        f"Jobs change by {change} ({lower} to {upper}): {source(summary)}, not predicted for this place.",
    ]
