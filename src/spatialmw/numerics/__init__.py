"""The solver kit. A solver returns a converged answer with its record, or raises."""
