"""Files in and out: one table reader, one module per source, geography and storage."""
