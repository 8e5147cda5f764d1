# `make fuzz` damages files for the readers, and `make fuzz-library` runs libFuzzer on the library.

RUNS ?= 1500
INPUTS ?= 100000
SEED ?= 1
F := $(BUILD)/fuzz
FUZZERS := $(F)/32-tuned $(F)/64-tuned $(F)/32-portable $(F)/64-portable
FUZZ_COMPILE = clang -g1 -O1 -Iinclude -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: fuzz fuzz-library

fuzz: $(PROGRAM) $(EMBED)
	@$(PYTHON) test/fuzz/readers.py $(BUILD) $(RUNS) $(SEED)

# Only the library's branches guide it. Clang would otherwise compute ahead of a test, and so raise
# a floating-point exception that the source does not.
$(FUZZERS:=.o): $(F)/%.o: $(PARTS)
	@mkdir -p $(@D)
	$(FUZZ_COMPILE) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp -ftrapping-math -march=native \
	    $(if $(findstring portable,$*),-DORTHOFIT_PORTABLE -ffp-contract=off) \
	    -c -o $@ src/orthofit_f$(firstword $(subst -, ,$*)).c

$(F)/checks%: $(wildcard test/fuzz/library/* test/problems/*) src/orthofit_status.c $(HEADERS)
	@rm -rf $@ && mkdir -p $@
	cd $@ && $(FUZZ_COMPILE) -I$(CURDIR)/include -DPRECISION=$* -c $(abspath $(filter %.c,$^))

$(F)/32-tuned $(F)/32-portable: $(F)/checks32
$(F)/64-tuned $(F)/64-portable: $(F)/checks64
$(FUZZERS): %: %.o
	$(FUZZ_COMPILE) -fsanitize=fuzzer -o $@ $< $(filter $(F)/checks%,$^)/*.o -lgmp -lm

fuzz-library: $(FUZZERS)
	@sh test/fuzz/library.sh $(INPUTS) $(SEED) $^
