PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin

.PHONY: demo test lint bench pins

demo: .venv/runtime
	NDAP_RM_DATA=demo-data $(BIN)/python manage.py demo --port $(PORT)

test: .venv/development
	$(BIN)/pytest -n auto --dist worksteal $(ARGS)

lint: .venv/development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m django makemigrations --check --dry-run --settings tests.settings

# Options and figures: docs/performance.md.
bench: .venv/development
	$(BIN)/python -m benchmarks $(ARGS)

# Run after changing the dependencies in pyproject.toml; needs uv.
pins:
	uv pip compile -q --universal --python-version 3.11 --no-annotate --custom-compile-command "make pins" \
		pyproject.toml -o requirements.txt
	uv pip compile -q --universal --python-version 3.11 --no-annotate --custom-compile-command "make pins" \
		--extra dev --extra bench -c requirements.txt pyproject.toml -o requirements-dev.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/runtime: requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -r $<
	touch $@

.venv/development: requirements-dev.txt | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -r $<
	touch $@ .venv/runtime
