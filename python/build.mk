# The Python package. The top Makefile includes this file.

.PHONY: wheel python-dev test-python lint-python

WHEELS := $(CARGO_TARGET_DIR)/$(PROFILE_FOLDER)/wheel
WHEEL_OPTIONS := --profile $(PROFILE)
PYTHON_TEST := $(CARGO_TARGET_DIR)/python-test

ifneq ($(GLIBC),)
WHEEL_OPTIONS += --target $(MACHINE)-unknown-linux-gnu --compatibility manylinux_$(subst .,_,$(GLIBC))
WHEEL_CARGO := GLIBC=$(GLIBC) CARGO=$(CURDIR)/python/packaging/cargo-for-old-glibc.sh
endif

# If the checkout has a name like gribforge-main, pip would answer from its cache.
wheel: ## Build the Python wheel for systems with glibc 2.28 or later
	@packaging/require.sh cargo $(firstword $(CC)) python3 ensurepip.py
	rm -rf $(WHEELS) $(WHEELS)-tools && python3 -m venv $(WHEELS)-tools
	$(WHEEL_CARGO) $(WHEELS)-tools/bin/pip wheel --disable-pip-version-check --no-deps --no-cache-dir \
		--wheel-dir $(WHEELS) --config-settings build-args='$(WHEEL_OPTIONS)' .
	@rm -rf $(WHEELS)-tools

python-dev: ## Build the Python package unoptimised, for target/python-dev/bin/python to import from the checkout
	$(CARGO) build --package gribforge-python
	install $(CARGO_TARGET_DIR)/debug/lib_native.so python/gribforge/_native.abi3.so
	@python/packaging/environment.sh $(CARGO_TARGET_DIR)/python-dev checkout

test-python: wheel ## Build the wheel, test it in a clean environment, and lint its source
	python/tests/bare_install.sh $(WHEELS)/*.whl $(filter GLIBC_%,$(OLDEST_VERSIONS))
	python/packaging/environment.sh $(PYTHON_TEST) $(WHEELS)/*.whl
	$(PYTHON_TEST)/bin/python -m pytest --quiet $(TEST_ARGUMENTS)
	$(MAKE) lint-python

lint-python:
	$(CARGO) fmt --check --package gribforge-python
	$(CARGO) clippy --quiet --package gribforge-python --no-deps -- -D warnings
	tools=$$(python/packaging/tools.sh)/bin && $$tools/ruff check --no-cache python && \
		$$tools/ruff format --no-cache --check python && \
		$$tools/mypy --strict --cache-dir $(CARGO_TARGET_DIR)/mypy python/gribforge python/packaging
