// The functions that need a heap.

#include "check.h"

static const uint8_t bare[] = "<alert><identifier>a</identifier></alert>";

static void test_documents(void) {
    static const uint8_t broken[] = "<alert>\n  <info></alert>";
    aw_buffer json = {NULL, 0, 0, 0};
    size_t errors = 9;
    FAILS(aw_decode_json(AW_FORMAT_CAP, flood().data, flood().len, &json, &error), AW_BUFFER_TOO_SMALL, "buffer");
    json.data = (uint8_t *)memory(json.capacity = json.needed);
    OK(aw_decode_json(AW_FORMAT_CAP, flood().data, flood().len, &json, &error));
    CHECK(json.len + 1 == json.needed && HAS(json, "\"identifier\":\"sample-flood-1\"") && HAS(json, "\"signature\":null"));
    FAILS(aw_decode_json(AW_FORMAT_CAP, broken, sizeof broken - 1, &json, &error), AW_MALFORMED, "/alert/info");
    CHECK(error.line == 2 && error.column == 9);

    aw_bytes table = unit(AW_FORMAT_AEAT, 0);
    OK(aw_decode_json(AW_FORMAT_AEAT, table.data, table.len, &json, &error));
    CHECK(HAS(json, "\"wakeup\":true"));
    CHECK(aw_check(AW_FORMAT_AEAT, table.data, table.len, NULL, &json, &errors, &error) == AW_OK && errors == 0);
    OK(aw_check(AW_FORMAT_CAP, bare, sizeof bare - 1, "schema", &json, &errors, &error));
    CHECK(errors > 0 && HAS(json, "xml.schema.missing"));
    FAILS(aw_check(AW_FORMAT_CAP, bare, sizeof bare - 1, "strict", &json, &errors, &error), AW_BAD_ARGUMENT, "profile");
}

static void test_gateway(void) {
    aw_gateway_settings settings;
    aw_gateway *gateway;
    aw_buffer json = scratch();
    size_t count;
    AW_INIT(settings);
    REFUSES_NULL(aw_gateway_new(&settings, &gateway, &error), "station");
    settings.station = "KZZZ-TV-2";
    FAILS(aw_gateway_new(&settings, &gateway, &error), AW_BAD_ARGUMENT, "station");
    settings.station = "KZZZ";

    // A setting of a later release is refused, not ignored.
    struct {
        aw_gateway_settings known;
        uint64_t later;
    } grown = {settings, 1};
    grown.known.size = (uint32_t)sizeof grown;
    FAILS(aw_gateway_new(&grown.known, &gateway, &error), AW_BAD_ARGUMENT, "settings");

    OK(aw_gateway_new(&settings, &gateway, &error));
    OK(aw_gateway_convert(gateway, AW_FORMAT_SAME, flood().data, flood().len, NOW, &count, &error));
    OK(aw_gateway_findings(gateway, &json, &error));
    CHECK(count == 1 && HAS(json, "eas.shape-omitted"));
    FAILS(aw_gateway_convert(gateway, AW_FORMAT_SAME, bare, sizeof bare - 1, NOW, &count, &error), AW_REFUSED, "");
    FAILS(aw_gateway_convert(gateway, AW_FORMAT_SIB12, flood().data, flood().len, END, &count, &error), AW_REFUSED, "");
    NO_ITEM(aw_gateway_unit(gateway, 0, &json, &error));
    uint8_t version;
    OK(aw_gateway_set_version(gateway, AW_FORMAT_LLS, 255, &error));
    OK(aw_gateway_convert(gateway, AW_FORMAT_LLS, flood().data, flood().len, NOW, &count, &error));
    CHECK(aw_gateway_unit(gateway, 0, &json, &error) == AW_OK && json.data[3] == 255);
    CHECK(aw_gateway_version(gateway, AW_FORMAT_LLS, &version, &error) == AW_OK && version == 0);
    FAILS(aw_gateway_set_version(gateway, 0, 0, &error), AW_BAD_ARGUMENT, "format");
    REFUSES_NULL(aw_gateway_version(gateway, AW_FORMAT_LLS, NULL, &error), "out");
    REFUSES_NULL(aw_gateway_findings(NULL, &json, &error), "gateway");
    aw_gateway_free(gateway);
    aw_gateway_free(NULL);
}

