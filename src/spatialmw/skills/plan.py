"""The files of the skills part's rules."""

PREPARED_FILES = ("locations.parquet", "trade_costs.parquet", "prepared.json")
PUBLIC_TABLES = ("elasticities", "fundamentals", "path", "versus_published")
