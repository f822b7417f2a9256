// Prints the alerts in whatever comes on standard input: raw units, hex, a log, a capture or a feed.

#include <alertwire.h>
#include <stdio.h>

static void print(void *context, const aw_item *item) {
    (void)context;
    fprintf(item->kind == AW_ITEM_MESSAGE ? stdout : stderr, "%s\n", item->text);
}

int main(void) {
    uint8_t piece[4096];
    aw_decoder *decoder;
    if (aw_decoder_new(NULL, &decoder, NULL) != AW_OK) return 1;
    for (size_t len; (len = fread(piece, 1, sizeof piece, stdin)) > 0;) aw_decoder_push(decoder, piece, len, print, NULL, NULL);
    aw_decoder_finish(decoder, print, NULL, NULL);
    aw_decoder_free(decoder);
}
