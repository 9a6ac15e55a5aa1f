"""The parts of a scenario's analysis that are asked for by name: evidence on bite, intervals and a policy curve."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from spatialmw.city.model.calibrate import border_contrast, calibrate_bite
from spatialmw.city.model.curves import policy_curve
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.sensitivity import OUTCOMES, rerun
from spatialmw.city.model.shocks import combine_shocks
from spatialmw.city.model.solve import baseline_state, solve_changes
from spatialmw.city.model.uncertainty import intervals
from spatialmw.city.settings.policy import Evidence, PolicyCurve, Uncertainty
from spatialmw.city.steps.question import Question
from spatialmw.errors import ConvergenceError, InputError
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats

if TYPE_CHECKING:
    from spatialmw.city.steps.evidence import SurveyBite


@dataclass
class PolicyAnalysis:
    """Each step adds to the tables, the summary and the notes. `weigh_evidence` comes first: it may set the bite."""

    economy: Economy
    question: Question
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    summary: dict[str, Any] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    survey: "SurveyBite | None" = None

    def _rise(self) -> Floats:
        """New over old minimum wage, by workplace."""
        economy, question = self.economy, self.question
        markets = baseline_state(economy, question.parameters, "observed").markets
        return combine_shocks(question.shocks, markets, economy.places, economy.groups).minimum_wage

    def weigh_evidence(self, evidence: Evidence) -> None:
        economy, question, rise = self.economy, self.question, self._rise()
        source = question.bite_from
        if not (rise > 1).any():
            if source:
                raise InputError("bite_from needs a shock that raises the minimum wage. Add one, or remove it.")
            return
        border = calibrate_bite(
            economy, question.parameters, question.shocks, evidence.border_elasticity, **question.method
        )
        bites = {"border": border.bite}
        if evidence.cps:
            from spatialmw.city.steps.evidence import SurveyBite

            self.survey = SurveyBite.read(economy, evidence, question.survey)
            bites = {"cps": self.survey.overall(rise), **bites}
            self.notes += self.survey.notes
        if source:
            if (bite := bites[source]) is None:
                raise InputError(f"{border.reason} Remove bite_from, and set parameters.bite.")
            self.question = question = question.model_copy(
                update={"parameters": question.parameters.replace(bite=bite)}
            )
        rows, rises = [], [shock for shock in question.shocks if shock.variable == "minimum_wage"]
        for name, bite in (bites if source else {"assumed": question.parameters.bite, **bites}).items():
            outcomes: dict[str, Any] = {"status": "no bite fits"}
            if bite is not None:
                parameters = question.parameters.replace(bite=bite)
                outcomes = rerun(economy, parameters, question.shocks, "low", **question.method)
                with suppress(ConvergenceError):
                    alone = solve_changes(economy, parameters, rises, **question.method)
                    outcomes["border_elasticity"] = border_contrast(alone)
            rows.append({"source": name, "bite": bite, "chosen": name == (source or "assumed"), **outcomes})
        columns = ["source", "bite", "chosen", "status", *OUTCOMES, "border_elasticity"]
        self.tables["evidence"] = pd.DataFrame(rows, columns=columns)
        self.summary["evidence"] = {
            "bite_from": source,
            "bites": bites,
            "border_elasticity": evidence.border_elasticity,
            "reason": border.reason,
        }

    def draw_intervals(self, settings: Uncertainty, estimate: Mapping[str, Any] | None) -> None:
        """`estimate` is ε's jackknife, where ε was estimated."""
        question, degrees = self.question, math.inf
        if settings.epsilon_std_error is None:
            if estimate and math.isfinite(estimate["std_error"] or math.nan):
                settings = settings.model_copy(update={"epsilon_std_error": estimate["std_error"]})
                degrees = estimate["clusters"] - 1
            else:
                why = "rests on too few pairs of locations to have an error" if estimate else "is set, not estimated"
                text = f"The intervals hold ε fixed, since it {why}. Give uncertainty.epsilon_std_error."
                self.notes.append(Note("warning", text))
        found = intervals(
            self.economy, question.parameters, question.shocks, settings, degrees=degrees, **question.method
        )
        table = found.tidy()
        if any(shock.variable != "minimum_wage" for shock in question.shocks):
            table = table[table["measure"] != "elasticity"]
        self.summary["uncertainty"] = settings.model_dump() | {"unsolved": found.unsolved}
        failed = f"no equilibrium was found in {found.unsolved} of {settings.draws} draws"
        if np.isnan(found.lower).all():
            self.notes.append(Note("warning", f"There are no intervals: {failed}. Try a higher scale_elasticity."))
            return
        if found.unsolved:
            text = f"Intervals: {failed}. They count as lying beyond both ends."
            self.notes.append(Note("dropped", text, found.unsolved, "draws"))
        self.tables["intervals"] = table

    def trace_curve(self, settings: PolicyCurve) -> None:
        economy, question, ids = self.economy, self.question, np.array(self.economy.places.ids)
        city = settings.city or ids[self._rise() > 1].tolist()
        if not city:
            raise InputError("policy_curve has no city, since the scenario raises no minimum wage. Set its `city`.")
        bite = self.survey.by_location if self.survey and question.bite_from == "cps" else None
        self.tables["policy_curve"] = policy_curve(
            economy, question.parameters, city, settings.neighbours, settings.levels, bite=bite, **question.method
        )
        own = economy.places.select(city, "policy_curve.city")
        others = economy.places.select(settings.neighbours, "policy_curve.neighbours") & ~own
        self.summary["policy_curve"] = {"city": ids[own].tolist(), "neighbours": ids[others].tolist()}
