"""Commuting across state borders and the minimum wage (Pérez Pérez 2022, §2). See docs/parts/border.md."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
