#include "check.h"

static aw_cell_assembler *new_assembler(void) {
    aw_cell_assembler *assembler;
    OK(aw_cell_assembler_init(memory(AW_CELL_ASSEMBLER_SIZE), AW_CELL_ASSEMBLER_SIZE, &assembler, &error));
    return assembler;
}

static void test_decoding(void) {
    static const aw_format formats[] = {AW_FORMAT_CBS_GSM, AW_FORMAT_CBS_UMTS, AW_FORMAT_SIB12, AW_FORMAT_SIB8, AW_FORMAT_CDMA};
    aw_cell_assembler *assembler = new_assembler();
    aw_cell_message message;
    aw_buffer text = scratch();
    AW_INIT(message);
    for (size_t format = 0; format < sizeof formats / sizeof *formats; format++) {
        aw_status status = AW_NONE;
        for (size_t index = 0; status == AW_NONE; index++) {
            aw_bytes sent = unit(formats[format], index);
            status = aw_cell_assembler_push(assembler, formats[format], sent.data, sent.len, &message, &text, &error);
        }
        CHECK(status == AW_OK && message.message_id == 4371 && message.is_complete && !message.is_test);
        CHECK(strcmp(message.language, "en") == 0 && HAS(text, "Leave Example Valley now"));
    }
    FAILS(aw_cell_assembler_push(assembler, AW_FORMAT_SAME, NULL, 0, &message, &text, &error), AW_BAD_ARGUMENT, "format");
    text.capacity = 100;
    FAILS(aw_cell_assembler_push(assembler, AW_FORMAT_CBS_GSM, NULL, 0, &message, &text, &error), AW_BUFFER_TOO_SMALL, "buffer");
    CHECK(text.needed == AW_CELL_TEXT_SIZE);
    REFUSES_NULL(aw_cell_assembler_init(NULL, 0, &assembler, &error), "memory");
}

