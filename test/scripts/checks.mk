# The targets that check or measure. `make test` needs only the C compiler.

T := $(BUILD)/test
UNIT_TESTS := $(patsubst test/unit/%.c,%.o,$(wildcard test/unit/*.c))
UNIT_HEADERS := $(wildcard test/unit/*.h test/problems/*.h) $(HEADERS)
PORTABLE := $(addprefix $(T)/portable/,$(UNITS))
TEST_PROGRAMS := $(T)/unit32-tuned $(T)/unit64-tuned $(T)/unit32-portable $(T)/unit64-portable \
                 $(T)/golden-tuned $(T)/golden-portable

EXAMPLES := $(patsubst docs/examples/%.c,$(T)/%,$(wildcard docs/examples/*.c)) $(T)/readme
TEST_SCRIPTS := $(addprefix test/scripts/,program.sh tables.sh logs.sh times.sh models.sh outputs.sh vector_files.sh examples.sh)

.PHONY: test test-targets size check-data check-slicot check-packages check-vendor check-mutants prove coverage drift lint vectors

test: $(TEST_PROGRAMS) $(PROGRAM) $(EXAMPLES) $(EMBED)
	@BUILD=$(BUILD) COMPILE='$(COMPILE) $(LDFLAGS)' sh test/scripts/tally.sh $(TEST_PROGRAMS) $(TEST_SCRIPTS)

test-targets: $(TWO_FILES) $(DIST)/orthofit_selftest.c
	@BUILD=$(BUILD) sh test/scripts/tally.sh test/targets/run.sh

size: $(DIST)/orthofit.h $(DIST)/orthofit_selftest.c
	@BUILD=$(BUILD) sh test/targets/size.sh

$(T)/polyfit: test/peer/polyfit.c $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

$(T)/nist32 $(T)/nist64: $(T)/nist%: test/peer/nist_nonlinear.c test/peer/nist_models.inc $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -DPRECISION=$*

check-data: $(PROGRAM) $(EXAMPLES) $(T)/polyfit $(T)/nist32 $(T)/nist64
	@BUILD=$(BUILD) DATA='$(DATA)' sh test/scripts/tally.sh test/scripts/outside_data.sh

check-packages: dist $(PROGRAM) $(T)/readme.c
	@BUILD=$(BUILD) sh test/scripts/tally.sh test/scripts/packages.sh test/scripts/flags.sh test/scripts/build_systems.sh

check-vendor: dist $(T)/readme.c
	@BUILD=$(BUILD) sh test/scripts/tally.sh test/scripts/vendor.sh

check-mutants:
	@BUILD=$(BUILD) sh test/scripts/tally.sh test/scripts/mutants.sh

prove:
	@BUILD=$(BUILD) CASES='$(CASES)' sh test/scripts/tally.sh test/proof/prove.sh

coverage:
	@BUILD=$(BUILD) sh test/scripts/coverage.sh

$(T)/peer: test/peer/peer.c $(addprefix $(T)/f64/,harness.o dense.o) $(LIBRARY)
	$(LINK) -DPRECISION=64 -lslicot -llapack

check-slicot: $(T)/peer
	@sh test/scripts/tally.sh $<

$(T)/drift: test/bench/drift.c test/bench/rls.h $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

drift: $(T)/drift
	@$< $(ROWS)

lint: $(TWO_FILES) $(DIST)/orthofit_selftest.c
	@BUILD=$(BUILD) EIGEN=$(EIGEN) sh test/scripts/lint.sh

PYTHON ?= /usr/bin/python3
vectors:
	$(PYTHON) -B vectors/generate.py vectors

$(T)/readme.c: README.md
	@mkdir -p $(@D)
	sed -n '/^```c$$/,/^```$$/p' $< | sed '/^```/d' >$@

$(T)/readme: $(T)/readme.c $(LIBRARY)
	$(LINK)

$(T)/%: docs/examples/%.c $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

$(T)/portable/%.o: src/%.c $(PARTS) $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -DORTHOFIT_PORTABLE -ffp-contract=off -c -o $@ $<

$(T)/f32/%.o: test/unit/%.c $(UNIT_HEADERS) $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -DPRECISION=32 -c -o $@ $<

$(T)/f64/%.o: test/unit/%.c $(UNIT_HEADERS) $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -DPRECISION=64 -c -o $@ $<

$(T)/unit%-tuned: $(addprefix $(T)/f%/,$(UNIT_TESTS)) $(LIBRARY)
	$(LINK)

$(T)/unit%-portable: $(addprefix $(T)/f%/,$(UNIT_TESTS)) $(PORTABLE)
	$(LINK)

$(T)/golden.o: $(DIST)/orthofit_selftest.c $(DIST)/orthofit.h $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -ffp-contract=off -c -o $@ $<

$(T)/golden-main.o: test/selftest/main.c $(DIST)/orthofit.h $(DIST)/orthofit_selftest.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -I$(DIST) -c -o $@ $<

$(T)/golden-tuned: $(T)/golden.o $(T)/golden-main.o $(LIBRARY)
	$(LINK)

$(T)/golden-portable: $(T)/golden.o $(T)/golden-main.o $(PORTABLE)
	$(LINK)

include test/scripts/configurations.mk
include test/bench/bench.mk
include test/fuzz/fuzz.mk
