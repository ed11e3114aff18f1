PYTHON ?= python3
BIN := .venv/bin
PROCESSES ?= auto
PYTEST := $(BIN)/pytest --quiet --numprocesses $(PROCESSES) --dist worksteal
# So that one's start, waits and last test leave no core idle. Each prints when it has ended, where make can do that.
SIDE_BY_SIDE := --no-print-directory --jobs 3 $(if $(filter output-sync,$(.FEATURES)),--output-sync=target)
AXE_VERSION := 4.14.1
AXE := build/npm/axe-core-$(AXE_VERSION)

.PHONY: run install axe test test-slow lint lock check-install snapshot screenshots
.PHONY: quick-sqlite quick-postgresql slow-sqlite slow-postgresql

run: install
	$(BIN)/thermoserver serve --example $(ARGS)

install: .venv/installed

.venv/installed: pyproject.toml requirements.txt
	@echo "Installing into .venv. The first time, this takes a few minutes and 1.4 GB."
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -r requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

# For the test of accessibility alone. It needs npm.
axe: $(AXE)

$(AXE):
	npm install --silent --no-save --no-package-lock --no-audit --no-fund --ignore-scripts --prefix build/npm axe-core@$(AXE_VERSION)
	touch $@

test: install
	$(MAKE) $(SIDE_BY_SIDE) lint quick-sqlite quick-postgresql

test-slow: install $(AXE)
	$(MAKE) $(SIDE_BY_SIDE) slow-sqlite slow-postgresql

quick-sqlite quick-postgresql: quick-%: install
	$(PYTEST) --tier quick --database $*

slow-sqlite slow-postgresql: slow-%: install $(AXE)
	$(PYTEST) --tier slow --database $*

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m django makemigrations --check --dry-run --settings tests.settings

# Installs the last commit as a wheel and by its git URL, with all dependencies, and uses each.
check-install:
	$(PYTHON) scripts/check_install.py

# At a release: the backup and the names that every later release is tested against.
snapshot: install
	$(BIN)/python -m scripts.snapshot_release

# Every kind of page into build/screenshots, and the README's pictures.
screenshots: install
	$(BIN)/python -m scripts.screenshots build/screenshots --readme

# Needs uv. The lock serves Python 3.11 and later on every system.
lock:
	uv pip compile --quiet --universal --python-version 3.11 --extra dev --no-header --no-annotate pyproject.toml -o requirements.txt
