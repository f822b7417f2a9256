#include "check.h"

aw_error error;

static uint8_t sample[8192];
static size_t sample_len;
static void *blocks[32];
static size_t block_count;

aw_bytes flood(void) {
    aw_bytes bytes = {sample, sample_len};
    return bytes;
}

aw_bytes unit(aw_format format, size_t index) {
    static uint8_t data[8192];
    aw_buffer out = {data, sizeof data, 0, 0};
    aw_gateway_settings settings;
    aw_gateway *gateway;
    size_t count;
    AW_INIT(settings);
    settings.station = "KZZZ";
    settings.bsid = 47;
    settings.service_id = 3;
    OK(aw_gateway_new(&settings, &gateway, &error));
    OK(aw_gateway_convert(gateway, format, sample, sample_len, NOW, &count, &error));
    CHECK(aw_gateway_unit(gateway, index, &out, &error) == (index < count ? AW_OK : AW_NONE));
    aw_gateway_free(gateway);
    aw_bytes bytes = {data, out.len};
    return bytes;
}

aw_buffer scratch(void) {
    static uint8_t data[1 << 16];
    aw_buffer buffer = {data, sizeof data, 0, 0};
    memset(data, 0, sizeof data);
    return buffer;
}

void *memory(size_t size) {
    return (uint8_t *)(blocks[block_count++] = malloc(size + 1)) + 1;
}

static void test_conventions(void) {
    static const uint8_t empty_table[] = {0xEA, 0x70, 0x06, 0x00, 0x05, 0xC3, 0x00, 0x00, 0x00};
    CHECK(aw_abi_version() == AW_ABI_VERSION && strchr(aw_version(), '.'));
    CHECK(strcmp(aw_status_message(AW_PANIC), "a fault in the library") == 0);
    CHECK(strcmp(aw_status_message(AW_PANIC + 1), "an unknown status") == 0);

        // A struct of a later release is written only as far as this one knows it.
struct {
        aw_eat_section known;
        uint8_t later;
    } grown;
    memset(&grown, 0xAA, sizeof grown);
    grown.known.size = (uint32_t)offsetof(aw_eat_section, version_number);
        CHECK(aw_eat_section_parse(empty_table, sizeof empty_table, &grown.known, NULL) == AW_BAD_ARGUMENT);
grown.known.size = (uint32_t)sizeof grown;
    OK(aw_eat_section_parse(empty_table, sizeof empty_table, &grown.known, NULL));
    CHECK(grown.known.version_number == 1 && grown.later == 0xAA && grown.known.size == sizeof grown);

    FAILS(aw_eat_section_parse(empty_table, 2, &grown.known, &error), AW_TRUNCATED, "section_length");
    CHECK(error.offset == 1 && strstr(error.message, "needs"));
    REFUSES_NULL(aw_eat_section_parse(NULL, 9, &grown.known, &error), "data");
    CHECK(error.offset == AW_NO_OFFSET);
    grown.known.size = 0;
    FAILS(aw_eat_section_parse(empty_table, 9, &grown.known, &error), AW_BAD_ARGUMENT, "out");
}

int main(int argc, char **argv) {
    AW_INIT(error);
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    CHECK(file);
    sample_len = fread(sample, 1, sizeof sample, file);
    fclose(file);

    test_conventions();
    test_mobile();
    test_atsc3();
    test_cell();
    test_eas();
    test_decoder();
    test_hosted();
    test_transmitter();
    while (block_count > 0) free(blocks[--block_count]);
    return 0;
}
