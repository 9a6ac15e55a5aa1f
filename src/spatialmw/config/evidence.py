"""What published studies find for the own-wage elasticity: the % change in jobs over the % change in the same
workers' pay."""

STUDIES = 56
"""Published US studies in the repository."""
MEDIAN = -0.11
LOWER, UPPER = -0.82, 0.29
"""The middle two-thirds of them."""
SOURCE = "Dube and Zipperer's repository"
