# `make selftest VECTORS=my.vec` turns vector files into build/selftest/orthofit_selftest.[ch].

GOLDEN := $(sort $(wildcard vectors/*.vec))
VECTORS ?= $(GOLDEN)
EMBED := $(BUILD)/embed
SELFTEST_PARTS := $(wildcard test/selftest/*.h test/selftest/*.inc) $(wildcard src/base/*.h) $(HEADERS) \
                  src/package/amalgamate.sh

.PHONY: selftest run-selftest

$(EMBED): test/selftest/embed.c test/selftest/needs.c test/selftest/vector_file.c src/cli/read/text.c src/cli/support.c \
          $(wildcard test/selftest/*.h src/cli/*.h src/cli/read/*.h)
	@mkdir -p $(@D)
	$(HOST_CC) -O1 -o $@ $(filter %.c,$^) -lm

# $(call write_selftest,FOLDER,VECTOR FILES). A failure leaves no earlier self-test behind.
define write_selftest
	@rm -f $(1)/orthofit_selftest.[ch] && mkdir -p $(1)/parts
	@$(EMBED) sizes $(2) >$(1)/parts/sizes.h
	@$(EMBED) cases $(2) >$(1)/parts/cases.inc
	@SEARCH='$(1)/parts' $(AMALGAMATE) test/selftest/interface.h \
	    >$(1)/orthofit_selftest.h
	@SEARCH='$(1)/parts' $(AMALGAMATE) test/selftest/common.h \
	    test/selftest/suite.inc orthofit_selftest.c >$(1)/orthofit_selftest.c
	@rm -r $(1)/parts
	@echo "Wrote $(1)/orthofit_selftest.c and orthofit_selftest.h"
endef

selftest: $(EMBED)
	$(call write_selftest,$(BUILD)/selftest,$(VECTORS))

BOARD ?= host
run-selftest: selftest
	@BUILD=$(BUILD) sh test/targets/one_board.sh $(BOARD)

$(DIST)/orthofit_selftest.c: $(EMBED) $(GOLDEN) $(SELFTEST_PARTS)
	$(call write_selftest,$(DIST),$(GOLDEN))
