"""The simulated economy, with known parameters."""
