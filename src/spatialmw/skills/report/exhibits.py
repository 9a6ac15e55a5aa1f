"""The exhibits that a scenario's report and a study's share."""

from functools import partial

import pandas as pd

from spatialmw.data.results import Results
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Figure, Table, Text
from spatialmw.report.maps import draw_maps

MODEL = Text(
    "The model is that of Farrokhi and Jinkins (2019). Workers of two skills choose where to live; each place makes "
    "its own good and trades it at a cost. Size raises productivity, the more so for the high-skilled, and raises "
    "rents. Each group's size, land and the transport network are fixed; nobody is unemployed, commutes or trades "
    "abroad. Welfare is workers' expected utility and leaves out landlords. Wages and prices are relative to the "
    "national mean wage."
)
VARIABLES = {
    "employment": "Workers",
    "wage": "Wage",
    "real_wage": "Real wage",
    "skill_premium": "Skill premium",
    "rent": "Rent",
    "goods_price": "Price of goods",
    "living_cost": "Cost of living",
}
SYMBOLS = {"sigma": "σ", "goods_share": "δ", "theta": "θ", "rho": "ρ", "phi": "φ", "alpha": "α"}
MEANINGS = {
    "sigma": "substitution between goods",
    "goods_share": "share of spending on goods",
    "theta": "labour supply to a place",
    "rho": "substitution between skills",
    "phi": "the high-skilled's own gain from numbers",
    "alpha": "everyone's gain from size",
    "eta_high": "the high-skilled's taste for skilled neighbours",
    "eta_low": "the low-skilled's taste for skilled neighbours",
}
EXTREMES = 5
LARGE_SHARE = 0.25  # of the places, by size, among which the extremes are sought


def parameter_label(name: str) -> str:
    return f"{SYMBOLS.get(name, 'η')}, {MEANINGS[name]}"


def welfare_sentence(welfare: dict[str, float]) -> str:
    return (
        f"Welfare changes by {formats.ratio(welfare['high'])} for high-skill workers and by "
        f"{formats.ratio(welfare['low'])} for low-skill workers."
    )


def concentration_sentence(results: Results) -> str:
    before, after = (results.summary["herfindahl"][name] for name in ("baseline", "counterfactual"))
    if abs(after / before - 1) < 1e-4:
        return "Population is as concentrated as before."
    verb = "concentrates" if after > before else "spreads out"
    return f"Population {verb}: its Herfindahl index changes by {formats.ratio(after / before)}."


def starts_text(results: Results) -> Text:
    gaps = pd.Series(results.summary["start_gaps"], dtype=float)
    if gaps.isna().all():
        return Text("The equilibrium is not proved to be unique, and no other starting point confirms it.")
    return Text(
        f"The equilibrium is not proved to be unique. Of {len(gaps)} other starting points {gaps.count()} converged, "
        f"and the largest gap to the one shown, in log workers or wages, was {gaps.max():.0e}."
    )


def map_figure(
    name: str, caption: str, places: pd.DataFrame, panels: dict[str, str], outlines: pd.Series | None = None
) -> list[Block]:
    """`panels` maps columns of `places`, in percent, to titles. Places without coordinates get no map."""
    if not places[["lat", "lon"]].to_numpy().any():
        return []
    values = {title: places[column].to_numpy() for column, title in panels.items()}
    # Many neighbouring shocked places would take every label.
    shown = places if places["treated"].sum() <= EXTREMES else places.assign(treated=False)
    if outlines is None or not places["id"].isin(outlines.index).all():
        caption += ", in circles sized by workers"
    return [Figure(name, caption, partial(draw_maps, locations=shown, panels=values, outlines=outlines), 4.2)]


def averages_table(name: str, averages: pd.DataFrame, treated: str) -> Table:
    frame = averages.assign(variable=averages["variable"].map(VARIABLES))
    columns: Columns = {"variable": ("", str), "group": ("Skill", str)}
    if frame["treated"].notna().any():
        columns["treated"] = (treated if frame["rest"].notna().any() else "Everywhere", formats.percent)
    if frame["rest"].notna().any():
        columns["rest"] = ("Elsewhere" if "treated" in columns else "Everywhere", formats.percent)
    return Table(name, "Average changes", frame, columns, "Means over workers, at their places before the change.")


def extremes_table(name: str, places: pd.DataFrame) -> Table:
    large = places.nlargest(max(int(LARGE_SHARE * len(places)), 4 * EXTREMES), "size")
    ranked = pd.concat([large, places[places["treated"] & ~places["treated"].all()]]).drop_duplicates("id")
    ranked = ranked.sort_values("population", ascending=False)
    frame = pd.concat([ranked.head(EXTREMES), ranked.tail(EXTREMES)]).drop_duplicates("id")
    columns: Columns = {"name": ("Place", str), "size": ("Workers", formats.count)}
    changes = {"population": "Change", "high": "High skill", "low": "Low skill", "premium": "Premium", "rent": "Rent"}
    columns |= {column: (heading, formats.percent) for column, heading in changes.items()}
    note = ""
    if "high_elasticity" in frame:
        columns |= {f"{group}_elasticity": (f"Elasticity, {group}", formats.decimal) for group in ("high", "low")}
        note = "Elasticities are of each group's numbers to trade costs, at the data."
    return Table(name, "The larger places that grow and shrink most", frame, columns, note)


def sensitivity_table(name: str, results: Results) -> Table:
    frame = results.tables["sensitivity"]
    frame = pd.concat([pd.DataFrame([{"parameter": "", **results.summary["welfare"]}]), frame], ignore_index=True)
    columns: Columns = {"parameter": ("Parameter", lambda name: parameter_label(name) if name else "As used")}
    columns |= {"used": ("Used", formats.setting), "instead": ("Instead", formats.setting)}
    columns |= {"high": ("High skill", formats.ratio), "low": ("Low skill", formats.ratio)}
    note = "Each row changes one parameter and fits the model to the data again. A blank has no stable answer."
    return Table(name, "Welfare under other parameters", frame, columns, note)


def parameters_table(name: str, results: Results) -> Table:
    frame = pd.DataFrame(results.summary["parameters"].items(), columns=["parameter", "value"])
    columns: Columns = {"parameter": ("Parameter", parameter_label), "value": ("Value", formats.setting)}
    return Table(name, "Parameters", frame, columns)
