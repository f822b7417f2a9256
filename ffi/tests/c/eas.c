#include "check.h"

// Each callback adds the event's kind and reason to a text.
static void note(void *log, aw_event_kind kind, aw_reason reason) {
    sprintf((char *)log + strlen((char *)log), "%d.%d ", (int)kind, (int)reason);
}

static void on_header(void *log, const aw_same_event *event) {
    CHECK(event->kind == AW_EVENT_END_OF_MESSAGE ? !event->header : strcmp(event->header->event_code, "EVI") == 0);
    CHECK(event->kind != AW_EVENT_PRESENT || (event->until == END && event->id != 0));
    note(log, event->kind, event->reason);
}

static void on_section(void *log, const aw_scte18_event *event) {
    CHECK(event->event_id != 0 && (event->kind == AW_EVENT_SUPPRESS || event->until == NOW + 120000));
    note(log, event->kind, event->reason);
}

static void test_same(void) {
    aw_bytes line = unit(AW_FORMAT_SAME, 0);
    aw_same_header header;
    AW_INIT(header);
    OK(aw_same_header_parse(line.data, line.len, NOW, &header, &error));
    CHECK(strcmp(header.originator, "CIV") == 0 && strcmp(header.sender, "KZZZ") == 0);
    CHECK(header.location_count == 1 && header.locations[0] == 32999 && header.expires == END);
    FAILS(aw_same_header_parse(NULL, 0, NOW, &header, &error), AW_MALFORMED, "ZCZC");

    aw_same_receiver *receiver;
    aw_same_settings settings;
    char log[64] = "";
    int64_t next;
    AW_INIT(settings);
    REFUSES_NULL(aw_same_receiver_init(NULL, 0, &receiver, &error), "memory");
    OK(aw_same_receiver_init(memory(AW_SAME_RECEIVER_SIZE), AW_SAME_RECEIVER_SIZE, &receiver, &error));
    settings.location_count = 32;
    FAILS(aw_same_receiver_configure(receiver, &settings, &error), AW_BAD_ARGUMENT, "location_count");
    settings.location_count = 1;
    settings.locations[0] = 132999;
    OK(aw_same_receiver_configure(receiver, &settings, &error));
    for (int burst = 0; burst < 2; burst++) {
        OK(aw_same_receiver_push(receiver, AW_FORMAT_SAME_BURST, line.data, line.len, NOW, on_header, log, &error));
    }
    OK(aw_same_receiver_push(receiver, AW_FORMAT_SAME, line.data, line.len, NOW, on_header, log, &error));
    OK(aw_same_receiver_push(receiver, AW_FORMAT_SAME, (const uint8_t *)"NNNN", 4, NOW, on_header, log, &error));
    CHECK(aw_same_receiver_next_deadline(receiver, &next, &error) == AW_OK && next == END);
    OK(aw_same_receiver_advance(receiver, END, on_header, log, &error));
    CHECK(aw_same_receiver_next_deadline(receiver, &next, &error) == AW_OK && next == AW_NO_TIME);
    CHECK(strcmp(log, "1.0 6.1 7.0 3.2 ") == 0);
    REFUSES_NULL(aw_same_receiver_push(receiver, AW_FORMAT_SAME, line.data, line.len, NOW, NULL, log, &error), "on_event");
    REFUSES_NULL(aw_same_receiver_advance(receiver, NOW, NULL, log, &error), "on_event");
    REFUSES_NULL(aw_same_receiver_next_deadline(receiver, NULL, &error), "out");
}

static void test_cable(void) {
    aw_bytes sent = unit(AW_FORMAT_SCTE18, 0);
    aw_scte18_section section;
    uint8_t code[4];
    aw_buffer language = {code, sizeof code, 0, 0}, text = scratch();
    AW_INIT(section);
    OK(aw_scte18_section_parse(sent.data, sent.len, &section, &error));
    CHECK(section.priority == 11 && strcmp(section.event_code, "EVI") == 0 && section.locations[0] == 32999);
    FAILS(aw_scte18_section_parse(sent.data, sent.len - 1, &section, &error), AW_TRUNCATED, "section_length");
    OK(aw_scte18_section_text(sent.data, sent.len, 1, &language, &text, &error));
    CHECK(HAS(language, "spa") && HAS(text, "Dir\xC3\xADjase"));
    NO_ITEM(aw_scte18_section_text(sent.data, sent.len, 2, &language, &text, &error));

    aw_scte18_receiver *receiver;
    aw_scte18_settings settings;
    char log[64] = "";
    AW_INIT(settings);
    REFUSES_NULL(aw_scte18_receiver_init(NULL, 0, &receiver, &error), "memory");
    OK(aw_scte18_receiver_init(memory(AW_SCTE18_RECEIVER_SIZE), AW_SCTE18_RECEIVER_SIZE, &receiver, &error));
    settings.locations[0] = 32998;
    settings.locations[1] = 32999;
    for (settings.location_count = 1; settings.location_count <= 2; settings.location_count++) {
        OK(aw_scte18_receiver_new_signal(receiver, &error));
        OK(aw_scte18_receiver_configure(receiver, &settings, &error));
        OK(aw_scte18_receiver_push(receiver, AW_FORMAT_SCTE18, sent.data, sent.len, NOW, on_section, log, &error));
    }
    int64_t next;
    CHECK(aw_scte18_receiver_next_deadline(receiver, &next, &error) == AW_OK && next == NOW + 120000);
    OK(aw_scte18_receiver_advance(receiver, END, on_section, log, &error));
    CHECK(strcmp(log, "6.7 1.0 3.2 ") == 0);
    settings.locations[0] = 1000000;
    FAILS(aw_scte18_receiver_configure(receiver, &settings, &error), AW_BAD_ARGUMENT, "locations");
    REFUSES_NULL(aw_scte18_receiver_new_signal(NULL, &error), "receiver");
    REFUSES_NULL(aw_scte18_receiver_next_deadline(receiver, NULL, &error), "out");
    FAILS(aw_scte18_receiver_push(receiver, 99, sent.data, sent.len, NOW, on_section, log, &error), AW_BAD_ARGUMENT, "format");
    REFUSES_NULL(aw_scte18_receiver_advance(receiver, NOW, NULL, log, &error), "on_event");
}

void test_eas(void) {
    test_same();
    test_cable();
}
