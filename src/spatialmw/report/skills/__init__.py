"""The skills model's sections and exhibits."""
