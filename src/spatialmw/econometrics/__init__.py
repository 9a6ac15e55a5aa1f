"""The regression layer, a thin one over pyfixest."""
