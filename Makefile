PYTHON ?= python3
BIN = .venv/bin
EXTENSION = $(wildcard edge/extension/*.[ch]) edge/c/sclair_math.h edge/c/sclair_steps.h

.PHONY: demo test check-c lint model

demo: .venv/base
	$(BIN)/sclair recognize examples/simulated-hello.csv

test: lint
	$(BIN)/pytest

check-c: .venv/dev
	$(MAKE) -C edge/c check

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Retrain everything in exported/. Needs band, noraxon and daily-motion under SCLAIR_DATA.
model: .venv/dev
	$(BIN)/python -m experiments.ship

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/base: setup.py $(EXTENSION) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/dev: setup.py $(EXTENSION) | $(BIN)/python
	$(BIN)/pip install --editable '.[train,live,dev]'
	touch $@ .venv/base
