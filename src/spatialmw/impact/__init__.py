"""What a proposal would do: who gets a raise, where they live, and jobs. See docs/parts/impact.md."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
