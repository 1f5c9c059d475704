PYTHON ?= python3
BIN := .venv/bin
# One thread for each worker, or their matrix libraries fight over the cores.
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses=auto --dist=worksteal
INPUTS := requirements.txt pyproject.toml

.PHONY: run test quick lint

run: .venv/.run-ready
	$(BIN)/python -m acfui $(FLAGS)

test: .venv/.dev-ready
	$(PYTEST) $(FLAGS)

quick: .venv/.dev-ready
	$(PYTEST) -m "not slow" $(FLAGS)

lint: .venv/.dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run-ready: $(INPUTS) | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

.venv/.dev-ready: $(INPUTS) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@
