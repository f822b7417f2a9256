# The C library: `make`, then `make install PREFIX=/usr/local`. See docs/embedding.md.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
FEATURES ?= default
PROFILE ?= release
CARGO ?= cargo
CARGO_TARGET_DIR ?= target

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ABI := $(shell sed -n 's/^.define AW_ABI_VERSION //p' ffi/include/alertwire.h)
SONAME := libalertwire.so.$(ABI)
BUILT := $(CARGO_TARGET_DIR)/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
FILL := sed -e 's|@PREFIX@|$(abspath $(PREFIX))|' -e 's|@LIBDIR@|$(abspath $(LIBDIR))|' \
            -e 's|@VERSION@|$(VERSION)|' -e 's|@SONAME@|$(SONAME)|'

.PHONY: all install install-cli header

all:
	$(CARGO) rustc --locked --package alertwire-ffi --profile $(PROFILE) \
	    --no-default-features --features '$(FEATURES)' -- -C link-arg=-Wl,-soname,$(SONAME)

# It builds first, unless run by a user without cargo, as under sudo.
install: $(if $(shell command -v $(CARGO)),all)
	install -d $(DESTDIR)$(LIBDIR)/pkgconfig $(DESTDIR)$(LIBDIR)/cmake/alertwire
	install -Dm644 ffi/include/alertwire.h $(DESTDIR)$(PREFIX)/include/alertwire.h
	install -m644 $(BUILT)/libalertwire_ffi.a $(DESTDIR)$(LIBDIR)/libalertwire.a
	install -m755 $(BUILT)/libalertwire_ffi.so $(DESTDIR)$(LIBDIR)/$(SONAME)
	ln -sf $(SONAME) $(DESTDIR)$(LIBDIR)/libalertwire.so
	$(FILL) ffi/pkg/alertwire.pc.in > $(DESTDIR)$(LIBDIR)/pkgconfig/alertwire.pc
	$(FILL) ffi/pkg/alertwire-config.cmake.in > $(DESTDIR)$(LIBDIR)/cmake/alertwire/alertwire-config.cmake
	$(FILL) ffi/pkg/alertwire-config-version.cmake.in > $(DESTDIR)$(LIBDIR)/cmake/alertwire/alertwire-config-version.cmake

# The command, with its man pages and completions.
install-cli:
	$(CARGO) build --locked --package alertwire-cli --profile $(PROFILE)
	install -Dm755 $(BUILT)/alertwire $(DESTDIR)$(PREFIX)/bin/alertwire
	install -d $(addprefix $(DESTDIR)$(PREFIX)/share/,man/man1 bash-completion/completions zsh/site-functions fish/vendor_completions.d)
	$(BUILT)/alertwire man --dir $(DESTDIR)$(PREFIX)/share/man/man1
	$(BUILT)/alertwire completions bash > $(DESTDIR)$(PREFIX)/share/bash-completion/completions/alertwire
	$(BUILT)/alertwire completions zsh > $(DESTDIR)$(PREFIX)/share/zsh/site-functions/_alertwire
	$(BUILT)/alertwire completions fish > $(DESTDIR)$(PREFIX)/share/fish/vendor_completions.d/alertwire.fish

header:
	cbindgen --quiet $(CBINDGEN_FLAGS) --config ffi/cbindgen.toml --output ffi/include/alertwire.h ffi/src/lib.rs
