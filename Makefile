# Every target makes its own virtual environment, and needs only Python 3.11+ and make.
PYTHON ?= python3
VENV := .venv
PY := $(VENV)/bin/python
SK6812 := $(PY) -m sk6812_tools
PYTEST := $(PY) -m pytest -n auto --dist worksteal
PIP := $(PY) -m pip install --quiet --disable-pip-version-check

.PHONY: help demo test test-firmware lint bench generate gallery deploy repl bundle clean

help:
	@echo "make demo           light a simulated strip, and measure its pulses"
	@echo "make test           run the tests that need no firmware image; ARGS go to pytest"
	@echo "make test-firmware  run the rest, on virtual boards; takes ARGS"
	@echo "make lint           run ruff and mypy"
	@echo "make bench          measure beside the stock drivers on an emulated Pico"
	@echo "make generate       rewrite the files that are generated from lib"
	@echo "make gallery        draw the pictures in docs/gallery"
	@echo "make deploy         install on a board; takes PROFILE, PORT, APP and ARGS"
	@echo "make repl           open a REPL on a board or the simulator; takes PROFILE, PORT and ARGS"
	@echo "make bundle         build the zips for Thonny and circup; takes PROFILE and APP"

$(VENV)/plain: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "use Python 3.11 or later, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(PIP) --editable .
	@touch $@

$(VENV)/dev: $(VENV)/plain
	$(PIP) --editable '.[dev]'
	@touch $@

demo: $(VENV)/plain
	@$(SK6812) demo

test: $(VENV)/dev
	$(PYTEST) -m "not firmware" $(ARGS)

test-firmware: $(VENV)/dev
	$(PYTEST) -m firmware $(ARGS)

lint: $(VENV)/dev
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

bench: $(VENV)/dev
	$(PY) -m benchmarks $(ARGS)

generate: $(VENV)/dev
	$(PY) -m sk6812_tools.kernels
	$(PY) -m sk6812_tools.fonts.built_in
	$(PY) -m sk6812_tools.deploy.listings
	$(PY) docs/reference/make.py

gallery: $(VENV)/plain
	$(PY) docs/gallery/make.py

deploy: $(VENV)/plain
	$(SK6812) deploy "$(or $(PROFILE),profile.toml)" $(if $(PORT),--port "$(PORT)") $(if $(APP),--app "$(APP)") $(ARGS)

repl: $(VENV)/plain
	$(SK6812) repl $(if $(PROFILE),"$(PROFILE)") $(if $(PORT),--port "$(PORT)") $(ARGS)

bundle: $(VENV)/plain
	$(SK6812) bundle $(if $(PROFILE),"$(PROFILE)") $(if $(APP),--app "$(APP)") $(ARGS)

clean:
	rm -rf $(VENV) build dist
