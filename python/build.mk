# The Python package. The top Makefile includes this file.

.PHONY: python-dev

PYTHON_TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/gribforge-python

python-dev: ## Build the Python package unoptimised, for target/python-dev/bin/python to import from the checkout
	$(CARGO) build --package gribforge-python
	install $(CARGO_TARGET_DIR)/debug/lib_native.so python/gribforge/_native.abi3.so
	@python/environment.sh $(CARGO_TARGET_DIR)/python-dev checkout
