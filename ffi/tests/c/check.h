// What the C tests share. They are compiled both as C99 and as C++.

#include <alertwire.h>
#include <stdio.h>
#include <stdlib.h>

// 2031-03-04 13:07 UTC, and the end of the sample alert.
#define NOW INT64_C(1930396020000)
#define END INT64_C(1930403160000)

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: %s (%s: %s)\n", __FILE__, __LINE__, #condition, error.field, error.message), exit(1)))
#define OK(call) CHECK((call) == AW_OK)
#define NO_ITEM(call) CHECK((call) == AW_NONE)
#define FAILS(call, expected, name) \
    CHECK((call) == (expected) && error.status == (expected) && strcmp(error.field, name) == 0)
#define REFUSES_NULL(call, name) FAILS(call, AW_NULL_ARGUMENT, name)
#define HAS(buffer, words) (strstr((const char *)(buffer).data, words) != NULL)

extern aw_error error;

// The fictitious sample alert.
aw_bytes flood(void);

// One unit of the sample in a format, or nothing past the last. It lasts until the next call.
aw_bytes unit(aw_format format, size_t index);

// An empty buffer. It lasts until the next call.
aw_buffer scratch(void);

// Exactly `size` bytes at an odd address, so that valgrind sees any use past them. They last until
// the tests end.
void *memory(size_t size);

void test_mobile(void);
void test_atsc3(void);
void test_cell(void);
void test_eas(void);
void test_decoder(void);
void test_hosted(void);
void test_transmitter(void);
