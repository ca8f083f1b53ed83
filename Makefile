PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e

# As in the service: on arrays this small, more threads only take cores from other processes.
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: serve test quick check lint-js bench bytecode

serve: .venv/serve
	$(BIN)/lifequote serve

# The loops are compiled once, and not by each of the first servers at the same time.
test: .venv/dev bytecode
	$(BIN)/lifequote compile
	$(BIN)/pytest -n 3 --dist worksteal

quick: .venv/dev bytecode
	$(BIN)/pytest -n 2 --dist worksteal --quick

check: .venv/dev lint-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Node.js is optional on a developer's machine, and required in CI.
ifneq ($(CI)$(shell command -v npm),)
lint-js: node_modules/.installed
	node_modules/.bin/eslint --max-warnings 0 .
else
lint-js:
	@echo "npm is not installed, so ESLint was not run."
endif

node_modules/.installed: package.json
	npm install --silent --no-package-lock --no-audit --no-fund
	@touch $@

bench: .venv/bench bytecode
	$(BIN)/python -m benchmarks $(ONLY)

# As an installed wheel has it, also where Python is told not to write any.
bytecode: | $(BIN)/python
	@$(BIN)/python -m compileall -q app domain lifequote migrations

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/serve: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	@touch $@

.venv/dev .venv/bench: .venv/%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[$*]'
	@touch $@
