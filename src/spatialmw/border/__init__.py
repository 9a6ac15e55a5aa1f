"""Commuting across state borders and the minimum wage (Pérez Pérez 2022, §2). See docs/border.md."""

from spatialmw.border.designs import TABLES, Design
from spatialmw.border.estimate import estimate
from spatialmw.border.events import event_study
from spatialmw.border.sample import select_sample
from spatialmw.border.simulate import simulate_panel
from spatialmw.config.border_study import Rules

__all__ = ["TABLES", "Design", "Rules", "estimate", "event_study", "select_sample", "simulate_panel"]
