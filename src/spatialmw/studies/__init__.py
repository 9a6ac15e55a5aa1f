"""Where files meet models: each function here reads inputs, calls a part and hands back what to store."""
