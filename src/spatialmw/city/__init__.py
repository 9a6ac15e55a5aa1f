"""A minimum wage in spatial equilibrium with unemployment (Pérez Pérez 2022). See docs/parts/city.md."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
