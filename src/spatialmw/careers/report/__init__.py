"""Sections, tables and figures."""
