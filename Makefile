PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet -c constraints.txt
# The first Python for which some pinned version has no wheel. From there on, pip chooses the versions.
UNPINNED_PYTHON := 3.15

.PHONY: run test coverage lint constraints

run: .venv/installed-app
	$(BIN)/spcp app

test: .venv/installed-test
	$(BIN)/python -m pytest -n 2 --dist loadfile

coverage: .venv/installed-test
	$(BIN)/python -m pytest -n 2 --dist loadfile --cov --cov-report=term --cov-report=html

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The newest versions that requirements.txt allows. Use the oldest supported Python, and then run .ci/run.
constraints:
	$(PYTHON) -m venv --clear build/newest
	build/newest/bin/python -m pip install --quiet ".[test,lint]"
	build/newest/bin/python -m pip list --format=freeze --exclude spcp --exclude pip --exclude setuptools > build/pins
	echo '# The versions that spcp is tested with. `make constraints` renews them.' > constraints.txt
	sed 's/$$/; python_version < "$(UNPINNED_PYTHON)"/' build/pins >> constraints.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "spcp needs Python 3.11 or later.")'
	$(PYTHON) -m venv .venv

.venv/installed-app: pyproject.toml requirements.txt constraints.txt | $(BIN)/python
	$(INSTALL) -e .
	@touch $@

.venv/installed-%: pyproject.toml requirements.txt constraints.txt | $(BIN)/python
	$(INSTALL) -e ".[$*]"
	@touch $@
