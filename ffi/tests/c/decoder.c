// The decoder, and sections from a transport stream.

#include "check.h"

typedef struct {
    int messages, notes, refusals;
    aw_receiver *receiver;
} tally;

static void on_flood(void *context, const aw_item *item) {
    aw_buffer out = scratch();
    size_t errors = 9;
    CHECK(item->kind == AW_ITEM_MESSAGE && strcmp(item->format, "cap") == 0 && !item->is_faulty);
    CHECK(strstr(item->text, "Dir\xC3\xADjase") && !strstr(item->text, "Go to high ground"));
    OK(aw_message_json(item->message, &out, &error));
    CHECK(HAS(out, "{\"format\":\"cap\",\"message\":{") && HAS(out, "\"identifier\":\"sample-flood-1\""));
    OK(aw_message_geojson(item->message, &out, &error));
    CHECK(HAS(out, "\"features\":[{\"type\":\"Feature\",\"geometry\":{\"type\":\"Polygon\""));
    CHECK(aw_message_check(item->message, NULL, &out, &errors, &error) == AW_OK && errors == 0);
    CHECK(aw_message_check(item->message, "cap-cp", &out, &errors, &error) == AW_OK && errors > 0);
    FAILS(aw_message_check(item->message, "strict", &out, &errors, &error), AW_BAD_ARGUMENT, "profile");
    ((tally *)context)->messages++;
}

static void on_log(void *context, const aw_item *item) {
    tally *seen = (tally *)context;
    if (item->kind == AW_ITEM_UNIT) {
        CHECK(item->unit_format == AW_FORMAT_SAME && item->line == 2 && item->time == AW_NO_TIME);
        OK(aw_receiver_push(seen->receiver, item->unit_format, item->unit.data, item->unit.len, NOW, &error));
    }
    seen->notes += item->kind == AW_ITEM_NOTE && strstr(item->text, "passed over 1 line");
    seen->refusals += item->kind == AW_ITEM_REFUSAL && item->is_faulty && strstr(item->text, "zip archive");
}

static void test_messages(void) {
    tally seen = {0, 0, 0, NULL};
    aw_decoder *decoder;
    aw_decoder_settings settings;
    AW_INIT(settings);
    settings.format = "telex";
    FAILS(aw_decoder_new(&settings, &decoder, &error), AW_BAD_ARGUMENT, "format");
    settings.format = NULL;
    settings.languages = "es";
    OK(aw_decoder_new(&settings, &decoder, &error));
    REFUSES_NULL(aw_decoder_push(decoder, flood().data, 1, NULL, &seen, &error), "on_item");
    for (size_t at = 0; at < flood().len; at++) OK(aw_decoder_push(decoder, flood().data + at, 1, on_flood, &seen, &error));
    CHECK(seen.messages == 1);
    OK(aw_decoder_finish(decoder, on_flood, &seen, &error));
    bool is_whole = false;
    CHECK(seen.messages == 1 && aw_decoder_is_whole_feed(decoder, &is_whole, &error) == AW_OK && is_whole);
    OK(aw_decoder_push(decoder, flood().data, flood().len / 2, on_log, &seen, &error));
    OK(aw_decoder_finish(decoder, on_log, &seen, &error));
    CHECK(aw_decoder_is_whole_feed(decoder, &is_whole, &error) == AW_OK && !is_whole);
    aw_decoder_free(decoder);
    aw_decoder_free(NULL);
}

static void test_units(void) {
    static const uint8_t heading[] = "<ENDECSTART>\n", archive[] = "PK\x03\x04";
    tally seen = {0, 0, 0, NULL};
    aw_bytes header = unit(AW_FORMAT_SAME, 0);
    aw_decoder *decoder;
    aw_decoder_settings settings;
    aw_event event;
    AW_INIT(settings);
    AW_INIT(event);
    settings.is_for_receiver = true;
    OK(aw_receiver_new(&seen.receiver, &error));
    OK(aw_decoder_new(&settings, &decoder, &error));
    OK(aw_decoder_push(decoder, heading, sizeof heading - 1, on_log, &seen, &error));
    OK(aw_decoder_push(decoder, header.data, header.len, on_log, &seen, &error));
    CHECK(aw_receiver_poll(seen.receiver, NOW, &event, &error) == AW_OK && event.kind == AW_EVENT_PRESENT);
    OK(aw_decoder_end_file(decoder, on_log, &seen, &error));
    OK(aw_decoder_push(decoder, archive, sizeof archive - 1, on_log, &seen, &error));
    OK(aw_decoder_finish(decoder, on_log, &seen, &error));
    CHECK(seen.notes == 1 && seen.refusals == 1);
    aw_decoder_free(decoder);
    aw_receiver_free(seen.receiver);
}

static void test_transport_stream(void) {
    aw_bytes sent = unit(AW_FORMAT_SCTE18, 0), section = {NULL, 0};
    aw_scte18_reassembler *reassembler;
    void *room = memory(AW_SCTE18_REASSEMBLER_SIZE);
    uint8_t packet[AW_TS_PACKET_LEN];
    FAILS(aw_scte18_reassembler_init(room, AW_SCTE18_REASSEMBLER_SIZE, 0x2000, &reassembler, &error), AW_BAD_ARGUMENT, "pid");
    OK(aw_scte18_reassembler_init(room, AW_SCTE18_REASSEMBLER_SIZE, AW_SCTE18_PID, &reassembler, &error));
    for (size_t done = 0, count = 0; done < sent.len; count++) {
        const uint8_t head[] = {0x47, (uint8_t)(count == 0 ? 0x5F : 0x1F), 0xFB, (uint8_t)(0x10 | count % 16), 0};
        size_t start = count == 0 ? 5 : 4, len = sizeof packet - start;
        if (len > sent.len - done) len = sent.len - done;
        memset(packet, 0xFF, sizeof packet);
        memcpy(packet, head, start);
        memcpy(packet + start, sent.data + done, len);
        done += len;
        OK(aw_scte18_reassembler_push(reassembler, packet, sizeof packet, &error));
        CHECK(aw_scte18_reassembler_next(reassembler, &section, &error) == (done < sent.len ? AW_NONE : AW_OK));
    }
    CHECK(section.len == sent.len && memcmp(section.data, sent.data, sent.len) == 0);
    NO_ITEM(aw_scte18_reassembler_next(reassembler, &section, &error));
    FAILS(aw_scte18_reassembler_push(reassembler, packet, 187, &error), AW_TRUNCATED, "packet");
}

void test_decoder(void) {
    test_messages();
    test_units();
    test_transport_stream();
}
