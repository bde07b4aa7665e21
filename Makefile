# Every target builds its own environment in .venv on first use.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: refresh test test-slow lint pins

refresh: $(VENV)/ready
	$(BIN)/windclimate refresh

test: $(VENV)/ready
	$(BIN)/python -m pytest -q -n 2

test-slow: $(VENV)/ready
	$(BIN)/python -m pytest -q -n 2 -m slow

lint: $(VENV)/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Rewrite constraints.txt from the newest versions that pyproject.toml allows.
pins:
	$(PYTHON) -m venv --clear $(VENV)
	$(BIN)/python -m pip install -q -e ".[dev]"
	$(BIN)/python -m pip list --format=freeze --exclude windclimate --exclude pip --exclude setuptools > constraints.txt

$(VENV)/ready: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -q -c constraints.txt -e ".[dev]"
	touch $@
