"""Job search and migration across city sizes (Baum-Snow and Pavan 2010). See docs/careers.md."""

from spatialmw.careers.counterfactual import decompose, equalize
from spatialmw.careers.estimate import estimate
from spatialmw.careers.histories import build_panel, check_histories
from spatialmw.careers.presets import preset
from spatialmw.careers.simulate import simulate
from spatialmw.careers.solve import solve

__all__ = ["build_panel", "check_histories", "decompose", "equalize", "estimate", "preset", "simulate", "solve"]
