PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test check benchmark

run: .venv/run-installed
	$(BIN)/cokesim serve $(ARGS)

test: .venv/dev-installed
	$(BIN)/pytest -n 2 $(ARGS)

check: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/dev-installed
	$(BIN)/python -m benchmarks $(ARGS)

.venv/run-installed: pyproject.toml requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	touch $@

.venv/dev-installed: .venv/run-installed requirements-dev.txt
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements-dev.txt
	touch $@
