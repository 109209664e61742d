PYTHON ?= python3
BIN := .venv/bin
LOWEST := .venv/lowest

.PHONY: run test thorough lowest check scripts benchmark catalogues

run: .venv/run-installed
	$(BIN)/cokesim serve $(ARGS)

test: .venv/dev-installed
	$(BIN)/pytest -n 2 --dist worksteal $(ARGS)

# Too slow for every change on two cores; run them before a release.
thorough: .venv/dev-installed
	$(BIN)/pytest -n 2 --dist worksteal -m thorough $(ARGS)

# The quick tests on the lowest versions that pyproject.toml allows, with a compiled model of their own.
lowest: .venv/dev-installed
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip compile --quiet --python $(LOWEST) --resolution lowest-direct \
		--extra redis --extra dask pyproject.toml --output-file $(LOWEST)/versions.txt
	$(BIN)/uv pip install --quiet --python $(LOWEST) --constraint $(LOWEST)/versions.txt --editable '.[dev]'
	COKESIM_CACHE_DIR="$(CURDIR)/$(LOWEST)/cache" $(LOWEST)/bin/pytest -q -m quick $(ARGS)

check: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The linter and the unit tests of the browser's scripts. They need Node.js.
scripts: node_modules/.package-lock.json
	npx eslint assets tests/scripts
	node --test tests/scripts/*.test.mjs

# Takes the source's texts into each language's catalogue. ARGS=de starts a new one.
catalogues: .venv/run-installed
	$(BIN)/python tools/update_catalogues.py $(ARGS)

benchmark: .venv/dev-installed
	$(BIN)/python -m benchmarks $(ARGS)

node_modules/.package-lock.json: package-lock.json
	npm ci --silent

.venv/run-installed: pyproject.toml requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile -r requirements.txt -e .
	touch $@

.venv/dev-installed: .venv/run-installed requirements-dev.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile -r requirements-dev.txt
	touch $@
