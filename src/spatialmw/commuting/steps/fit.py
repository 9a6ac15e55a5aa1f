"""From raw files to the fitted economy, its estimates, and its checks against data that it did not use."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.commuting.model.economy import Economy, build_economy
from spatialmw.commuting.model.estimate import commuting_pairs, estimate_epsilon, estimate_first_stage, estimate_gravity
from spatialmw.commuting.model.explain import INTENSITY, regressions
from spatialmw.commuting.model.invert import invert
from spatialmw.commuting.model.linkages import commuting_shares, partial_elasticities, standard_controls
from spatialmw.commuting.model.shipments import area_pairs, deficits
from spatialmw.commuting.model.trips import clean_flows
from spatialmw.commuting.settings import Sources
from spatialmw.commuting.steps.counties import read_counties
from spatialmw.commuting.steps.saved import ECONOMY, save_economy
from spatialmw.data.cfs import read_area_flows, read_state_flows
from spatialmw.data.results import store_tables
from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.linear import fit_linear
from spatialmw.notes import Note

NEARLY_THE_WAGE = 0.8  # the within R² of the first stage


def fit_study(sources: Sources, simulated: bool, folder: Path) -> None:
    economy, counties = fit_economy(sources)
    parameters, notes = sources.parameters, list[Note]()
    gravity = estimate_gravity(commuting_pairs(economy))
    slope = gravity.fit.coefficient("log_km")
    fundamentals = invert(economy, parameters, -slope)
    fits = {
        "commuting": gravity.fit,
        "epsilon": estimate_epsilon(economy, fundamentals.productivity, slope),
        "joint": estimate_epsilon(economy, fundamentals.productivity, None),
    }
    # These have the rows of the two above, so what they drop is counted there.
    checks = {
        "least_squares": estimate_epsilon(economy, None, slope),
        "joint_least_squares": estimate_epsilon(economy, None, None),
        "first_stage": estimate_first_stage(economy, fundamentals.productivity),
    }
    if (within := checks["first_stage"].within_r_squared) > NEARLY_THE_WAGE:
        two_stage, plain = (fit.coefficient("log_wage") for fit in (fits["epsilon"], checks["least_squares"]))
        text = (
            f"The instrument for ε is nearly the wage itself (within R² {within:.2f}), so its estimate, "
            f"{two_stage:.2f}, is little safer than that of least squares, {plain:.2f}."
        )
        notes.append(Note("warning", text))
    counties = counties.assign(residents=economy.residents, productivity=fundamentals.productivity)
    counties = counties.join(partial_elasticities(economy, parameters))
    counties = counties.join(standard_controls(economy, sources.longest_commute_km))
    tables = {
        "amenities": fundamentals.tidy(),
        "commuting_points": gravity.points,
        "shares": commuting_shares(economy, counties["zone"].to_numpy()),
        "intensity": regressions(counties, INTENSITY),
    }
    if sources.inputs.area_shipments:
        shipments = read_area_flows(sources.inputs.area_shipments)
        pairs = area_pairs(economy, counties["area"], shipments.frame)
        goods, positive = estimate_gravity(pairs), pairs[pairs["flow"] > 0]
        tables |= {"goods_points": goods.points, "trade_points": np.log(positive[["share", "model"]])}
        fits |= {"goods": goods.fit, "trade": fit_linear(tables["trade_points"], "model", ["share"])}
        text = f"{shipments.path.name}: pairs that are zero, suppressed, within one area or outside the study."
        notes += [*shipments.notes, Note("dropped", text, len(shipments.frame) - len(positive), "pairs")]
    if sources.inputs.house_values:
        rent = np.log(economy.spending / economy.places.land) / (1 + parameters.housing_elasticity)
        tables["rent_points"] = pd.DataFrame({"house_value": np.log(counties["house_value"]), "rent": rent}).dropna()
        fits["rents"] = fit_linear(tables["rent_points"], "rent", ["house_value"])
    for name, fit in fits.items():
        notes += [Note("dropped", f"The {name} regression: {why}.", rows, "rows") for why, rows in fit.dropped.items()]
    estimates = pd.concat(_estimates(name, fit) for name, fit in (fits | checks).items())
    tables |= {"counties": counties, "estimates": estimates}
    save_economy(folder / ECONOMY, economy, parameters, simulated)
    store_tables(folder / "fit", tables, [*economy.notes, *notes])


def fit_economy(sources: Sources) -> tuple[Economy, pd.DataFrame]:
    """The economy, and its counties with all that was read about them."""
    read = read_counties(sources)
    counties, cleaned = read.frame, clean_flows(read.journeys, read.frame, sources.longest_commute_km)
    economy, notes = build_economy(cleaned.flows, counties, sources.parameters), [*read.notes, *cleaned.notes]
    if sources.inputs.state_shipments:
        shipments = read_state_flows(sources.inputs.state_shipments, sources.shipments_year)
        counties = counties.assign(shipments_deficit=deficits(economy, counties["state"], shipments.frame))
        notes += shipments.notes
        if unlisted := int((~counties["state"].isin(shipments.frame["origin"])).sum()):
            text = f"{shipments.path.name}: a county whose state is not listed has no deficit."
            notes.append(Note("imputed", text, unlisted, "counties"))
    if sources.deficits:
        economy = build_economy(
            cleaned.flows, counties.assign(deficit=counties["shipments_deficit"]), sources.parameters
        )
    else:
        notes.append(Note("assumed", "Trade is balanced: each county spends its residents' income."))
    return replace(economy, notes=(*notes, *economy.notes)), counties


def _estimates(name: str, fit: Fit) -> pd.DataFrame:
    first_stage = fit.first_stage_f.get("log_wage", np.nan)
    facts = {"r_squared": fit.r_squared, "first_stage_f": first_stage, "within_r_squared": fit.within_r_squared}
    return fit.tidy().assign(column=name, **facts)
