#include "check.h"

static void test_sections(void) {
    aw_bytes sent = unit(AW_FORMAT_EAT_SECTION, 0);
    aw_eat_section section;
    aw_eat_message message;
    aw_inflater *inflater;
    aw_buffer cap = scratch();
    AW_INIT(section);
    AW_INIT(message);
    OK(aw_eat_section_parse(sent.data, sent.len, &section, &error));
    CHECK(section.message_count == 1 && !section.has_tuning);
    OK(aw_eat_section_message(sent.data, sent.len, 0, &message, &error));
    NO_ITEM(aw_eat_section_message(sent.data, sent.len, 1, &message, &error));
    REFUSES_NULL(aw_eat_section_message(sent.data, sent.len, 0, NULL, &error), "out");

    FAILS(aw_inflater_init(memory(100), 100, &inflater, &error), AW_BUFFER_TOO_SMALL, "memory");
    REFUSES_NULL(aw_inflater_init(NULL, AW_INFLATER_SIZE, &inflater, &error), "memory");
    OK(aw_inflater_init(memory(AW_INFLATER_SIZE), AW_INFLATER_SIZE, &inflater, &error));
    aw_bytes payload = message.payload;
    OK(aw_eat_payload_decode(inflater, payload.data, payload.len, message.encoding_type, &cap, &error));
    CHECK(cap.len == flood().len && memcmp(cap.data, flood().data, cap.len) == 0);
    cap.capacity = 100;
    FAILS(aw_eat_payload_decode(inflater, payload.data, payload.len, 2, &cap, &error), AW_LIMIT, "EAS_message_bytes");
    CHECK(cap.needed == 0);
    FAILS(aw_eat_payload_decode(inflater, flood().data, flood().len, 1, &cap, &error), AW_BUFFER_TOO_SMALL, "buffer");
    CHECK(cap.needed == flood().len);

    aw_eat_assembler *assembler;
    aw_bytes held;
    bool is_complete = false;
    size_t size = AW_EAT_ASSEMBLER_SIZE + AW_EAT_SECTION_SIZE;
    REFUSES_NULL(aw_eat_assembler_init(memory(size), size, NULL, &error), "out");
    OK(aw_eat_assembler_init(memory(size), size, &assembler, &error));
    NO_ITEM(aw_eat_assembler_section(assembler, 0, 0, &held, &error));
    OK(aw_eat_assembler_push(assembler, sent.data, sent.len, &is_complete, &error));
    NO_ITEM(aw_eat_assembler_push(assembler, sent.data, sent.len, &is_complete, &error));
    REFUSES_NULL(aw_eat_assembler_push(NULL, sent.data, sent.len, &is_complete, &error), "assembler");
    OK(aw_eat_assembler_section(assembler, 0, 0, &held, &error));
    CHECK(is_complete && held.len == sent.len);
}

static void test_datagrams(void) {
    static const uint8_t section[] = {0xEA, 0x70, 0x13, 0, 0, 0xC1, 0, 0, 1, 0, 0, 0, 7, 0x99, 239, 1, 2, 3, 0x13, 0x88, 0, 9};
    static const uint8_t datagram[] = {0, 0, 0, 7, 0, 2, 'h', 'i', 0, 0, 0, 8, 0, 9};
    aw_eat_message message;
    AW_INIT(message);
    OK(aw_eat_section_message(section, sizeof section, 0, &message, &error));
    CHECK(message.transfer_type == 3 && message.address[0] == 239 && message.port == 5000 && message.nrt_service_id == 9);
    OK(aw_eat_datagram_record(datagram, sizeof datagram, 0, &message, &error));
    CHECK(message.id == 7 && message.payload.data == datagram + 6 && message.payload.len == 2);
    FAILS(aw_eat_datagram_record(datagram, sizeof datagram, 1, &message, &error), AW_TRUNCATED, "EAS_message_length");
}

static void test_wake_up(void) {
    static const uint8_t call[37] = {0x22, 0x00, 0x13, 0x03, 0x00, 0x07, 0x00, 0x42, 0x09, 0x01, 0x00, 0xe0, 0x00,
                                     0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff,
                                     0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff};
    static const uint8_t zeros[37] = {0};
    aw_fic_monitor *monitor;
    aw_fic_action action;
    aw_fic_call kept;
    AW_INIT(action);
    AW_INIT(kept);
    REFUSES_NULL(aw_fic_monitor_init(NULL, 0, &monitor, &error), "memory");
    for (int is_dismissed = 0; is_dismissed < 2; is_dismissed++) {
        OK(aw_fic_monitor_init(memory(AW_FIC_MONITOR_SIZE), AW_FIC_MONITOR_SIZE, &monitor, &error));
        NO_ITEM(aw_fic_monitor_dismissed(monitor, &kept, &error));
        if (is_dismissed) OK(aw_fic_monitor_set_dismissed(monitor, &kept, &error));
        OK(aw_fic_monitor_version(monitor, 1, &action, &error));
        OK(aw_fic_monitor_push(monitor, zeros, sizeof zeros, &action, &error));
        CHECK(action.gather && !action.wake_up);
        OK(aw_fic_monitor_new_signal(monitor, &error));
        OK(aw_fic_monitor_push(monitor, call, sizeof call, &action, &error));
        CHECK(is_dismissed ? !action.wake_up : action.wake_up && action.transport_stream_id == 7 && action.version == 9);
        OK(aw_fic_monitor_dismiss(monitor, &error));
        CHECK(aw_fic_monitor_dismissed(monitor, &kept, &error) == AW_OK && kept.has_version && kept.version == 9);
    }

    // Once the station has moved on, there is nothing to keep.
    uint8_t next_call[37];
    memcpy(next_call, call, sizeof call);
    next_call[8] = 10;
    CHECK(aw_fic_monitor_push(monitor, next_call, sizeof next_call, &action, &error) == AW_OK && action.wake_up);
    NO_ITEM(aw_fic_monitor_dismissed(monitor, &kept, &error));

    REFUSES_NULL(aw_fic_monitor_version(NULL, 1, &action, &error), "monitor");
    REFUSES_NULL(aw_fic_monitor_push(monitor, call, sizeof call, NULL, &error), "out");
    REFUSES_NULL(aw_fic_monitor_dismiss(NULL, &error), "monitor");
    REFUSES_NULL(aw_fic_monitor_set_dismissed(monitor, NULL, &error), "dismissed");
    REFUSES_NULL(aw_fic_monitor_new_signal(NULL, &error), "monitor");
}

void test_mobile(void) {
    test_sections();
    test_datagrams();
    test_wake_up();
}
