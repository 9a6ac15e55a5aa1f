"""An audit of research designs on panels simulated from the city model. See docs/audit.md."""
