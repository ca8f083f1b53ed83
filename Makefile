PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e

# As in the service: on arrays this small, more threads only take cores from other processes.
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: serve test check bench bytecode

serve: .venv/serve
	$(BIN)/lifequote serve

test: .venv/dev bytecode
	$(BIN)/pytest -n 2 --dist worksteal

check: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/bench bytecode
	$(BIN)/python -m benchmarks $(ONLY)

# As an installed wheel has it, also where Python is told not to write any.
bytecode: | $(BIN)/python
	@$(BIN)/python -m compileall -q app domain migrations

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/serve: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	@touch $@

.venv/dev .venv/bench: .venv/%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[$*]'
	@touch $@
