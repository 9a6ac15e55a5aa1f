"""Job search and migration across city sizes (Baum-Snow and Pavan 2010). See docs/parts/careers.md."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
