PYTHON ?= python3
VENV ?= .venv
CLANG ?= clang++-16
BIN := $(VENV)/bin
# Most modules of the packages are never imported, and Python compiles the others on their first use.
INSTALL := $(BIN)/python -m pip --quiet --disable-pip-version-check install --no-compile
BUILD_INPUTS := pyproject.toml CMakeLists.txt $(shell find namecli/_native -name '*.[ch]pp')
# Prints a list of pyproject.toml, an item a line.
listed = $(BIN)/python -c 'import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)$(1), sep="\n")' < pyproject.toml

# Without bytecode files, every start of the command would compile its modules again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint docs dist fuzz check-clang check-arm bench reproduce models clean

demo: $(VENV)/.installed
	$(BIN)/namecli match examples/watchlist.csv examples/customers.csv

# Each core has a worker already, and further BLAS threads would only spin while they wait for it.
test: $(VENV)/.extra-dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto

lint: $(VENV)/.extra-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python -m tools.lint_cpp

docs: $(VENV)/.installed
	$(BIN)/python docs/generate_commands.py > docs/reference/commands.md

# Builds the sdist and from it the wheel, installs that on its own, and runs the manual against it.
dist: $(VENV)/.extra-dev
	rm -rf dist build/wheel-env
	$(BIN)/python -m build --quiet
	$(PYTHON) -m venv build/wheel-env
	build/wheel-env/bin/pip install --quiet dist/*.whl pytest pytest-xdist openpyxl
	build/wheel-env/bin/pytest tests/test_docs.py tests/store/test_stored_formats.py

fuzz: build/sanitized/.installed $(VENV)/.extra-dev
	$(BIN)/python -m tools.fuzz $(if $(SEED),--seed $(SEED)) $(if $(FIRST),--first $(FIRST)) $(if $(ROUNDS),--rounds $(ROUNDS))

# These two are not part of CI. Each says what to install if a tool is missing.
check-clang: $(VENV)/.extra-dev
	$(BIN)/python -m tools.portability clang $(CLANG)

check-arm: $(VENV)/.extra-dev
	$(BIN)/python -m tools.portability arm

bench: $(VENV)/.extra-bench
	$(BIN)/python -m tools.benchmarks $(ONLY)

reproduce: $(VENV)/.extra-reproduce $(VENV)/.extra-models
	$(BIN)/python -m tools.reproduce $(ONLY) $(if $(DATA),--data "$(DATA)")

models: $(VENV)/.extra-models
	$(BIN)/python -m tools.builders $(ONLY) $(if $(DATA),--data "$(DATA)")

clean:
	rm -rf $(VENV) build dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# With the build tools in the environment and the build folder kept, a change to one C++ file
# compiles only the units that it touches.
$(VENV)/.build-tools: pyproject.toml | $(BIN)/python
	@echo "Installing the build tools into $(VENV)"
	@$(call listed,["build-system"]["requires"]) > $@.txt
	@$(INSTALL) --requirement $@.txt cmake ninja
	@mv $@.txt $@

$(VENV)/.installed: $(BUILD_INPUTS) $(VENV)/.build-tools
	@echo "Compiling the C++ extension and installing namecli; the first time takes 2 to 3 minutes of CPU, shared among your cores"
	@$(INSTALL) --no-build-isolation --config-settings build-dir=build/native/{wheel_tag} --editable .
	@touch $@

build/sanitized/.installed: $(BUILD_INPUTS) | $(VENV)/.installed
	@echo "Compiling the C++ extension with sanitizers"
	@$(INSTALL) --no-build-isolation --config-settings build-dir=build/native/{wheel_tag}-sanitized \
		--no-deps --upgrade --target $(@D) --config-settings cmake.define.NAMECLI_SANITIZE=ON \
		--config-settings cmake.build-type=None --config-settings install.strip=false .
	@touch $@

# An extra's packages are installed by name, which spares compiling the extension again.
$(VENV)/.extra-%: pyproject.toml | $(VENV)/.installed
	@echo "Installing the $* packages into $(VENV)"
	@$(call listed,["project"]["optional-dependencies"]["$*"]) > $@.txt
	@$(INSTALL) --requirement $@.txt
	@mv $@.txt $@
