# Builds against the checkout. With an installed library, pkg-config is all that it takes:
#     cc receiver.c $(pkg-config --cflags --libs alertwire)

ROOT := ../..
CARGO_TARGET_DIR ?= $(ROOT)/target
CFLAGS ?= -std=c99 -Wall -Wextra -Werror
PROGRAM := $(CARGO_TARGET_DIR)/receiver-example

.PHONY: all run

all:
	cargo build --locked --package alertwire-ffi
	$(CC) $(CFLAGS) -I$(ROOT)/ffi/include -o $(PROGRAM) receiver.c \
	    $(CARGO_TARGET_DIR)/debug/libalertwire_ffi.a -lpthread -ldl -lm

run: all
	$(PROGRAM) $(ROOT)/samples/flood.xml $(ROOT)/samples/flood.xml $(ROOT)/samples/flood-cancel.xml
