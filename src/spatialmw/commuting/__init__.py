"""Trade, commuting and migration (Monte, Redding and Rossi-Hansberg 2015). See docs/parts/commuting.md."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
