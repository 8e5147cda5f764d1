# For GNU make. Plain `make` builds build/liborthofit.a, with CC, AR and CFLAGS of your choice.
# docs/development.md lists the other targets.

BUILD = build
CFLAGS ?= -O2

# Flags that help and that not every compiler knows. They come before CFLAGS, which can undo them.
accepted = $(shell $(CC) -Werror $(1) -E - </dev/null >/dev/null 2>&1 && echo $(1))
HELPFUL := $(call accepted,-std=c99) $(call accepted,-fno-math-errno -ffp-contract=fast) \
           $(call accepted,-ffunction-sections -fdata-sections)
COMPILE = $(CC) $(HELPFUL) -Iinclude $(CPPFLAGS) $(CFLAGS)
LINK = $(COMPILE) $(LDFLAGS) -o $@ $(filter %.c %.o %.a,$^) $(LDLIBS) -lm

LIBRARY := $(BUILD)/liborthofit.a
PROGRAM := $(BUILD)/orthofit
HEADERS := $(wildcard include/*.h)
UNITS := $(patsubst src/%.c,%.o,$(wildcard src/*.c))
PARTS := $(filter-out src/cli/%,$(wildcard src/*/*.h)) $(HEADERS)
CLI_OBJECTS := $(patsubst src/%.c,$(BUILD)/%.o,$(wildcard src/cli/*.c src/cli/*/*.c))

.PHONY: all run clean always
.DELETE_ON_ERROR:
.SECONDARY:

all: $(LIBRARY)

# Changes when the compiler or its flags do, so that a cross build never reuses host objects.
$(BUILD)/flags: export ORTHOFIT_FLAGS = $(COMPILE) $(AR) $(LDFLAGS)
$(BUILD)/flags: always
	@mkdir -p $(@D)
	@echo "$$ORTHOFIT_FLAGS" | cmp -s - $@ || echo "$$ORTHOFIT_FLAGS" >$@

# The rules list their targets, since make 3.81 takes the first pattern that matches, not the best.
$(addprefix $(BUILD)/,$(UNITS)): $(BUILD)/%.o: src/%.c $(PARTS) $(BUILD)/flags
	$(COMPILE) -c -o $@ $<

$(LIBRARY): $(addprefix $(BUILD)/,$(UNITS))
	rm -f $@
	$(AR) rcs $@ $^

$(CLI_OBJECTS): $(BUILD)/%.o: src/%.c $(wildcard src/cli/*.h src/cli/*/*.h) $(HEADERS) $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

$(PROGRAM): $(CLI_OBJECTS) $(LIBRARY)
	$(LINK)

run: $(PROGRAM)
	@$(PROGRAM) mb02qd docs/examples/mb02qd.dat && echo
	@$(PROGRAM) mb02md docs/examples/mb02md.dat

clean:
	rm -rf $(BUILD)

include src/package/package.mk
include test/selftest/selftest.mk
include test/scripts/checks.mk
