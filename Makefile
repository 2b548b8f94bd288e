# Each target sets up what it needs in .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo office test campaigns lint bench keys pictures screens mutants

demo: .venv/installed
	@$(BIN)/provercal-sim demo $(if $(OUT),--out "$(OUT)")

office: .venv/installed
	@$(BIN)/provercal office --example

test: .venv/installed-test
	$(BIN)/pytest -q -n auto --dist worksteal

campaigns: .venv/installed-test
	PROVERS=100 $(BIN)/pytest -q --timeout=0 tests/sim/test_campaigns.py
	WHOLE_JOB=1 $(BIN)/pytest -q tests/panel -k lpg_job
	$(BIN)/provercal-sim campaign --rounds 6
	$(BIN)/provercal-sim campaign --rounds 2000 --fault wandering
	$(BIN)/provercal-sim campaign --rounds 3 --seed 7 --fault cut-at-every-write --fault cut-at-every-step

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy tests/mistakes_that_mypy_finds.py
	$(BIN)/lint-imports
	$(BIN)/mypy --config-file .ci/micropython-mypy.ini
	find firmware/provercal_core -name '*.py' -print0 | xargs -0 -n 1 $(BIN)/mpy-cross -o .venv/core.mpy

bench: .venv/installed-test
	$(BIN)/pip install --quiet --disable-pip-version-check --target .venv/bench --no-deps --upgrade metrolopy lazy_loader
	PYTHONPATH=.venv/bench $(BIN)/python -m tests.bench $(PARTS)

keys: .venv/installed
	$(BIN)/python -m tests.key_tables

pictures: .venv/installed-test
	$(BIN)/python -m tests.pictures

screens: .venv/installed-test
	$(BIN)/python -m tests.pinned_screens

# Hours for every part. PARTS="checks dcc" chooses some, and MINUTES=5 stops each after a sample.
mutants: .venv/installed-test
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[mutants]'
	$(BIN)/python -m tests.mutants $(if $(MINUTES),--minutes $(MINUTES)) $(PARTS)

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "provercal needs Python 3.11 or newer; try make PYTHON=python3.11")'
	@echo "Setting up .venv"
	@$(PYTHON) -m venv .venv
	@$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/installed-test: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[test]'
	@touch $@

.venv/installed-lint: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[lint]'
	$(BIN)/pip install --quiet --disable-pip-version-check --upgrade --target .venv/typings 'micropython-unix-stubs==1.29.*'
	@touch $@
