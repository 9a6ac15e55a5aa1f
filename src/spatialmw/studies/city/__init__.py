"""The city part's steps, from LODES files to a scenario's results."""
