PYTHON ?= python3
BIN = .venv/bin
CORE = build_core.py $(wildcard edge/c/*.[ch] edge/python/*.[ch])
OLDEST_KERAS = $(shell sed -n 's/.*"keras>=\([0-9.]*\)".*/\1/p' setup.py)
# Container images often set this. Each process would then compile TensorFlow again, for 15 s.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test check-c check-keyboards check-devices lint web model results benchmark
.PHONY: benchmark-core benchmark-streams benchmark-live benchmark-site benchmark-letters

demo: .venv/base
	$(BIN)/sclair simulate "SEE YOU AT SEVEN" --fluent -o runs/demo.csv
	$(BIN)/sclair recognize runs/demo.csv --words

test: lint .venv/oldest-keras
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

check-c: .venv/dev
	$(MAKE) -C edge/c check

# The keyboards' logic, which needs only a C compiler and a JDK.
check-keyboards: .venv/dev
	$(MAKE) -C edge/apps quick

# Installs the keyboards' tools on Debian 12, builds both and makes them type.
check-devices: .venv/dev
	$(MAKE) -C edge/apps check

lint: .venv/dev node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	npm run --silent lint

# Rebuild the committed WebAssembly, after a change of the core or of a shipped model.
web: .venv/base
	$(BIN)/python -m sclair_tf.web.build

# Retrain everything in exported/. Fetches the recordings that are not under SCLAIR_DATA.
model: .venv/dev
	$(BIN)/sclair data fetch --missing
	$(BIN)/python -m experiments.shipped.ship
	$(BIN)/python -m experiments.fluent.ship
	$(BIN)/python -m experiments.fluent.ship --small
	$(BIN)/python -m experiments.hands.gate_fit
	$(BIN)/python -m experiments.decoder.fit
	$(BIN)/python -m experiments.shipped.enrolment --fit band:validation
	$(BIN)/python -m experiments.keyboard.learning --fit --only validation
	$(BIN)/python -m experiments.keyboard.gesture_fit

# Rerun what changed models or code outdate, and rewrite the docs' tables. Needs all the recordings.
results: .venv/dev
	$(BIN)/python -m experiments.figures $(ARGS)

# Needs the recordings of `model`, and an idle machine.
benchmark: benchmark-core benchmark-streams benchmark-live benchmark-site benchmark-letters

benchmark-core: .venv/dev
	$(BIN)/pip install --quiet --editable '.[english]'
	$(BIN)/python -m experiments.core.speed

benchmark-streams: .venv/dev
	$(BIN)/python -m experiments.benchmark.streams

benchmark-live: .venv/dev
	$(BIN)/python -m experiments.benchmark.long_use

benchmark-site: .venv/dev
	$(BIN)/python -m experiments.benchmark.site

benchmark-letters: .venv-benchmark/ready
	.venv-benchmark/bin/python -m experiments.benchmark $(ARGS)

# aeon holds Numba and NumPy back, so it has an environment of its own.
.venv-benchmark/ready: setup.py $(CORE)
	$(PYTHON) -m venv .venv-benchmark
	.venv-benchmark/bin/pip install --editable '.[train,benchmark]'
	touch $@

# A test puts this ahead of the environment's own Keras.
.venv/oldest-keras: setup.py | .venv/dev
	rm -rf $@
	$(BIN)/pip install --quiet --no-deps --target $@ keras==$(OLDEST_KERAS)

node_modules: package-lock.json
	npm ci --silent
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/base: setup.py $(CORE) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/dev: setup.py $(CORE) | $(BIN)/python
	$(BIN)/pip install --no-compile --editable '.[train,live,dev]'
	touch $@ .venv/base
