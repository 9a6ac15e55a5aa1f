"""The one report: a page of sections, written as self-contained HTML with its tables and figures beside it."""
