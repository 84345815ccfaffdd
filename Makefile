PYTHON ?= python3
BIN = .venv/bin

.PHONY: demo test test-spark lint

demo: .venv/with-draw
	$(BIN)/nchange roster examples/ward

test: .venv/with-test
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

# Needs Java 17 or later.
test-spark: .venv/with-spark
	$(BIN)/pytest -q tests_spark

lint: .venv/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# An environment with the package and one of its extras.
.venv/with-%: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --editable '.[$*]'
	touch $@ $(if $(filter dev,$*),.venv/with-test)
