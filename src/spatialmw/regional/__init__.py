"""Regional designs for a national minimum wage, and their biases (Haanwinckel 2025). See docs/parts/regional.md."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
