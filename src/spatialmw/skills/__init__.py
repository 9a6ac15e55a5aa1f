"""Geography and the skill premium (Farrokhi and Jinkins 2019). See docs/parts/skills.md."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
