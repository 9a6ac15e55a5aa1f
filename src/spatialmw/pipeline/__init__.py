"""What the Snakefile and the step scripts need: plans, code dependencies and plain failures."""
