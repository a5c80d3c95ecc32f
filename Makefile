PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
BUILD_INPUTS := pyproject.toml CMakeLists.txt $(wildcard namecli/_native/*pp)

# Without bytecode files, every start of the command would compile its modules again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint bench reproduce models clean

demo: $(VENV)/.installed
	$(BIN)/namecli match examples/watchlist.csv examples/customers.csv

test: $(VENV)/.extra-dev
	$(BIN)/pytest -n auto

lint: $(VENV)/.extra-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/.extra-bench
	$(BIN)/python -m benchmarks $(ONLY)

reproduce: $(VENV)/.extra-reproduce
	$(BIN)/python -m reproduce $(ONLY) $(if $(DATA),--data "$(DATA)")

models: $(VENV)/.extra-reproduce
	$(BIN)/python -m models $(ONLY) $(if $(DATA),--data "$(DATA)")

clean:
	rm -rf $(VENV) build dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(BUILD_INPUTS) | $(BIN)/python
	$(PIP) install --editable .
	@touch $@

# An extra's packages are installed by name, which spares compiling the extension again.
$(VENV)/.extra-%: $(VENV)/.installed
	$(BIN)/python -c 'import sys, tomllib; extras = tomllib.load(sys.stdin.buffer)["project"]["optional-dependencies"]; print(*extras["$*"], sep="\n")' < pyproject.toml > $@.txt
	$(PIP) install --requirement $@.txt
	@mv $@.txt $@
