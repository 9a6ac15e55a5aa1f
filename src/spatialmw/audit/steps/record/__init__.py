"""The track record: forecasts set against what happened. The tests are fixed, and nothing is fitted to an outcome."""
