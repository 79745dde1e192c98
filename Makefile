PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Tests and fits already use every core, and threads within them only get in their way.
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: demo test test-slow test-spark test-slow-and-spark test-trials lint lint-python lint-sql format docs

demo: $(VENV)/.installed
	$(BIN)/caltrack-duck run seeds/demo --db demo.duckdb
	$(BIN)/caltrack-duck report --db demo.duckdb --out report.html

test: $(VENV)/.installed-test
	$(BIN)/python -m pytest -q -n 2 --dist loadfile

SLOW := $(VENV)/.installed-test $(VENV)/.installed-browser $(VENV)-dbt/.installed
PYTEST := DBT=$(abspath $(VENV))-dbt/bin/dbt $(BIN)/python -m pytest -q -n 2 --dist loadfile

test-slow: $(SLOW)
	$(PYTEST) -m "slow and not spark and not trial"

test-spark: $(VENV)/.installed-test $(VENV)/.installed-spark
	$(PYTEST) -m spark

# Spark often waits, so these two are quicker together.
test-slow-and-spark: $(SLOW) $(VENV)/.installed-spark
	$(PYTEST) -m "(slow or spark) and not trial"

test-trials: $(SLOW) $(VENV)/.installed-spark
	$(PYTEST) -m trial

lint: lint-python lint-sql

lint-python: $(VENV)/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lint-sql: $(VENV)/.installed-lint
	$(BIN)/sqruff lint sql data_tests
	$(BIN)/sqruff lint --config .ci/sqruff/sampling.cfg caltrack_duck/sampling/sql

format: $(VENV)/.installed-lint
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

docs: $(VENV)/.installed
	$(BIN)/python docs/generate.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

# dbt pins an older pathspec than mypy runs with.
$(VENV)-dbt/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)-dbt
	$(VENV)-dbt/bin/python -m pip install --quiet --editable ".[dbt]"
	touch $@

$(VENV)/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
