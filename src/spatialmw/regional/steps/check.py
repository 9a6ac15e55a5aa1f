"""For `spatialmw check`: a finished panel is joined to its covariates, and set against the years asked for."""

from collections.abc import Iterator
from functools import partial

from spatialmw.notes import Attempt, Note
from spatialmw.pipeline.plan import Plan
from spatialmw.regional.model.panel import Sample
from spatialmw.regional.plan import RegionalPlan
from spatialmw.regional.settings import RegionalStudy
from spatialmw.regional.steps.regressions import AnalysisSettings, read_panel


def checks(plan: Plan, study: RegionalStudy) -> Iterator[Attempt]:
    regional = RegionalPlan(plan, study)
    for name in (name for name, panel in study.panels.items() if panel.table):
        yield partial(_finished, AnalysisSettings.model_validate_json(regional.analysis_settings(name)))


def _finished(settings: AnalysisSettings) -> list[Note]:
    panel, notes = read_panel(settings)
    if settings.estimate:
        Sample.of(panel, settings.estimate)
    return notes
