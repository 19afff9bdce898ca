PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: memos test lint bench examples lock

memos: $(READY)  ## Build every design in designs/ into output/
	$(BIN)/reportgen build designs -o output

test: $(READY)
	$(BIN)/python -m compileall -q reportgen
	$(BIN)/pytest -n auto --dist worksteal -q

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict reportgen
	$(BIN)/lint-imports

bench: $(READY)
	$(BIN)/python benchmarks/run.py

examples: $(READY)  ## Rebuild the two memos that are kept in git, the README's picture (needs pdftoppm) and the manual's tables
	$(BIN)/reportgen build designs/habp-vabp.yaml designs/xeloda.yaml -o output/examples
	$(BIN)/python docs/picture.py
	$(BIN)/python docs/compatibility.py

lock:  ## Pin the dependencies again (needs uv); pins that still fit are kept
	uv pip compile --universal --generate-hashes --no-header --python-version 3.11 --extra dev pyproject.toml -o requirements.lock

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "reportgen needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --require-hashes -r requirements.lock
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
