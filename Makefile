PYTHON ?= python3
BIN := .venv/bin

.PHONY: setup demo test lint accuracy benchmarks
setup: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@

demo: setup
	PATH="$(CURDIR)/$(BIN):$$PATH" sh corpus/demo.sh

test: setup
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

accuracy: setup
	$(BIN)/python -m benchmarks.accuracy

benchmarks: setup
	$(BIN)/python -m benchmarks.text_scaling
	$(BIN)/python -m benchmarks.pdf_speed
	$(BIN)/python -m benchmarks.rating_speed
	$(BIN)/python -m benchmarks.store_scaling
