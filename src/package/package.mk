# The ways to take the library elsewhere. src/CMakeLists.txt is one more.

VERSION := $(shell sed -n 's/^.define ORTHOFIT_VERSION "\(.*\)"/\1/p' include/orthofit.h)
PREFIX ?= /usr/local
DIST := $(BUILD)/dist
AMALGAMATE := VERSION=$(VERSION) sh src/package/amalgamate.sh
TWO_FILES := $(DIST)/orthofit.c $(DIST)/orthofit.h
RELEASE := orthofit-$(VERSION)
FOLDER := $(DIST)/orthofit
HOST_CC ?= cc
# The project's address, for the Arduino manifest.
URL =

.PHONY: vendor dist library-folder library-branch install

$(DIST)/orthofit.h: $(HEADERS)
	@mkdir -p $(@D)
	cp include/orthofit_slicot.h $(@D)
	cat include/orthofit.h include/orthofit_slicot.h >$@

$(DIST)/orthofit.c: $(PARTS) src/orthofit_status.c src/package/amalgamate.sh
	@mkdir -p $(@D)
	$(AMALGAMATE) src/orthofit_status.c src/api/library.h orthofit.c >$@

vendor: export CALLS := $(CALLS)
vendor: export OUT := $(or $(OUT),$(BUILD)/vendor)
vendor: $(BUILD)/embed
	@PRECISION='$(or $(PRECISION),f32)' KERNELS='$(or $(KERNELS),plain)' VERSION=$(VERSION) EMBED=$< \
	    SCRATCH=$(BUILD)/vendor-parts sh src/package/vendor/vendor.sh

$(BUILD)/zip: src/package/zip.c
	@mkdir -p $(@D)
	$(HOST_CC) -o $@ $<

# The library alone, with what each build system looks for. A template ends in .in, so that no tool
# takes it for a manifest.
library-folder: $(TWO_FILES) $(BUILD)/zip
	rm -rf $(FOLDER) && cp -R src/package/library $(FOLDER) && mkdir $(FOLDER)/src
	for file in $$(cd $(FOLDER) && find . -name '*.in'); do \
	    sed 's/@VERSION@/$(VERSION)/; s|@URL@|$(subst &,\&,$(URL))|' $(FOLDER)/$$file >$(FOLDER)/$${file%.in} && \
	    rm $(FOLDER)/$$file || exit 1; done
	cp $(TWO_FILES) include/orthofit_slicot.h $(FOLDER)/src
	cp LICENSE $(FOLDER)
	tar -czf $(DIST)/orthofit-library-$(VERSION).tar.gz -C $(DIST) orthofit
	cd $(DIST) && ../zip $$(find orthofit -type f | sort) >orthofit-library-$(VERSION).zip

library-branch: library-folder
	@sh src/package/branch.sh $(FOLDER) $(VERSION)

dist: library-folder $(DIST)/orthofit_selftest.c
	cp LICENSE $(DIST)
	cp test/selftest/main.c $(DIST)/orthofit_selftest_main.c
	rm -rf $(BUILD)/$(RELEASE) && mkdir $(BUILD)/$(RELEASE)
	cp -R Makefile README.md LICENSE include src test vectors docs $(BUILD)/$(RELEASE)
	tar -czf $(DIST)/$(RELEASE).tar.gz -C $(BUILD) --exclude=__pycache__ $(RELEASE)
	rm -rf $(BUILD)/$(RELEASE)

# `make install` keeps the Fortran symbols if the last build had them.
ifneq ($(filter install,$(MAKECMDGOALS)),)
ifeq ($(filter -DORTHOFIT_FORTRAN,$(CPPFLAGS) $(CFLAGS)),)
override CPPFLAGS := $(strip $(CPPFLAGS) $(firstword $(filter -DORTHOFIT_FORTRAN,$(shell cat $(BUILD)/flags 2>/dev/null))))
endif
endif

# The program is left out where the compiler cannot link one that opens a file, as on bare metal.
install: ROOT = $(DESTDIR)$(PREFIX)
install: $(LIBRARY)
	umask 022 && mkdir -p '$(ROOT)/include' '$(ROOT)/lib/pkgconfig'
	case '$(PREFIX)' in /*|'') prefix='$(PREFIX)' ;; *) prefix='$(CURDIR)/$(PREFIX)' ;; esac; \
	{ echo "prefix=$$prefix" | sed 's/ /\\ /g'; sed 's/@VERSION@/$(VERSION)/' src/package/orthofit.pc.in; } \
	    >$(BUILD)/orthofit.pc
	install -m 644 $(HEADERS) '$(ROOT)/include'
	install -m 644 $(LIBRARY) '$(ROOT)/lib'
	install -m 644 $(BUILD)/orthofit.pc '$(ROOT)/lib/pkgconfig'
	@echo 'int main(int n, char **v) { return !fopen(v[n - 1], "r"); }' >$(BUILD)/probe.c
	@if $(COMPILE) $(LDFLAGS) -include stdio.h -o $(BUILD)/probe $(BUILD)/probe.c $(LDLIBS) 2>/dev/null; then \
	    $(MAKE) CPPFLAGS='$(CPPFLAGS)' $(PROGRAM) && umask 022 && mkdir -p '$(ROOT)/bin' && \
	    install -m 755 $(PROGRAM) '$(ROOT)/bin'; \
	else echo 'This compiler cannot link the desktop program, so only the library was installed.'; fi
