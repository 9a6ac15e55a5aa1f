from .model.counterfactual import decompose as decompose
from .model.counterfactual import equalize as equalize
from .model.estimate import estimate as estimate
from .model.histories import build_panel as build_panel
from .model.histories import check_histories as check_histories
from .model.presets import preset as preset
from .model.simulate import simulate as simulate
from .model.solve import solve as solve
