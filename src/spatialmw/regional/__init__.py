"""Regional designs for a national minimum wage, and their biases (Haanwinckel 2025). See docs/regional.md."""

from spatialmw.config.regional import BiasCheck, CesProcess, NormalProcess, Specification
from spatialmw.regional.bias import check_bias
from spatialmw.regional.diagnostics import diagnose
from spatialmw.regional.estimate import estimate
from spatialmw.regional.simulate import simulate
from spatialmw.regional.tally import build_panel

__all__ = [
    "BiasCheck",
    "CesProcess",
    "NormalProcess",
    "Specification",
    "build_panel",
    "check_bias",
    "diagnose",
    "estimate",
    "simulate",
]
