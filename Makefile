PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
PIP_INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# The tests start Python many times, and each start would compile the product again.
PYTEST := PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest --numprocesses=auto
COMPILE := $(BIN)/pip-compile --quiet --no-header --no-annotate --strip-extras --allow-unsafe \
	--no-emit-index-url --no-emit-trusted-host --no-emit-find-links

.PHONY: run install test quick lint bench lock

run: install
	@exec $(BIN)/python manage.py serve --port $(PORT)

install: .venv/installed

test: .venv/installed-dev
	$(PYTEST) $(ARGS)

# The engine and the readers, without the random search for a broken law.
quick: .venv/installed-dev
	$(PYTEST) tests/calculations --ignore=tests/calculations/laws/test_laws.py $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djhtml --tabwidth 2 --check $$(find templates -name '*.html')
	$(BIN)/djlint templates --lint
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m django makemigrations --check --dry-run --settings=tests.settings

# All rows together take several minutes. `make bench ARGS="decay draws"` runs two; ARGS=--help lists them.
bench: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

# Pins what pyproject.toml asks for. `make lock ARGS=--upgrade` moves to newer releases.
lock: .venv/installed-dev
	$(COMPILE) $(ARGS) --output-file requirements.txt pyproject.toml
	$(COMPILE) $(ARGS) --output-file requirements-dev.txt --extra dev --constraint requirements.txt pyproject.toml

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Flarebook needs Python 3.11 or later. Name one: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: requirements.txt | $(BIN)/pip
	$(PIP_INSTALL) -r requirements.txt
	@touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	$(PIP_INSTALL) -r requirements-dev.txt
	@touch $@
