// A small receiver. It takes in the CAP files that it is given, and prints what a viewer would see.

#include <alertwire.h>
#include <stdio.h>
#include <stdlib.h>

// 2031-03-04 13:07 UTC, when the samples are in force. A device would read its clock.
static const int64_t NOW = 1930396020000;

// Asks for the size first, and then for the text.
static void print_part(const aw_receiver *receiver, uint64_t id, aw_warning_part part) {
    aw_buffer text = {NULL, 0, 0, 0};
    if (aw_receiver_text(receiver, id, part, &text, NULL) != AW_BUFFER_TOO_SMALL) return;
    text.data = malloc(text.needed);
    text.capacity = text.needed;
    if (aw_receiver_text(receiver, id, part, &text, NULL) == AW_OK) printf("  %s\n", text.data);
    free(text.data);
}

static void show_events(aw_receiver *receiver) {
    aw_event event;
    AW_INIT(event);
    while (aw_receiver_poll(receiver, NOW, &event, NULL) == AW_OK) {
        if (event.kind == AW_EVENT_PRESENT || event.kind == AW_EVENT_UPDATE) {
            printf("%s %u\n", event.is_test ? "Test" : "Warning", (unsigned)event.id);
            print_part(receiver, event.id, AW_PART_TITLE);
            print_part(receiver, event.id, AW_PART_BODY);
            print_part(receiver, event.id, AW_PART_INSTRUCTION);
        } else if (event.kind == AW_EVENT_WITHDRAW) {
            printf("Warning %u is over\n", (unsigned)event.id);
        }
    }
}

int main(int argc, char **argv) {
    static uint8_t unit[1 << 20];
    aw_receiver *receiver;
    aw_error error;
    int has_failed = 0;
    AW_INIT(error);
    if (aw_receiver_new(&receiver, NULL) != AW_OK) return 1;

    for (int index = 1; index < argc; index++) {
        FILE *file = fopen(argv[index], "rb");
        if (!file) {
            perror(argv[index]);
            has_failed = 1;
            continue;
        }
        size_t len = fread(unit, 1, sizeof unit, file);
        fclose(file);
        if (aw_receiver_push(receiver, AW_FORMAT_CAP, unit, len, NOW, &error) != AW_OK) {
            fprintf(stderr, "%s, line %zu: %s\n", argv[index], error.line, error.message);
            has_failed = 1;
        }
        show_events(receiver);
    }
    aw_receiver_free(receiver);
    return has_failed;
}
