// A Mobile DTV receiver in standby, with all of its state in static memory. The demodulator's
// driver is not here, so the units are fictitious constants.

#include <alertwire.h>

static uint8_t monitor_memory[AW_FIC_MONITOR_SIZE];
static uint8_t inflater_memory[AW_INFLATER_SIZE];
static uint8_t cap[8192];

// One table, with the plain message "<a/>".
static const uint8_t SECTION[] = {0xEA, 0x70, 0x13, 0x00, 0x00, 0xC1, 0x00, 0x00, 0x01, 0x00, 0x00,
                                  0x00, 0x07, 0x91, 0xF0, 0x04, '<',  'a',  '/',  '>',  0x00, 0x00};

int main(void) {
    aw_fic_monitor *monitor;
    aw_inflater *inflater;
    aw_fic_action action;
    aw_eat_message message;
    aw_buffer out = {cap, sizeof cap, 0, 0};
    AW_INIT(action);
    AW_INIT(message);

    if (aw_fic_monitor_init(monitor_memory, sizeof monitor_memory, &monitor, NULL)) return 1;
    if (aw_inflater_init(inflater_memory, sizeof inflater_memory, &inflater, NULL)) return 1;
    if (aw_fic_monitor_version(monitor, 1, &action, NULL) || !action.gather) return 1;
    if (aw_eat_section_message(SECTION, sizeof SECTION, 0, &message, NULL)) return 1;
    if (aw_eat_payload_decode(inflater, message.payload.data, message.payload.len,
                              message.encoding_type, &out, NULL)) return 1;
    return out.len != 4;
}
