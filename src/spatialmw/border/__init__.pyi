from .model.designs import TABLES as TABLES
from .model.designs import Design as Design
from .model.estimate import estimate as estimate
from .model.events import event_study as event_study
from .model.sample import select_sample as select_sample
from .model.simulate import simulate_panel as simulate_panel
from .settings import Rules as Rules