static aw_receiver *wake_from_standby(void) {
    static const uint8_t field = 1;
    aw_receiver *receiver;
    aw_receiver_settings settings;
    aw_event event;
    bool needs_tuner = false;
    AW_INIT(settings);
    AW_INIT(event);
    OK(aw_receiver_new(&receiver, &error));
    settings.area_codes = "32-999";
    FAILS(aw_receiver_configure(receiver, &settings, NOW, &error), AW_BAD_ARGUMENT, "area_codes");
    settings.area_codes = "032001, 032999";
    settings.languages = "es,en";
    OK(aw_receiver_configure(receiver, &settings, NOW, &error));
    OK(aw_receiver_set_standby(receiver, true, &error));
    OK(aw_receiver_push(receiver, AW_FORMAT_WAKE_UP_FIELD, &field, 1, NOW, &error));
    CHECK(aw_receiver_needs_tuner(receiver, AW_CARRIER_ATSC3, &needs_tuner, &error) == AW_OK && needs_tuner);

    aw_bytes sent = unit(AW_FORMAT_LLS, 0);
    OK(aw_receiver_push(receiver, AW_FORMAT_LLS, sent.data, sent.len, NOW, &error));
    CHECK(aw_receiver_poll(receiver, NOW, &event, &error) == AW_OK && event.kind == AW_EVENT_WAKE);
    CHECK(aw_receiver_poll(receiver, NOW, &event, &error) == AW_OK && event.kind == AW_EVENT_TUNE);
    CHECK(event.tuning == AW_TUNING_ATSC3 && event.tune_stream == 47 && event.tune_service == 3);
    CHECK(aw_receiver_poll(receiver, NOW, &event, &error) == AW_OK && event.kind == AW_EVENT_PRESENT);
    CHECK(event.id == 1 && event.carrier == AW_CARRIER_ATSC3 && event.expires == END && !event.is_test);
    CHECK(event.is_complete && !event.is_non_public);
    NO_ITEM(aw_receiver_poll(receiver, NOW, &event, &error));
    return receiver;
}

static void test_receiver(void) {
    aw_receiver *receiver = wake_from_standby(), *restored;
    aw_buffer text = scratch();
    aw_event event;
    int64_t next;
    AW_INIT(event);
    CHECK(aw_receiver_text(receiver, 1, AW_PART_TITLE, &text, &error) == AW_OK && HAS(text, "MUESTRA FICTICIA"));
    CHECK(aw_receiver_text(receiver, 1, AW_PART_ORIGINAL_JSON, &text, &error) == AW_OK && HAS(text, "aeaId"));
    NO_ITEM(aw_receiver_text(receiver, 1, AW_PART_INSTRUCTION, &text, &error));
    OK(aw_receiver_set_dismissed(receiver, 1, true, &error));
    OK(aw_receiver_new_signal(receiver, AW_CARRIER_MOBILE_DTV, NOW, &error));

    aw_buffer saved = scratch();
    OK(aw_receiver_save(receiver, &saved, &error));
    OK(aw_receiver_restore(saved.data, saved.len, &restored, &error));
    CHECK(aw_receiver_live(restored, 0, &event, &error) == AW_OK && event.id == 1 && event.is_dismissed);
    NO_ITEM(aw_receiver_live(restored, 1, &event, &error));
    CHECK(aw_receiver_next_deadline(restored, &next, &error) == AW_OK && next == END);
    CHECK(aw_receiver_poll(restored, END, &event, &error) == AW_OK && event.reason == AW_REASON_EXPIRED);
    aw_receiver_free(restored);
    FAILS(aw_receiver_restore(saved.data, saved.len / 2, &restored, &error), AW_DAMAGED_STATE, "");
    saved.data[strlen("alertwire-state ")] = '9';
    FAILS(aw_receiver_restore(saved.data, saved.len, &restored, &error), AW_NEWER_STATE, "");

    FAILS(aw_receiver_push(receiver, AW_FORMAT_SCTE18, flood().data, flood().len, NOW, &error), AW_MALFORMED, "table_id");
    FAILS(aw_receiver_text(receiver, 2, AW_PART_TITLE, &text, &error), AW_BAD_ARGUMENT, "id");
    FAILS(aw_receiver_set_dismissed(receiver, 2, true, &error), AW_BAD_ARGUMENT, "id");
    FAILS(aw_receiver_new_signal(receiver, AW_CARRIER_NONE, NOW, &error), AW_BAD_ARGUMENT, "carrier");

    // The same message is new in another cell.
    static const uint8_t silent_quake[] = {0x00, 0x00, 0x11, 0x00, 0x00, 0x80};
    aw_cell_origin origin;
    AW_INIT(origin);
    for (origin.cell = 1; origin.cell <= 2; origin.cell++) {
        OK(aw_receiver_set_cell_origin(receiver, &origin, &error));
        OK(aw_receiver_push(receiver, AW_FORMAT_ETWS, silent_quake, sizeof silent_quake, NOW, &error));
        CHECK(aw_receiver_poll(receiver, NOW, &event, &error) == AW_OK && event.kind == AW_EVENT_PRESENT && event.is_silent);
    }
    REFUSES_NULL(aw_receiver_set_cell_origin(receiver, NULL, &error), "origin");
    REFUSES_NULL(aw_receiver_new(NULL, &error), "out");
    REFUSES_NULL(aw_receiver_configure(receiver, NULL, NOW, &error), "settings");
    REFUSES_NULL(aw_receiver_set_standby(NULL, true, &error), "receiver");
    REFUSES_NULL(aw_receiver_needs_tuner(receiver, AW_CARRIER_ATSC3, NULL, &error), "out");
    REFUSES_NULL(aw_receiver_next_deadline(receiver, NULL, &error), "out");
    REFUSES_NULL(aw_receiver_save(receiver, NULL, &error), "out");
    aw_receiver_free(receiver);
    aw_receiver_free(NULL);
}

void test_hosted(void) {
    test_documents();
    test_gateway();
    test_receiver();
}
