// The transmitter, and a receiver that listens to it.

#include "check.h"

static aw_transmitter_settings station(uint32_t formats) {
    aw_transmitter_settings settings;
    AW_INIT(settings);
    settings.station = "KZZZ";
    settings.formats = formats;
    settings.omit_repeats = true;
    return settings;
}

// Sends all that starts to the receiver, and gives how many orders were of one kind.
static int relay(aw_transmitter *transmitter, aw_receiver *receiver, int64_t now, aw_order_kind kind) {
    aw_order order;
    int count = 0;
    AW_INIT(order);
    while (aw_transmitter_poll(transmitter, now, &order, &error) == AW_OK) {
        count += order.kind == kind;
        for (size_t index = 0; order.kind == AW_ORDER_START && index < order.unit_count; index++) {
            aw_buffer sent = scratch();
            OK(aw_transmitter_unit(transmitter, index, &sent, &error));
            OK(aw_receiver_push(receiver, order.format, sent.data, sent.len, now, &error));
        }
    }
    return count;
}

static aw_event next_event(aw_receiver *receiver, int64_t now) {
    aw_event event;
    AW_INIT(event);
    OK(aw_receiver_poll(receiver, now, &event, &error));
    return event;
}

static void test_mobile_station(void) {
    aw_transmitter_settings settings = station(1u << AW_FORMAT_EAT_SECTION | 1u << AW_FORMAT_FIC_SEGMENT);
    aw_transmitter *transmitter;
    aw_receiver *receiver;
    aw_warning_details details;
    AW_INIT(details);
    settings.ensemble_id = 4;
    settings.nrt_service_id = 700;
    OK(aw_transmitter_new(&settings, &transmitter, &error));
    OK(aw_receiver_new(&receiver, &error));
    OK(aw_transmitter_push(transmitter, flood().data, flood().len, NOW, &error));
    CHECK(relay(transmitter, receiver, NOW, AW_ORDER_START) == 2);
    CHECK(next_event(receiver, NOW).kind == AW_EVENT_PRESENT);
    aw_event wake = next_event(receiver, NOW);
    CHECK(wake.kind == AW_EVENT_WAKE && wake.tuning == AW_TUNING_ENSEMBLE && wake.tune_stream == 4);
    OK(aw_receiver_details(receiver, 1, &details, &error));
    CHECK(details.nrt_service_id == 700 && details.text_count == 1 && !details.is_all_clear);
    aw_buffer text = scratch();
    CHECK(aw_receiver_nth_text(receiver, 1, 0, AW_PART_TITLE, &text, &error) == AW_OK && HAS(text, "Leave Example Valley"));
    NO_ITEM(aw_receiver_nth_text(receiver, 1, 1, AW_PART_TITLE, &text, &error));

    OK(aw_transmitter_start_feed(transmitter, &error));
    OK(aw_transmitter_end_feed(transmitter, NOW, &error));
    CHECK(relay(transmitter, receiver, NOW, AW_ORDER_STOP) == 2);
    CHECK(next_event(receiver, NOW).reason == AW_REASON_NO_LONGER_SENT);
    aw_receiver_free(receiver);
    aw_transmitter_free(transmitter);
}

static void test_restart(void) {
    aw_transmitter_settings settings = station(1u << AW_FORMAT_SIB12);
    aw_transmitter *transmitter, *restored;
    aw_order order;
    int64_t next;
    AW_INIT(order);
    OK(aw_transmitter_new(&settings, &transmitter, &error));
    FAILS(aw_transmitter_push(transmitter, flood().data, flood().len, END, &error), AW_REFUSED, "transmit.expired");
    FAILS(aw_transmitter_push(transmitter, flood().data, 99, NOW, &error), AW_MALFORMED, "transmit.unreadable");
    OK(aw_transmitter_push(transmitter, flood().data, flood().len, NOW, &error));
    aw_buffer json = scratch();
    CHECK(aw_transmitter_findings(transmitter, &json, &error) == AW_OK && HAS(json, "cell.no-expiry"));
    while (aw_transmitter_poll(transmitter, NOW, &order, &error) == AW_OK) CHECK(order.kind == AW_ORDER_START);

    aw_buffer saved = {NULL, 0, 0, 0};
    FAILS(aw_transmitter_save(transmitter, &saved, &error), AW_BUFFER_TOO_SMALL, "buffer");
    saved.data = (uint8_t *)memory(saved.capacity = saved.needed);
    OK(aw_transmitter_save(transmitter, &saved, &error));
    FAILS(aw_transmitter_restore(saved.data, saved.len / 2, &settings, &restored, &error), AW_DAMAGED_STATE, "");
    OK(aw_transmitter_restore(saved.data, saved.len, &settings, &restored, &error));
    NO_ITEM(aw_transmitter_poll(restored, NOW, &order, &error));
    CHECK(aw_transmitter_on_air(restored, 0, &order, &error) == AW_OK && order.message_id == 4371);
    CHECK(aw_transmitter_describe(restored, &json, &error) == AW_OK && HAS(json, "SAME:032999") && HAS(json, "sample-flood-1"));
    CHECK(aw_transmitter_next_deadline(restored, &next, &error) == AW_OK && next == END);
    OK(aw_transmitter_poll(restored, END, &order, &error));
    CHECK(order.kind == AW_ORDER_STOP && order.reason == AW_REASON_EXPIRED && order.format == AW_FORMAT_SIB12);
    aw_transmitter_free(restored);
    aw_transmitter_free(transmitter);
    aw_transmitter_free(NULL);

    settings.formats = 1u << AW_FORMAT_SCTE18 | 1u << AW_FORMAT_SCTE18_OUT_OF_BAND;
    FAILS(aw_transmitter_new(&settings, &transmitter, &error), AW_BAD_ARGUMENT, "formats");
}

static void test_filters_and_feeds(void) {
    aw_receiver *receiver;
    aw_receiver_filters filters;
    AW_INIT(filters);
    OK(aw_receiver_new(&receiver, &error));
    filters.min_severity = "Dreadful";
    FAILS(aw_receiver_set_filters(receiver, &filters, NOW, &error), AW_BAD_ARGUMENT, "min_severity");
    filters.min_severity = "severe";
    filters.blocked_events = "Tornado Warning, FFW, EVI";
    OK(aw_receiver_set_filters(receiver, &filters, NOW, &error));
    OK(aw_receiver_push(receiver, AW_FORMAT_CAP, flood().data, flood().len, NOW, &error));
    CHECK(next_event(receiver, NOW).reason == AW_REASON_OPTED_OUT);
    filters.blocked_events = NULL;
    OK(aw_receiver_set_filters(receiver, &filters, NOW, &error));
    CHECK(next_event(receiver, NOW).kind == AW_EVENT_PRESENT);

    OK(aw_receiver_start_feed(receiver, NOW, &error));
    OK(aw_receiver_end_feed(receiver, NOW, &error));
    CHECK(next_event(receiver, NOW).reason == AW_REASON_NO_LONGER_SENT);
    aw_receiver_free(receiver);
}

void test_transmitter(void) {
    test_mobile_station();
    test_restart();
    test_filters_and_feeds();
}
