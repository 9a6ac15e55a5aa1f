PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: run test test-slow test-lowest lint docs install benchmark fuzz constraints

run: $(INSTALLED)
	@$(BIN)/spatialmw run

test: $(INSTALLED)
	$(BIN)/pytest -n auto --dist loadgroup -m "not slow"

# The runs of whole pipelines, and the long simulations.
test-slow: $(INSTALLED)
	$(BIN)/pytest -n auto --dist loadgroup -m slow

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: $(INSTALLED)
	$(BIN)/mkdocs build --config-file .ci/mkdocs.yml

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
	$(BIN)/python -m compileall -q src  # in case the environment forbids writing bytecode
	touch $@

# The demo on the lowest versions that pyproject.toml allows, installed with no compiler and no cache.
test-lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) -m tests.lowest > .venv-lowest/lowest.txt
	CC=false CXX=false .venv-lowest/bin/pip install --quiet --no-cache-dir --constraint .venv-lowest/lowest.txt .
	.venv-lowest/bin/spatialmw init .venv-lowest/study
	.venv-lowest/bin/snakemake --cores all --quiet rules --snakefile .venv-lowest/study/Snakefile --directory .venv-lowest/study

# Pins the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	$(BIN)/pip freeze --exclude-editable > constraints.txt
	touch $(INSTALLED)
