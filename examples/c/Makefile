# Builds against the checkout. With an installed library, pkg-config is all that it takes:
#     cc receiver.c $(pkg-config --cflags --libs alertwire)

ROOT := ../..
CARGO_TARGET_DIR ?= $(ROOT)/target
CFLAGS ?= -std=c99 -Wall -Wextra -Werror
PROGRAMS := receiver decode

.PHONY: all run

all:
	cargo build --locked --package alertwire-ffi
	for name in $(PROGRAMS); do \
	    $(CC) $(CFLAGS) -I$(ROOT)/ffi/include -o $(CARGO_TARGET_DIR)/$$name-example $$name.c \
	        $(CARGO_TARGET_DIR)/debug/libalertwire_ffi.a -lpthread -ldl -lm || exit; \
	done

run: all
	$(CARGO_TARGET_DIR)/receiver-example $(ROOT)/samples/flood.xml $(ROOT)/samples/flood.xml $(ROOT)/samples/flood-cancel.xml
	$(CARGO_TARGET_DIR)/decode-example <$(ROOT)/samples/aeat.xml
