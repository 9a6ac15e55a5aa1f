PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: run test lint install benchmark fuzz constraints

run: $(INSTALLED)
	$(BIN)/snakemake --cores all --rerun-incomplete

test: $(INSTALLED)
	$(BIN)/pytest -n auto --dist loadgroup

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

install: $(INSTALLED)

# All of them, or one: make benchmark BENCHMARKS=city_solver
BENCHMARKS ?= $(filter-out timing,$(basename $(notdir $(wildcard benchmarks/*.py))))
benchmark: $(INSTALLED)
	for name in $(BENCHMARKS); do $(BIN)/python -m benchmarks.$$name || exit; done

# Thousands of generated inputs for each reader, with a new seed each time.
fuzz: $(INSTALLED)
	$(BIN)/pytest tests/fuzz --hypothesis-profile long

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@

# Pins the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	$(BIN)/pip freeze --exclude-editable > constraints.txt
	touch $(INSTALLED)
