# Every target builds its own environment in .venv on first use.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: refresh test test-slow lint bench dictionary pins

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
	$(BIN)/lint-imports

# For example: make bench NAME=reading. The peers pin older libraries, so they get an environment of their own.
bench: $(VENV)/ready .venv-peers/ready
	PEER_PYTHON=$(abspath .venv-peers/bin/python) $(BIN)/python tests/benchmarks/$(NAME).py

.venv-peers/ready: tests/benchmarks/peers.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install -q -r $<
	.venv-peers/bin/python -m pip install -q --no-deps isd==0.3.0  # it pins a pandas that the others cannot use
	touch $@

dictionary: $(VENV)/ready
	$(BIN)/python tests/docs/dictionary.py > docs/data-dictionary.md

# Rewrite constraints.txt from the newest versions that pyproject.toml allows.
pins:
	$(PYTHON) -m venv --clear $(VENV)
	$(BIN)/python -m pip install -q -e ".[dev]"
	$(BIN)/python -m pip list --format=freeze --exclude windclimate --exclude pip --exclude setuptools > constraints.txt

$(VENV)/ready: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -q -c constraints.txt -e ".[dev]"
	touch $@
