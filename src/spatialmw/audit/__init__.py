"""How far research designs miss on panels simulated from the city model. See docs/parts/audit.md."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
