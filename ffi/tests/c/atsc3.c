#include "check.h"

static void test_signalling(void) {
    static const uint8_t signed_tables[] = {0xFE, 1, 0, 9, 1, 0x06, 3, 0, 2, 0xAB, 0xCD, 0, 1, 0x30};
    aw_bytes sent = unit(AW_FORMAT_LLS, 0);
    aw_lls_table table;
    aw_inflater *inflater;
    aw_buffer xml = scratch();
    AW_INIT(table);
    OK(aw_inflater_init(memory(AW_INFLATER_SIZE), AW_INFLATER_SIZE, &inflater, &error));
    OK(aw_lls_datagram_table(sent.data, sent.len, 0, &table, &error));
    NO_ITEM(aw_lls_datagram_table(sent.data, sent.len, 1, &table, &error));
    OK(aw_lls_table_inflate(inflater, table.body.data, table.body.len, &xml, &error));
    CHECK(table.table_id == 4 && !table.unverified_signature.data && xml.len < xml.capacity);
    xml.data[xml.len] = 0;
    CHECK(HAS(xml, "issuer=\"KZZZ\""));
    FAILS(aw_lls_table_inflate(inflater, table.body.data, table.body.len - 1, &xml, &error), AW_TRUNCATED, "gzip ISIZE");
    OK(aw_lls_datagram_table(signed_tables, sizeof signed_tables, 0, &table, &error));
    CHECK(table.version == 3 && table.signed_range.len == 7 && table.unverified_signature.data[0] == 0x30);
    FAILS(aw_lls_datagram_table(signed_tables, 10, 0, &table, &error), AW_TRUNCATED, "LLS_payload_length");

    FAILS(aw_lls_datagram_table(signed_tables, 2, 0, &table, &error), AW_TRUNCATED, "LLS_table header");
    NO_ITEM(aw_lls_datagram_table(signed_tables, 2, 1, &table, &error));

    aw_wake_up_monitor *monitor;
    bool acquire = false;
    FAILS(aw_wake_up_monitor_init(memory(1), 1, &monitor, &error), AW_BUFFER_TOO_SMALL, "memory");
    OK(aw_wake_up_monitor_init(memory(AW_WAKE_UP_MONITOR_SIZE), AW_WAKE_UP_MONITOR_SIZE, &monitor, &error));
    CHECK(aw_wake_up_monitor_push(monitor, 2, &acquire, &error) == AW_OK && acquire);
    OK(aw_wake_up_monitor_dismiss(monitor, &error));
    CHECK(aw_wake_up_monitor_push(monitor, 2, &acquire, &error) == AW_OK && !acquire);
    FAILS(aw_wake_up_monitor_push(monitor, 4, &acquire, &error), AW_BAD_ARGUMENT, "field");
    REFUSES_NULL(aw_wake_up_monitor_dismiss(NULL, &error), "monitor");
}

static void test_watermarks(void) {
    aw_watermark_assembler *assembler;
    aw_watermark_message message;
    aw_watermark_aea aea;
    AW_INIT(message);
    AW_INIT(aea);
    REFUSES_NULL(aw_watermark_assembler_init(NULL, 0, &assembler, &error), "memory");
    OK(aw_watermark_assembler_init(memory(AW_WATERMARK_ASSEMBLER_SIZE), AW_WATERMARK_ASSEMBLER_SIZE, &assembler, &error));
    for (size_t index = 0; message.message_id == 0; index++) {
        aw_bytes frame = unit(AW_FORMAT_WATERMARK, index);
        NO_ITEM(aw_watermark_assembler_push(assembler, frame.data, frame.len, 1, &message, &error));
        OK(aw_watermark_assembler_push(assembler, frame.data, frame.len, 0, &message, &error));
    }
    OK(aw_watermark_aea_parse(message.bytes.data, message.bytes.len, 37, &aea, &error));
    CHECK(aea.priority == 4 && aea.audience == 1 && aea.effective == NOW && aea.expires == END);
    CHECK(memcmp(aea.texts[1].data, "Esta es", 7) == 0 && aea.texts[2].len == 0);
    FAILS(aw_watermark_aea_parse(message.bytes.data, 3, 37, &aea, &error), AW_TRUNCATED, "AEA_id");
    FAILS(aw_watermark_assembler_push(assembler, flood().data, 30, 0, &message, &error), AW_MALFORMED, "run_in_pattern");

    // The cell of the payload 0x1004B5A1C3B7F, with its last byte wrong.
    static const uint8_t sent[20] = {0xAE, 0x0A, 0xB9, 0xE4, 0x80, 0x71, 0x74, 0x2E, 0xF8, 0xBD,
                                     0x9A, 0xC3, 0x77, 0x5B, 0x08, 0xC7, 0x34, 0x64, 0x78, 0x6E};
    aw_vp1_cell cell;
    AW_INIT(cell);
    OK(aw_vp1_cell_parse(sent, sizeof sent, false, &cell, &error));
    CHECK(cell.server == 0x4012D687 && cell.interval == 0x1DBF && cell.query && cell.corrected_bits == 7);
    FAILS(aw_vp1_cell_parse(sent, sizeof sent, true, &cell, &error), AW_MALFORMED, "VP1 packet");
}

void test_atsc3(void) {
    test_signalling();
    test_watermarks();
}
