# `make help` lists the targets. docs/install.md explains the variables.

PREFIX ?= /usr/local
PROFILE ?= release
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
export CARGO_TARGET_DIR

# make's own default is f77.
ifeq ($(origin FC),default)
FC := gfortran
endif
FORTRAN ?= $(if $(shell command -v $(FC)),yes,no)
CFLAGS ?= -O2
NM ?= nm
# The oldest glibc that the archive runs on. Empty means that of this system.
GLIBC ?= 2.28
# Rust's name for the platform to build for, if it is not this one.
TARGET :=

VERSION := $(shell sed -n '/^version = /{s/.*"\(.*\)"/\1/p;q;}' Cargo.toml)
# The number in the soname. Exported names are never removed, so it should never change.
ABI := 0
# What Rust's standard library needs from the system.
SYSTEM_LIBS := -lpthread -ldl -lm -lrt -lutil

PROFILE_FOLDER := $(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
CARGO_OUT := $(CARGO_TARGET_DIR)/$(TARGET:%=%/)$(PROFILE_FOLDER)
CARGO_OPTIONS = $(TARGET:%=--target %) $(CARGO_FEATURES)
CARGO_BUILD = $(CARGO) build $(CARGO_OPTIONS)
BUILD := $(CARGO_OUT)/make
SHARED := $(BUILD)/lib/libgribforge.so.$(VERSION)
LINK_SHARED = $(CC)
LINK_LIBRARY := $(LDFLAGS) -L$(BUILD)/lib -Wl,-rpath,'$$ORIGIN/../lib' -lgribforge
C_WARNINGS := -std=c99 -Wall -Wextra

.DELETE_ON_ERROR:
.PHONY: all command example bench install help FORCE

all: $(SHARED) command ## Build the libraries, the Fortran modules and the command

include fortran/build.mk packaging/dist.mk python/build.mk tests/tests.mk tests/platforms.mk

ifeq ($(FORTRAN),yes)
all: $(FORTRAN_LIBRARIES)
endif

example: $(BUILD)/c/write_forecast $(BUILD)/c/read_fields ## Write a small forecast and list its fields; with FILE=x, list those of x instead
ifeq ($(origin FILE),command line)
	$(BUILD)/c/read_fields "$$FILE"
else
	$(BUILD)/c/write_forecast $(BUILD)/forecast.grib2
	$(BUILD)/c/read_fields $(BUILD)/forecast.grib2
endif

bench: ## Run the benchmarks beside ecCodes and g2c; with ROWS=ccsds, only the rows with that word
	tests/peer/run benches/speed/with_peers.py $(CARGO) bench --profile $(PROFILE) --bench speed -- $(ROWS)

install: all ## Install under PREFIX; DESTDIR sets a staging directory
	@$(call install_in,$(DESTDIR)$(PREFIX))

help: ## List these targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 20

install_in = VERSION=$(VERSION) ABI=$(ABI) SYSTEM_LIBS='$(SYSTEM_LIBS)' FORTRAN=$(FORTRAN) FC='$(FC)' \
	packaging/install.sh '$(CARGO_OUT)' '$(1)'

# cargo decides what to rebuild. Under sudo it is seldom on the PATH, and the existing build is then used.
cargo_build = if command -v $(CARGO) >/dev/null; then $(CARGO_BUILD) --profile $(PROFILE) $(1); \
	elif [ ! -e $(CARGO_OUT)/libgribforge.a ]; then packaging/require.sh cargo; fi

$(CARGO_OUT)/libgribforge.a: FORCE
	@packaging/require.sh $(firstword $(CC))
	@$(call cargo_build,--lib)

command: $(CARGO_OUT)/libgribforge.a
	@$(call cargo_build)

# link_names(NAME): the soname and the linker's name for a versioned library.
link_names = cd $(BUILD)/lib && ln -sf $(1).so.$(VERSION) $(1).so.$(ABI) && ln -sf $(1).so.$(ABI) $(1).so

# cargo's own shared library has no soname, so that programs can use it in the build tree. This one has
# the same code and exports, and linking it here saves compiling the crate a second time.
$(SHARED): $(CARGO_OUT)/libgribforge.a
	@mkdir -p $(@D)
	@$(NM) -D --defined-only $(CARGO_OUT)/libgribforge.so | awk '{ list = list $$3 "; "; print "-Wl,-u," $$3 } \
		END { print "{ global: " list "local: *; };" > "$(BUILD)/exports.map" }' > $(BUILD)/exports.txt
	$(LINK_SHARED) -shared $(LDFLAGS) -o $@ @$(BUILD)/exports.txt $< -Wl,--version-script=$(BUILD)/exports.map \
		-Wl,-soname,libgribforge.so.$(ABI),--gc-sections,--strip-debug,--as-needed \
		-Wl,-z,relro,-z,now,-z,noexecstack,-z,defs $(SYSTEM_LIBS)
	@$(call link_names,libgribforge)

vpath %.c c-examples tests/c

$(BUILD)/c/%: %.c $(wildcard include/*.h tests/c/*.h) | $(SHARED)
	@mkdir -p $(@D)
	$(CC) $(C_WARNINGS) $(WERROR) $(CFLAGS) -pthread -Iinclude -o $@ $< $(LINK_LIBRARY) -lm
