from .model.assess import Schedule as Schedule
from .model.assess import assess as assess
from .model.wages import lift as lift
from .model.workforce import Commutes as Commutes
from .model.workforce import build_workforce as build_workforce
from .settings import Parameters as Parameters
from .settings import Proposal as Proposal
from .steps.scenario import load_case as load_case
