# Each configuration that ships, on the desktop and under the sanitizers. The flags pose as the
# processor, so that src/kernel/select.h chooses as it does there. docs/development.md has the list.

C := $(BUILD)/configurations
SANITIZED = clang -g1 -O1 -Iinclude -fsanitize=address,undefined -fno-sanitize-recover=all
FUSED_MCU := -DORTHOFIT_UNPADDED_ -march=native -D__FP_FAST_FMAF -D__FP_FAST_FMA -U__AVX__ -U__AVX512F__

FLAGS_desktop := -march=native
FLAGS_helium := $(FUSED_MCU) -D__ARM_FEATURE_MVE=3
FLAGS_tuned := $(FUSED_MCU) -U__SSE2__
FLAGS_plain := $(FUSED_MCU) -D__OPTIMIZE_SIZE__
FLAGS_soft := -DORTHOFIT_UNPADDED_ -D__SOFTFP__
FLAGS_avr := -DORTHOFIT_UNPADDED_ -D__AVR__

# Helium has no lanes for double, and an AVR's double is its float.
ON_MICROCONTROLLERS := 32-helium 32-tuned 64-tuned 32-plain 64-plain 32-soft 64-soft 32-avr
CONFIGURATIONS ?= 32-desktop 64-desktop $(ON_MICROCONTROLLERS)
bits_of = $(firstword $(subst -, ,$(1)))
flags_of = $(FLAGS_$(lastword $(subst -, ,$(1)))) -DORTHOFIT_NO_F$(if $(filter 32-%,$(1)),64,32)

.PHONY: test-configurations

# The fuzzer takes the same objects, and only their branches guide it. Clang would otherwise compute
# ahead of a test, and so raise a floating-point exception that the source does not.
$(CONFIGURATIONS:%=$(C)/%.o): $(C)/%.o: $(PARTS)
	@mkdir -p $(@D)
	$(SANITIZED) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp -ftrapping-math \
	    $(call flags_of,$*) -c -o $@ src/orthofit_f$(call bits_of,$*).c

$(C)/tests32 $(C)/tests64: $(C)/tests%: $(wildcard test/unit/*.c) $(UNIT_HEADERS) $(DIST)/orthofit_selftest.c $(DIST)/orthofit.h
	@rm -rf $@ && mkdir -p $@
	cd $@ && $(SANITIZED) -I$(CURDIR)/include -DORTHOFIT_UNPADDED_ -DPRECISION=$* -c \
	    $(abspath $(filter-out %/main.c,$(filter test/%.c,$^)) src/orthofit_status.c)
	$(SANITIZED) -DORTHOFIT_UNPADDED_ $(call flags_of,$*-any) -ffp-contract=off -c -o $@.o $(DIST)/orthofit_selftest.c

# `make test` has the desktop's configuration.
TESTED := $(filter $(ON_MICROCONTROLLERS),$(CONFIGURATIONS))
$(filter $(C)/unit-32-%,$(TESTED:%=$(C)/unit-%)): $(C)/tests32
$(filter $(C)/unit-64-%,$(TESTED:%=$(C)/unit-%)): $(C)/tests64
$(TESTED:%=$(C)/unit-%): $(C)/unit-%: $(C)/%.o
	$(SANITIZED) $(call flags_of,$*) -DPRECISION=$(call bits_of,$*) -o $@ test/unit/main.c $< $(C)/tests$(call bits_of,$*)/*.o -lm
	$(SANITIZED) $(call flags_of,$*) -I$(DIST) -o $(C)/golden-$* test/selftest/main.c $< $(C)/tests$(call bits_of,$*).o -lm

test-configurations: $(TESTED:%=$(C)/unit-%)
	@sh test/scripts/tally.sh $^ $(TESTED:%=$(C)/golden-%)
