# `make fuzz` damages files for the readers, and `make fuzz-library` runs libFuzzer on the library.

RUNS ?= 1500
INPUTS ?= 100000
SEED ?= 1
F := $(BUILD)/fuzz
FUZZERS := $(CONFIGURATIONS:%=$(F)/%)

.PHONY: fuzz fuzz-library

fuzz: $(PROGRAM) $(EMBED)
	@$(PYTHON) test/fuzz/readers.py $(BUILD) $(RUNS) $(SEED)

# The checks, for each precision, with the workspaces of a desktop or of a microcontroller.
$(F)/checks-%: $(wildcard test/fuzz/library/* test/problems/*) src/orthofit_status.c $(HEADERS)
	@rm -rf $@ && mkdir -p $@
	cd $@ && $(SANITIZED) -I$(CURDIR)/include -DPRECISION=$(call bits_of,$*) \
	    $(if $(filter %-desktop,$*),,-DORTHOFIT_UNPADDED_) -c $(abspath $(filter %.c,$^))

checks_of = $(F)/checks-$(call bits_of,$(1))-$(if $(filter %-desktop,$(1)),desktop,microcontroller)
$(foreach name,$(CONFIGURATIONS),$(eval $(F)/$(name): $(call checks_of,$(name))))
$(FUZZERS): $(F)/%: $(C)/%.o
	$(SANITIZED) -fsanitize=fuzzer -o $@ $< $(call checks_of,$*)/*.o -lgmp -lm

fuzz-library: $(FUZZERS)
	@sh test/fuzz/library.sh $(INPUTS) $(SEED) $^
