PYTHON ?= python3
BIN := .venv/bin
FLOORS := target/floors
SITE := target/manual
FLOOR_PYTHON ?= $(shell sed -n 's/^requires-python = ">=\(.*\)"/\1/p' pyproject.toml)
SOURCES := Cargo.toml Cargo.lock $(shell find src -name '*.rs')
# Each program of Rust tests is ended after this many seconds.
PATIENCE := 900
WITHIN = $(PYTHON) tools/within.py $(PATIENCE)
CARGO_TEST = cargo test --locked --config 'target."cfg(all())".runner = "$(WITHIN)"'

.PHONY: demo test test-rust test-python test-floors lint docs pictures bench bench-rules bench-day bench-fleet soak

demo: .venv/built
	@for example in examples/*.py; do echo; echo "$$example"; $(BIN)/python $$example || exit 1; done

test: test-rust test-python

# The unit tests compile the crate a second time, and are too quick to be worth optimizing.
test-rust:
	$(CARGO_TEST) --test rust
	$(CARGO_TEST) --doc
	cargo rustc --locked --lib --profile test -- -C opt-level=0 --emit link=target/unit-tests
	$(WITHIN) target/unit-tests

test-python: .venv/built .venv/tools
	$(BIN)/pytest --numprocesses logical --maxprocesses 4 --dist loadfile

# The Python tests with the lowest versions that pyproject.toml allows, of Python too.
test-floors: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --group floors
	$(BIN)/uv venv --quiet --clear --python $(FLOOR_PYTHON) $(FLOORS)
	$(BIN)/uv pip compile --quiet --python $(FLOORS) pyproject.toml --all-extras \
		--resolution lowest-direct --no-deps --output-file $(FLOORS)/floors.txt
	$(BIN)/uv pip install --quiet --python $(FLOORS) \
		--requirements $(FLOORS)/floors.txt --group test .
	$(FLOORS)/bin/pytest

lint: .venv/built .venv/tools
	cargo fmt --check
	PYO3_PYTHON=$(abspath $(BIN))/python cargo clippy --locked --all-targets --all-features -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps
	$(BIN)/python tools/check_layers.py src
	$(BIN)/lint-imports
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest atsp._native

# The manual as a site. Any warning or broken link fails, and its pictures are drawn afresh.
docs: .venv/built .venv/tools
	rm -rf $(SITE)
	$(BIN)/python -m sphinx --quiet --fail-on-warning docs $(SITE)
	$(BIN)/python tools/pages.py --pictures $(SITE)/_images
	@echo "Open $(SITE)/index.html"

# The copies of those pictures that are shown where the pages are read as Markdown.
pictures: .venv/built .venv/tools
	$(BIN)/python tools/pages.py --pictures docs/pictures

# Us beside the peers that are installed: make bench OPTIONS="--limit 10"
bench: .venv/built .venv/tools
	PYTHONPATH=benches $(BIN)/python -m compare $(OPTIONS)

# The same with rules: make bench-rules OPTIONS="--groups pairs slots"
bench-rules: .venv/built .venv/tools
	$(BIN)/python -m pip install --quiet --group peers
	PYTHONPATH=benches $(BIN)/python -m rules $(OPTIONS)

# A working day: make bench-day OPTIONS=proofs
bench-day: .venv/built .venv/tools
	$(BIN)/python -m pip install --quiet --group peers
	PYTHONPATH=benches $(BIN)/python -m day $(OPTIONS)

# Several vehicles: make bench-fleet OPTIONS=kinds
bench-fleet: .venv/built .venv/tools
	$(BIN)/python -m pip install --quiet --group peers
	PYTHONPATH=benches $(BIN)/python -m fleet $(OPTIONS)

# The property tests, on many more instances.
soak: PATIENCE := 9000
soak: .venv/built .venv/tools
	ATSP_SOAK=10 $(CARGO_TEST) --test rust
	ATSP_SOAK=10 $(BIN)/pytest --timeout $(PATIENCE) -o faulthandler_timeout=0 tests/python/certificates tests/python/day tests/python/engines tests/python/fleet tests/python/rules tests/python/timing tests/python/solving/test_memory.py tests/python/solving/test_threads.py tests/python/solving/test_solver.py tests/python/model/test_problem_json.py tests/python/cli/test_batch.py tests/python/readers

$(BIN)/python:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet "pip>=25.1"

.venv/built: pyproject.toml $(SOURCES) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable .
	@touch $@

# Most of their modules are never imported, so pip need not compile them.
.venv/tools: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --group dev
	@touch $@