static void test_handset(void) {
    // The first of two pages, in UCS-2, with a NUL in its text.
    static const uint8_t first_page[] = {0x40, 0x10, 0x11, 0x12, 0x48, 0x12, 0, 'G', 0, 0, 0, 'o'};
    aw_cell_assembler *assembler = new_assembler();
    aw_handset *handset;
    aw_handset_settings settings;
    aw_cell_message message;
    aw_buffer text = scratch();
    aw_reason reason;
    AW_INIT(settings);
    AW_INIT(message);
    OK(aw_handset_init(memory(AW_HANDSET_SIZE), AW_HANDSET_SIZE, &handset, &error));

    aw_bytes sent = unit(AW_FORMAT_CBS_UMTS, 0);
    static const aw_reason expected[] = {AW_REASON_OUTSIDE_AREA, AW_REASON_NONE, AW_REASON_DUPLICATE};
    for (int round = 0; round < 3; round++) {
        settings.has_position = true;
        settings.latitude = round == 0 ? 45.0 : 30.2;
        settings.longitude = -140.1;
        OK(aw_handset_configure(handset, &settings, NOW, &error));
        OK(aw_handset_push(handset, assembler, AW_FORMAT_CBS_UMTS, sent.data, sent.len, NOW, &reason, &error));
        CHECK(reason == expected[round]);
        CHECK(aw_handset_poll(handset, NOW, &message, &text, &error) == (round == 1 ? AW_OK : AW_NONE));
    }
    CHECK(message.received == NOW && HAS(text, "Dam failed"));

    NO_ITEM(aw_handset_push(handset, assembler, AW_FORMAT_CBS_GSM, first_page, sizeof first_page, NOW, &reason, &error));
    OK(aw_handset_flush(handset, assembler, NOW, &error));
    OK(aw_handset_poll(handset, NOW, &message, &text, &error));
    CHECK(message.is_national && !message.is_complete && strlen((char *)text.data) == text.len && HAS(text, "o"));

    static const uint8_t last_page[] = {0x40, 0x10, 0x11, 0x12, 0x48, 0x22, 0, '!'};
    uint32_t number = message.number;
    OK(aw_handset_push(handset, assembler, AW_FORMAT_CBS_GSM, last_page, sizeof last_page, NOW, &reason, &error));
    OK(aw_handset_poll(handset, NOW, &message, &text, &error));
    CHECK(message.is_complete && message.is_update && message.replaces == number);

    static const uint8_t earthquake[] = {0x70, 0x00, 0x11, 0x00, 0x01, 0x80};
    OK(aw_handset_push(handset, assembler, AW_FORMAT_ETWS, earthquake, sizeof earthquake, NOW, &reason, &error));
    OK(aw_handset_poll(handset, NOW, &message, &text, &error));
    CHECK(message.message_id == 4352 && message.is_primary && message.has_popup && !message.is_silent);

    // CDMA bearer data with only the text "Go", whose class is in its service category alone.
    static const uint8_t cdma[] = {0x00, 0x03, 0x10, 0x00, 0x70, 0x01, 0x08, 0x00, 0x30, 0x00, 0x00, 0x18, 0xA3, 0xEF, 0x00};
    aw_cell_origin origin;
    AW_INIT(origin);
    memset(&settings.hides_extreme, 2, 1);
    settings.languages = "spa, fr-CA";
    OK(aw_handset_configure(handset, &settings, NOW, &error));
    for (int round = 0; round < 2; round++) {
        origin.service_category = round == 0 ? 0 : 0x1000;
        OK(aw_cell_assembler_set_origin(assembler, &origin, &error));
        OK(aw_handset_push(handset, assembler, AW_FORMAT_CDMA, cdma, sizeof cdma, NOW, &reason, &error));
        CHECK(reason == (round == 0 ? AW_REASON_OPTED_OUT : AW_REASON_NONE));
    }
    OK(aw_handset_poll(handset, NOW, &message, &text, &error));
    CHECK(message.is_national && HAS(text, "Go"));
    REFUSES_NULL(aw_cell_assembler_set_origin(assembler, NULL, &error), "origin");

    settings.languages = "es;fr";
    FAILS(aw_handset_configure(handset, &settings, NOW, &error), AW_BAD_ARGUMENT, "languages");
    settings.latitude = 91.0;
    FAILS(aw_handset_configure(handset, &settings, NOW, &error), AW_BAD_ARGUMENT, "latitude");
    FAILS(aw_handset_poll(handset, INT64_MAX, &message, &text, &error), AW_BAD_ARGUMENT, "now");
    REFUSES_NULL(aw_handset_init(NULL, 0, &handset, &error), "memory");
    REFUSES_NULL(aw_handset_push(handset, NULL, AW_FORMAT_ETWS, NULL, 0, NOW, &reason, &error), "assembler");
    REFUSES_NULL(aw_handset_flush(NULL, assembler, NOW, &error), "handset");
}

static void test_channels_and_expiry(void) {
    static const uint8_t on_channel_50[] = {0x00, 0x10, 0x00, 0x32, 0x48, 0x11, 0, 'G', 0, 'o'};
    aw_cell_assembler *assembler = new_assembler();
    aw_handset *handset;
    aw_reason reason;
    OK(aw_handset_init(memory(AW_HANDSET_SIZE), AW_HANDSET_SIZE, &handset, &error));
    for (int round = 0; round < 2; round++) {
        OK(aw_handset_set_channels(handset, round == 0 ? NULL : "919, 50", &error));
        OK(aw_handset_push(handset, assembler, AW_FORMAT_CBS_GSM, on_channel_50, sizeof on_channel_50, NOW, &reason, &error));
        CHECK(reason == (round == 0 ? AW_REASON_CHANNEL_NOT_ENABLED : AW_REASON_NONE));
    }
    FAILS(aw_handset_set_channels(handset, "70000", &error), AW_BAD_ARGUMENT, "channels");

    aw_bytes sent = unit(AW_FORMAT_CDMA, 0);
    OK(aw_handset_push(handset, assembler, AW_FORMAT_CDMA, sent.data, sent.len, END, &reason, &error));
    CHECK(reason == AW_REASON_EXPIRED);
}

void test_cell(void) {
    test_decoding();
    test_handset();
    test_channels_and_expiry();
}
