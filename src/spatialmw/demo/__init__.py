"""A simulated economy with known parameters, written in the agencies' formats."""
