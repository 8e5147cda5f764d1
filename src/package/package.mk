# The ways to take the library elsewhere. src/CMakeLists.txt is one more.

VERSION := $(shell sed -n 's/^.define ORTHOFIT_VERSION "\(.*\)"/\1/p' include/orthofit.h)
PREFIX ?= /usr/local
DIST := $(BUILD)/dist
AMALGAMATE := VERSION=$(VERSION) sh src/package/amalgamate.sh
TWO_FILES := $(DIST)/orthofit.c $(DIST)/orthofit.h
RELEASE := orthofit-$(VERSION)

.PHONY: dist install

$(DIST)/orthofit.h: $(HEADERS)
	@mkdir -p $(@D)
	cp include/orthofit_slicot.h $(@D)
	cat include/orthofit.h include/orthofit_slicot.h >$@

$(DIST)/orthofit.c: $(PARTS) src/orthofit_status.c src/package/amalgamate.sh
	@mkdir -p $(@D)
	$(AMALGAMATE) src/orthofit_status.c src/api/library.h orthofit.c >$@

dist: $(TWO_FILES) $(DIST)/orthofit_selftest.c
	cp LICENSE $(DIST)
	cp test/selftest/main.c $(DIST)/orthofit_selftest_main.c
	rm -rf $(BUILD)/$(RELEASE) && mkdir $(BUILD)/$(RELEASE)
	cp -R Makefile README.md LICENSE include src test vectors docs $(BUILD)/$(RELEASE)
	tar -czf $(DIST)/$(RELEASE).tar.gz -C $(BUILD) --exclude=__pycache__ $(RELEASE)
	rm -rf $(BUILD)/$(RELEASE)

install: ROOT = $(DESTDIR)$(PREFIX)
install: $(LIBRARY) $(PROGRAM)
	mkdir -p '$(ROOT)/include' '$(ROOT)/lib/pkgconfig' '$(ROOT)/bin'
	cp $(HEADERS) '$(ROOT)/include'
	cp $(LIBRARY) '$(ROOT)/lib'
	cp $(PROGRAM) '$(ROOT)/bin'
	{ echo "prefix=$$(cd '$(ROOT)' && pwd | sed 's|^$(abspath $(DESTDIR))||; s/ /\\ /g')"; \
	  sed 's/@VERSION@/$(VERSION)/' src/package/orthofit.pc.in; } >'$(ROOT)/lib/pkgconfig/orthofit.pc'
