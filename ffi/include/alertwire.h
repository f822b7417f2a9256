// alertwire: reads, checks and writes emergency alerts. Licensed under MIT or Apache-2.0.
// cbindgen makes this file from the Rust source; to change it, run `make header`.
//
// It needs C99 or C++11. Every function follows these rules.
//
// Results   It returns an aw_status. The last argument, `error`, may be NULL; if it is set up
//           with AW_INIT, a failure fills it in. Other outputs mean something only on success.
// Pointers  Any other NULL is refused with AW_NULL_ARGUMENT, except `data` when `len` is 0, a
//           `context`, and where a function allows it. Arguments must not overlap. No pointer is
//           kept unless the function says so.
// Structs   A struct that starts with `size` may grow at its end. Set it up with AW_INIT, and a
//           program runs with any later library of the same AW_ABI_VERSION.
// Enums     Later releases may add values. Pass over an event or a status that you do not know.
//           Write aw_status, never `enum aw_status`, which some compilers make smaller.
// Buffers   Bytes and text go into an aw_buffer. If it is too small the call gives
//           AW_BUFFER_TOO_SMALL, sets `needed`, and can be made again. Inflating alone cannot
//           tell the size, and gives AW_LIMIT.
// Text      It is UTF-8, ends in a NUL and holds no other. It comes from the air: escape it.
// Time      Milliseconds since 1970-01-01 UTC. The library has no clock, thread or I/O.
// State     An aw_*_init function lays state out in your memory, at any alignment. It needs no
//           freeing, and must not be moved. An aw_*_new function allocates, and has an aw_*_free.
// Panics    None crosses the boundary: it becomes AW_PANIC, or with no operating system a
//           call to abort().

#ifndef ALERTWIRE_H
#define ALERTWIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

// Zeroes a struct variable and sets its `size`.
#define AW_INIT(variable) \
    (memset(&(variable), 0, sizeof(variable)), (variable).size = (uint32_t)sizeof(variable))

// A time that is absent.
#define AW_NO_TIME INT64_MIN

// An offset that is absent.
#define AW_NO_OFFSET SIZE_MAX

// It changes only if a program would have to be rebuilt, and is the number in the soname.
#define AW_ABI_VERSION 1

// Memory that is enough for an `aw_scte18_receiver`.
#define AW_SCTE18_RECEIVER_SIZE 2048

// Memory that is enough for an `aw_cell_assembler`.
#define AW_CELL_ASSEMBLER_SIZE 20480

// Memory that is enough for an `aw_handset`.
#define AW_HANDSET_SIZE 28672

// The capacity that a buffer for a message's text must have. It is asked for up front, since a
// message is given only once.
#define AW_CELL_TEXT_SIZE 4200

// Memory that an `aw_eat_assembler` takes besides its sections.
#define AW_EAT_ASSEMBLER_SIZE 128

// Memory that is enough for any one section in an `aw_eat_assembler`.
#define AW_EAT_SECTION_SIZE 4128

// Memory that is enough for an `aw_fic_monitor`.
#define AW_FIC_MONITOR_SIZE 1536

// Memory that is enough for an `aw_inflater`.
#define AW_INFLATER_SIZE 13312

// Stands for locations that could not be given. Take it that they may include yours.
#define AW_NO_LOCATION 4294967295

// Memory that is enough for an `aw_wake_up_monitor`.
#define AW_WAKE_UP_MONITOR_SIZE 16

// Memory that is enough for an `aw_same_receiver`.
#define AW_SAME_RECEIVER_SIZE 7168

// The length of a transport packet.
#define AW_TS_PACKET_LEN 188

// The PID of alerts in band.
#define AW_SCTE18_PID 8187

// The PID of alerts out of band.
#define AW_SCTE18_OUT_OF_BAND_PID 8188

// Memory that is enough for an `aw_scte18_reassembler`.
#define AW_SCTE18_REASSEMBLER_SIZE 4608

// Memory that is enough for an `aw_watermark_assembler`.
#define AW_WATERMARK_ASSEMBLER_SIZE 3072

// The result of a call. The numbers are fixed, and more may be added.
enum aw_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Done.
  AW_OK = 0,
  // There is no such item, or none yet. This is no failure, and leaves `error` alone.
  AW_NONE = 1,
  // A pointer is NULL.
  AW_NULL_ARGUMENT = 2,
  // An argument is out of range, or a struct's `size` is not set.
  AW_BAD_ARGUMENT = 3,
  // A buffer, or the memory for a state, is too small.
  AW_BUFFER_TOO_SMALL = 4,
  // The input is cut short.
  AW_TRUNCATED = 5,
  // The input breaks its format.
  AW_MALFORMED = 6,
  // The input goes past a limit.
  AW_LIMIT = 7,
  // The alert is not for this carrier, or does not fit it.
  AW_REFUSED = 8,
  // A saved state is damaged, or is none.
  AW_DAMAGED_STATE = 9,
  // A later release saved this state.
  AW_NEWER_STATE = 10,
  // A fault in the library. Do not use the object again, except to free it.
  AW_PANIC = 11,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum aw_status aw_status;
#else
typedef uint32_t aw_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What a receiver is to do.
enum aw_event_kind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Present a warning.
  AW_EVENT_PRESENT = 1,
  // Present it in the place of an earlier one.
  AW_EVENT_UPDATE = 2,
  // Take it down.
  AW_EVENT_WITHDRAW = 3,
  // Leave standby.
  AW_EVENT_WAKE = 4,
  // Tune to a service.
  AW_EVENT_TUNE = 5,
  // A message was not presented.
  AW_EVENT_SUPPRESS = 6,
  // The spoken message after an EAS header is over.
  AW_EVENT_END_OF_MESSAGE = 7,
  // Fetch emergency files that have no alert of their own.
  AW_EVENT_FILES = 8,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum aw_event_kind aw_event_kind;
#else
typedef uint32_t aw_event_kind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Why a message was suppressed, or a warning withdrawn.
enum aw_reason
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The event has no reason, or one that this header lacks.
  AW_REASON_NONE = 0,
  // It has been received before.
  AW_REASON_DUPLICATE = 1,
  // Its time has passed.
  AW_REASON_EXPIRED = 2,
  // A later message took its place.
  AW_REASON_REPLACED = 3,
  // It cancels nothing that is live.
  AW_REASON_UNKNOWN_REFERENCE = 4,
  // It is a test or an exercise.
  AW_REASON_NOT_ACTUAL = 5,
  // It is not for the public.
  AW_REASON_NOT_PUBLIC = 6,
  // It is for another place.
  AW_REASON_OUTSIDE_AREA = 7,
  // It is in another language.
  AW_REASON_OTHER_LANGUAGE = 8,
  // The user turned its kind off.
  AW_REASON_OPTED_OUT = 9,
  // It holds nothing for a person.
  AW_REASON_NOTHING_TO_SHOW = 10,
  // More important warnings fill the receiver.
  AW_REASON_NO_ROOM = 11,
  // The sender cancelled it.
  AW_REASON_CANCELLED = 12,
  // The station no longer sends it.
  AW_REASON_NO_LONGER_SENT = 13,
  // Its time has not come.
  AW_REASON_NOT_YET = 14,
  // Its cell broadcast identifier is not among the channels that are enabled.
  AW_REASON_CHANNEL_NOT_ENABLED = 15,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum aw_reason aw_reason;
#else
typedef uint32_t aw_reason;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What the `tune_` fields of an event hold.
enum aw_tuning
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Nothing.
  AW_TUNING_NONE = 0,
  // The RF channel, the ensemble and the service.
  AW_TUNING_MOBILE_DTV = 1,
  // The stream and the service. Of bonded streams it is the first, and `AW_PART_JSON` has all.
  AW_TUNING_ATSC3 = 2,
  // The RF channel, and the program as the service.
  AW_TUNING_CABLE_PROGRAM = 3,
  // The major channel as the stream, and the minor as the service.
  AW_TUNING_CABLE_CHANNEL = 4,
  // The source id as the service.
  AW_TUNING_CABLE_SOURCE = 5,
  // As the stream, the Mobile DTV ensemble that is likeliest to have the alert table.
  AW_TUNING_ENSEMBLE = 6,
  // The non-real-time service that carries the files.
  AW_TUNING_NRT_SERVICE = 7,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum aw_tuning aw_tuning;
#else
typedef uint32_t aw_tuning;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What a decoder found.
enum aw_item_kind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // A message.
  AW_ITEM_MESSAGE = 1,
  // A unit for `aw_receiver_push`.
  AW_ITEM_UNIT = 2,
  // Something to know that belongs to no message, such as what was passed over.
  AW_ITEM_NOTE = 3,
  // A part of the input that could not be read.
  AW_ITEM_REFUSAL = 4,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum aw_item_kind aw_item_kind;
#else
typedef uint32_t aw_item_kind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What a warning came by.
enum aw_carrier
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The event names none.
  AW_CARRIER_NONE = 0,
  // CAP itself.
  AW_CARRIER_CAP = 1,
  // ATSC Mobile DTV.
  AW_CARRIER_MOBILE_DTV = 2,
  // ATSC 3.0.
  AW_CARRIER_ATSC3 = 3,
  // Cell broadcast.
  AW_CARRIER_CELL = 4,
  // The EAS header.
  AW_CARRIER_SAME = 5,
  // Cable.
  AW_CARRIER_SCTE18 = 6,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum aw_carrier aw_carrier;
#else
typedef uint32_t aw_carrier;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What a station is to do.
enum aw_order_kind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Put the units on the air.
  AW_ORDER_START = 1,
  // Send them once more. On cable they may have a new sequence number.
  AW_ORDER_REPEAT = 2,
  // Take them off the air. A table stops just before its next version starts.
  AW_ORDER_STOP = 3,
  // Log `aw_transmitter_findings`: the format cannot say something.
  AW_ORDER_NOTE = 4,
  // Log them: the format cannot carry an alert that was pushed earlier.
  AW_ORDER_REFUSE = 5,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum aw_order_kind aw_order_kind;
#else
typedef uint32_t aw_order_kind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What a unit is. Each function says which it takes.
enum aw_format
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // One CAP alert.
  AW_FORMAT_CAP = 1,
  // A Mobile DTV alert table section.
  AW_FORMAT_EAT_SECTION = 2,
  // A Mobile DTV alert datagram.
  AW_FORMAT_EAT_DATAGRAM = 3,
  // A Mobile DTV FIC segment.
  AW_FORMAT_FIC_SEGMENT = 4,
  // One byte: `fic_version`.
  AW_FORMAT_FIC_VERSION = 5,
  // An ATSC 3.0 table as XML.
  AW_FORMAT_AEAT = 6,
  // An ATSC 3.0 signalling datagram.
  AW_FORMAT_LLS = 7,
  // An ATSC 3.0 on-screen notification as XML.
  AW_FORMAT_OSN = 8,
  // One frame of the ATSC 3.0 video watermark.
  AW_FORMAT_WATERMARK = 9,
  // One byte: the ATSC 3.0 wake-up field, from 0 to 3.
  AW_FORMAT_WAKE_UP_FIELD = 10,
  // A cell broadcast page.
  AW_FORMAT_CBS_GSM = 11,
  // A cell broadcast message, as UMTS and Android give it.
  AW_FORMAT_CBS_UMTS = 12,
  // An LTE warning block.
  AW_FORMAT_SIB12 = 13,
  // An NR warning block.
  AW_FORMAT_SIB8 = 14,
  // An ETWS primary notification.
  AW_FORMAT_ETWS = 15,
  // CDMA bearer data.
  AW_FORMAT_CDMA = 16,
  // A line with an EAS header.
  AW_FORMAT_SAME = 17,
  // One raw burst of an EAS header, to be voted on.
  AW_FORMAT_SAME_BURST = 18,
  // A cable alert section, in band.
  AW_FORMAT_SCTE18 = 19,
  // The same, out of band.
  AW_FORMAT_SCTE18_OUT_OF_BAND = 20,
  // An EAS+ header, with the body that follows it.
  AW_FORMAT_EAS_PLUS = 21,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum aw_format aw_format;
#else
typedef uint32_t aw_format;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A part of a warning, for `aw_receiver_text`.
enum aw_warning_part
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Its headline, or else the name or code of its event.
  AW_PART_TITLE = 1,
  // What is happening. Of several texts that apply it is the gravest, and `aw_receiver_nth_text` has all.
  AW_PART_BODY = 2,
  // What to do.
  AW_PART_INSTRUCTION = 3,
  // The language of those.
  AW_PART_LANGUAGE = 4,
  // All of it, in every language, as the JSON that `alertwire receive` prints under `warning`.
  AW_PART_JSON = 5,
  // The message that it came from, as JSON.
  AW_PART_ORIGINAL_JSON = 6,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum aw_warning_part aw_warning_part;
#else
typedef uint32_t aw_warning_part;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Gathers the pages of at least four messages, and the segments of four, at once.
typedef struct aw_cell_assembler aw_cell_assembler;

// Reads raw units, hex, logs, captures, transport streams and feeds, in pieces of any size.
typedef struct aw_decoder aw_decoder;

// Gathers sections into tables, and knows repeats.
typedef struct aw_eat_assembler aw_eat_assembler;

// Watches the FIC in standby. Only a whole, sound chunk wakes it.
typedef struct aw_fic_monitor aw_fic_monitor;

// Converts alerts, numbers what it sends, and holds the result of its last conversion. It does not
// know what is on the air, so a station needs an `aw_transmitter`.
typedef struct aw_gateway aw_gateway;

// Decides which messages are presented, and holds at least 8.
typedef struct aw_handset aw_handset;

// Working memory for decompression. It carries nothing from one call to the next.
typedef struct aw_inflater aw_inflater;

// A decoded message. It lasts for the call that gives its item.
typedef struct aw_message aw_message;

// One receiver for every carrier.
typedef struct aw_receiver aw_receiver;

// Votes on bursts, and holds at least 8 alerts.
typedef struct aw_same_receiver aw_same_receiver;

// Joins the transport packets of one PID into alert sections. Those of other tables are passed over.
typedef struct aw_scte18_reassembler aw_scte18_reassembler;

// Decides which sections interrupt the viewer. It shows one alert at a time.
typedef struct aw_scte18_receiver aw_scte18_receiver;

// Follows CAP alerts, and says what to put on the air and what to take off.
typedef struct aw_transmitter aw_transmitter;

// Watches the bootstrap's wake-up field in standby.
typedef struct aw_wake_up_monitor aw_wake_up_monitor;

// Joins the fragments of video watermark messages.
typedef struct aw_watermark_assembler aw_watermark_assembler;

// A section whose CRC holds.
typedef struct aw_scte18_section {
  // Set by `AW_INIT`.
  uint32_t size;
  // The alert.
  uint16_t event_id;
  // It changes with each new section.
  uint8_t sequence_number;
  // From 0, for tests, to 15.
  uint8_t priority;
  // Such as `WXR`.
  char originator[4];
  // Such as `TOR`.
  char event_code[8];
  // When the event starts, or `AW_NO_TIME` for at once.
  int64_t effective;
  // How long it lasts, or 0.
  uint16_t duration_minutes;
  // Whether it must be shown as a test.
  bool is_test;
  // How many of `locations` are used.
  uint8_t location_count;
  // Each `PSSCCC` as a number, or `AW_NO_LOCATION`.
  uint32_t locations[64];
} aw_scte18_section;

// Why a call failed.
typedef struct aw_error {
  // Set by `AW_INIT`.
  uint32_t size;
  // What the call returned.
  aw_status status;
  // The byte of the input, or `AW_NO_OFFSET`.
  size_t offset;
  // The line in XML, from 1; otherwise 0.
  size_t line;
  // The column, likewise.
  size_t column;
  // The field as its standard names it, or the argument.
  char field[64];
  // What was wrong, for a person. With no operating system it is empty, which saves code.
  char message[192];
} aw_error;

// Your memory, for an output. With NULL and 0 it only asks for the size.
typedef struct aw_buffer {
  // The memory.
  uint8_t *data;
  // Its size.
  size_t capacity;
  // The length of what was written, without the NUL that ends a text.
  size_t len;
  // The capacity that the output takes. It is set whether or not that was there, and is 0 if unknown.
  size_t needed;
} aw_buffer;

// Where a cable receiver is, and what is being watched. Zero stands for unknown.
typedef struct aw_scte18_settings {
  // Set by `AW_INIT`.
  uint32_t size;
  // How many of `locations` are used; with 0, every place.
  uint8_t location_count;
  // Each `PSSCCC` as a number.
  uint32_t locations[31];
  // The virtual channel on screen.
  uint16_t major_channel;
  // Its second number.
  uint16_t minor_channel;
  // The out-of-band source on screen.
  uint16_t source_id;
  // The RF channel on screen.
  uint8_t rf_channel;
  // Its program.
  uint16_t program_number;
  // Whether the service is access-controlled, so that low priorities leave it alone.
  bool is_access_controlled;
  // Whether it is pay-per-view or on demand, so that medium ones do too.
  bool is_on_demand;
  // Whether to hold tests back.
  bool hides_tests;
} aw_scte18_settings;

// What a cable receiver is to do. `AW_EVENT_UPDATE` changes only `until`.
typedef struct aw_scte18_event {
  // Its size, as the library has it.
  uint32_t size;
  // Present the section that was just pushed, update, withdraw or suppress.
  aw_event_kind kind;
  // Why it is withdrawn or suppressed.
  aw_reason reason;
  // The alert.
  uint16_t event_id;
  // Whether it must be shown as a test.
  bool is_test;
  // When it leaves the screen, or `AW_NO_TIME`.
  int64_t until;
  // The out-of-band source to play beside the text, or 0.
  uint16_t audio_source_id;
  // What the next three hold.
  aw_tuning tuning;
  // The RF channel to tune to.
  uint8_t tune_rf_channel;
  // The stream.
  uint16_t tune_stream;
  // The service.
  uint16_t tune_service;
} aw_scte18_event;

// Takes an event, which lasts for the call. It must not call into the receiver, or unwind.
typedef void (*aw_scte18_event_fn)(void *context, const struct aw_scte18_event *event);

// Where cell broadcast units are heard. Zero stands for unknown.
typedef struct aw_cell_origin {
  // Set by `AW_INIT`.
  uint32_t size;
  // The service category of a CDMA broadcast, which is its class. Without it, an alert that has
  // no handling record counts as Extreme, even if it is a National alert or a test.
  uint16_t service_category;
  // The network, in any numbering that you keep to. With the next two, it tells apart messages
  // that have one serial number in different places.
  uint32_t network;
  // The location, service or tracking area.
  uint32_t area;
  // The cell's identity.
  uint64_t cell;
} aw_cell_origin;

// A message. Its text goes into a buffer.
typedef struct aw_cell_message {
  // Set by `AW_INIT`.
  uint32_t size;
  // Its class. For CDMA, the identifier that stands for it.
  uint16_t message_id;
  // Its serial number.
  uint16_t serial;
  // Its ISO 639-1 language, or nothing.
  char language[4];
  // Whether it is a National alert.
  bool is_national;
  // Whether it must be shown as a test.
  bool is_test;
  // False if some of its pages never came.
  bool is_complete;
  // From a handset: whether it is an ETWS primary notification, which has no text.
  bool is_primary;
  // Whether that asks for a pop-up.
  bool has_popup;
  // From a handset: whether to show it without the tone and vibration.
  bool is_silent;
  // From a handset: whether it updates or completes the message `replaces`.
  bool is_update;
  // That message's `number`.
  uint32_t replaces;
  // The handset's number for it.
  uint32_t number;
  // From a handset: when it first came, which is the time to show with it. Else `AW_NO_TIME`.
  int64_t received;
} aw_cell_message;

// What a handset's user has chosen. Zero gives each default.
typedef struct aw_handset_settings {
  // Set by `AW_INIT`.
  uint32_t size;
  // Whether Extreme alerts are turned off.
  bool hides_extreme;
  // Whether Severe ones are.
  bool hides_severe;
  // Whether AMBER alerts are.
  bool hides_amber;
  // Whether public safety messages are.
  bool hides_public_safety;
  // Whether state and local tests are presented.
  bool shows_tests;
  // Whether the next two are known.
  bool has_position;
  // In degrees.
  double latitude;
  // In degrees.
  double longitude;
  // Up to four language tags to present besides the main one, with commas between them, or NULL.
  const char *languages;
} aw_handset_settings;

// How a decoder reads, and what it gives. Zero gives each default.
typedef struct aw_decoder_settings {
  // Set by `AW_INIT`.
  uint32_t size;
  // Give each unit for `aw_receiver_push`, in place of messages.
  bool is_for_receiver;
  // The format as the command names it, such as `"sib12"`, or NULL to detect it.
  const char *format;
  // The reader's language tags, best first, with commas between them, or NULL for every text.
  const char *languages;
  // The present time, which gives an EAS header its year; 0 if it is not known.
  int64_t now;
} aw_decoder_settings;

// Bytes that belong to someone else: the function that gives them says whose they are.
typedef struct aw_bytes {
  // The first byte, or NULL if there is none.
  const uint8_t *data;
  // How many there are.
  size_t len;
} aw_bytes;

// One thing that a decoder found. It and all that it points to last only for the call that gives it.
typedef struct aw_item {
  // Set by the library.
  uint32_t size;
  // What it is.
  aw_item_kind kind;
  // For a person: a whole message, a note, or why a part was refused. It is empty for a unit.
  const char *text;
  // The format of a message or refusal as the command names it, or an empty text.
  const char *format;
  // A message, for the `aw_message_*` functions; otherwise NULL.
  const struct aw_message *message;
  // A unit's `aw_format`; otherwise 0.
  uint32_t unit_format;
  // Whether it is a refusal, a note of an error, or a message of which a part could not be read.
  bool is_faulty;
  // A unit's bytes.
  struct aw_bytes unit;
  // The line of a log that it is on, or of the XML that is at fault, from 1; otherwise 0.
  size_t line;
  // The packet that it is in, from 1; otherwise 0.
  uint64_t packet;
  // When it was captured, or `AW_NO_TIME`.
  int64_t time;
} aw_item;

// Takes an item, which lasts for the call. It must not call into the decoder, or unwind.
typedef void (*aw_item_fn)(void *context, const struct aw_item *item);

// The header of an EAT-MH section.
typedef struct aw_eat_section {
  // Set by `AW_INIT`.
  uint32_t size;
  // The ensemble that carries it.
  uint8_t ensemble_id;
  // The table's version.
  uint8_t version_number;
  // Its number, from 0.
  uint8_t section_number;
  // The number of the table's last section.
  uint8_t last_section_number;
  // How many messages it says that it has.
  uint8_t message_count;
  // Whether the next three name a service to tune to.
  bool has_tuning;
  // The RF channel.
  uint8_t tune_rf_channel;
  // The ensemble.
  uint8_t tune_ensemble_id;
  // The service.
  uint16_t tune_service_id;
} aw_eat_section;

// A message of a section, or a record of a datagram, which has only `id` and `payload`.
typedef struct aw_eat_message {
  // Set by `AW_INIT`.
  uint32_t size;
  // It ties a datagram's record to its message.
  uint32_t id;
  // The alert as it was sent, for `aw_eat_payload_decode`; empty unless it is inline.
  struct aw_bytes payload;
  // 1 files only, 2 inline, 3 by datagram.
  uint8_t transfer_type;
  // 0 unspecified, 1 plain, 2 DEFLATE.
  uint8_t encoding_type;
  // The service with its files, or 0.
  uint16_t nrt_service_id;
  // The UDP port of its datagram.
  uint16_t port;
  // Whether `address` has 16 bytes and not 4.
  bool is_ipv6;
  // The IP address of its datagram.
  uint8_t address[16];
} aw_eat_message;

// What a receiver in standby is to do. With neither flag set, it sleeps until its next look.
typedef struct aw_fic_action {
  // Set by `AW_INIT`.
  uint32_t size;
  // Go on receiving segments.
  bool gather;
  // Wake up. The rest name the call.
  bool wake_up;
  // The broadcast that calls.
  uint16_t transport_stream_id;
  // Whether the call has a version.
  bool has_version;
  // The version.
  uint8_t version;
} aw_fic_action;

// A call to wake up that the user has dismissed.
typedef struct aw_fic_call {
  // Set by `AW_INIT`.
  uint32_t size;
  // The broadcast that called.
  uint16_t transport_stream_id;
  // Whether the call has a version.
  bool has_version;
  // The version.
  uint8_t version;
} aw_fic_call;

// What a station adds to each alert.
typedef struct aw_gateway_settings {
  // Set by `AW_INIT`.
  uint32_t size;
  // Its call sign, of up to eight characters.
  const char *station;
  // The stream of the ATSC 3.0 service to tune to.
  uint16_t bsid;
  // The service; with 0, no message wakes a receiver.
  uint16_t service_id;
  // Whether tests go out on ATSC 3.0, marked as tests.
  bool send_tests;
} aw_gateway_settings;

// One table of a datagram.
typedef struct aw_lls_table {
  // Set by `AW_INIT`.
  uint32_t size;
  // 4 for the AEAT, and 5 for the on-screen notification.
  uint8_t table_id;
  // Which provider sends it.
  uint8_t group_id;
  // It changes when the table does.
  uint8_t version;
  // The table, for `aw_lls_table_inflate`.
  struct aw_bytes body;
  // What the signature is over; empty unless the datagram is signed and sound.
  struct aw_bytes signed_range;
  // Detached CMS. It has NOT been verified.
  struct aw_bytes unverified_signature;
} aw_lls_table;

// Where a receiver is, and what its user wants. Zero gives each default.
typedef struct aw_receiver_settings {
  // Set by `AW_INIT`.
  uint32_t size;
  // Whether to present tests and exercises. CAP and cable present public tests anyway, so always
  // heed `is_test`.
  bool shows_tests;
  // Whether to present restricted and private messages.
  bool shows_non_public;
  // Whether Extreme cell broadcasts are turned off.
  bool hides_extreme;
  // Whether Severe ones are.
  bool hides_severe;
  // Whether AMBER ones are.
  bool hides_amber;
  // Whether public safety ones are.
  bool hides_public_safety;
  // Whether the next two are known.
  bool has_position;
  // In degrees.
  double latitude;
  // In degrees.
  double longitude;
  // Its area codes with commas between them, or NULL: SAME, FIPS, SGC, or `SCHEME:CODE`.
  const char *area_codes;
  // The user's language tags, best first, with commas between them, or NULL.
  const char *languages;
} aw_receiver_settings;

// What the device is to do. A field that does not apply is 0, or `AW_NO_TIME`.
typedef struct aw_event {
  // Set by `AW_INIT`.
  uint32_t size;
  // What to do.
  aw_event_kind kind;
  // The warning. It keeps its id through updates, and across a restart.
  uint64_t id;
  // What it came by.
  aw_carrier carrier;
  // Why it is withdrawn or suppressed.
  aw_reason reason;
  // When its sender says that it ends, or `AW_NO_TIME`.
  int64_t expires;
  // Whether it must be shown as a test.
  bool is_test;
  // Whether it is a National alert.
  bool is_national;
  // Whether the user has put it away.
  bool is_dismissed;
  // False if some of its pages never came.
  bool is_complete;
  // Whether the sender asks that it be shown without a sound.
  bool is_silent;
  // Whether it is restricted or private.
  bool is_non_public;
  // What the next three hold.
  aw_tuning tuning;
  // The RF channel to tune to.
  uint8_t tune_rf_channel;
  // The stream.
  uint16_t tune_stream;
  // The service.
  uint16_t tune_service;
} aw_event;

// More about a warning.
typedef struct aw_warning_details {
  // Set by `AW_INIT`.
  uint32_t size;
  // How many different texts apply to the user. Show them all.
  uint32_t text_count;
  // When the event begins, or `AW_NO_TIME`.
  int64_t onset;
  // When the event ends, or `AW_NO_TIME`.
  int64_t event_end;
  // The Mobile DTV service that carries its files, or 0.
  uint16_t nrt_service_id;
  // Whether it says that the danger is over.
  bool is_all_clear;
} aw_warning_details;

// Which warnings to present. A National alert passes the first two. Zero gives each default.
typedef struct aw_receiver_filters {
  // Set by `AW_INIT`.
  uint32_t size;
  // The least severity, such as `"Severe"`, or NULL. A warning that has none passes.
  const char *min_severity;
  // The events not to present, by code or by name, with commas between them, or NULL.
  const char *blocked_events;
  // Further cell broadcast identifiers to present, such as `"50,919"`, or NULL. Up to 16.
  const char *channels;
  // The device's EAS+ categories, by their numbers. With none, it is in each that is public.
  const uint8_t *categories;
  // How many those are.
  size_t category_count;
  // How long a CAP alert without an expiry lasts from when it was last heard. 0 is 24 hours.
  uint32_t feed_lifetime_seconds;
  // Whether the polygon decides, where a warning has area codes too and both can be judged.
  bool polygon_decides;
} aw_receiver_filters;

// A header.
typedef struct aw_same_header {
  // Set by `AW_INIT`.
  uint32_t size;
  // Such as `WXR`.
  char originator[4];
  // Such as `TOR`.
  char event_code[4];
  // The station that sent this copy.
  char sender[16];
  // Whether it must be shown as a test.
  bool is_test;
  // How many of `locations` are used.
  uint8_t location_count;
  // Each `PSSCCC` as a number.
  uint32_t locations[64];
  // When it was released, or `AW_NO_TIME`.
  int64_t issued;
  // When it ends, or `AW_NO_TIME`.
  int64_t expires;
} aw_same_header;

// What an `aw_same_receiver` lets through.
typedef struct aw_same_settings {
  // Set by `AW_INIT`.
  uint32_t size;
  // Whether to present tests.
  bool shows_tests;
  // How many of `locations` are used; with 0, every place.
  uint8_t location_count;
  // Each `PSSCCC` as a number.
  uint32_t locations[31];
} aw_same_settings;

// What an `aw_same_receiver` is to do.
typedef struct aw_same_event {
  // Its size, as the library has it.
  uint32_t size;
  // Present, withdraw, suppress, or the end of a message.
  aw_event_kind kind;
  // Why it is withdrawn or suppressed.
  aw_reason reason;
  // The same for every relayed copy of one alert; 0 at the end of a message.
  uint64_t id;
  // When the receiver withdraws it, or `AW_NO_TIME`. It is there even if the header has no times.
  int64_t until;
  // The header; NULL at the end of a message.
  const struct aw_same_header *header;
} aw_same_event;

// Takes an event, which lasts for the call. It must not call into the receiver, or unwind.
typedef void (*aw_same_event_fn)(void *context, const struct aw_same_event *event);

// What a transmitter sends, and as which station. Past `formats`, zero gives each default.
typedef struct aw_transmitter_settings {
  // Set by `AW_INIT`.
  uint32_t size;
  // Its call sign, of up to eight characters.
  const char *station;
  // The formats to send, each as the bit `1u << format`. Cable is in band or out of it, not both.
  uint32_t formats;
  // How long an alert without an expiry stays from when it was last pushed. 0 is 24 hours.
  uint32_t lifetime_seconds;
  // The language of EAS and cable, or NULL for `en-US`.
  const char *language;
  // Whether tests go out on ATSC 3.0, marked as tests.
  bool send_tests;
  // Whether restricted and private messages go out where the carrier can mark them.
  bool send_non_public;
  // Whether your equipment repeats by itself, and wants no `AW_ORDER_REPEAT`.
  bool omit_repeats;
  // Whether Mobile DTV leaves out embedded resources.
  bool omit_embedded;
  // Whether EAS and cable air every area and block, and not only the first area of one.
  bool every_area;
  // The Mobile DTV ensemble that carries the table.
  uint8_t ensemble_id;
  // The FIC's transport stream id.
  uint16_t transport_stream_id;
  // The Mobile DTV service that carries the alerts' files.
  uint16_t nrt_service_id;
  // The Mobile DTV service that receivers are to tune to; with 0, they do not tune.
  uint16_t tune_service;
  // Its RF channel.
  uint8_t tune_rf_channel;
  // Its ensemble.
  uint8_t tune_ensemble;
  // The stream of the ATSC 3.0 service to tune to.
  uint16_t bsid;
  // The service; with 0, no message wakes a receiver.
  uint16_t service_id;
  // The most bytes in one LTE or NR block. 0 is 200.
  uint16_t block_size;
  // The major number of the cable channel with the details.
  uint16_t details_major;
  // Its minor number.
  uint16_t details_minor;
  // Out of band, the source with the details.
  uint16_t details_source_id;
} aw_transmitter_settings;

// One thing to do. A field that does not apply is 0.
typedef struct aw_order {
  // Set by `AW_INIT`.
  uint32_t size;
  // What to do.
  aw_order_kind kind;
  // The broadcast's name from its start to its stop, and across a restart.
  uint64_t id;
  // What its units are.
  aw_format format;
  // Why it stops.
  aw_reason reason;
  // How many units it has.
  uint32_t unit_count;
  // How many `AW_FORMAT_EAT_DATAGRAM`s follow those.
  uint32_t datagram_count;
  // The table version, wake-up version, serial number or sequence number in the units.
  uint16_t number;
  // A cell broadcast's message identifier, and on CDMA the service category to send it under.
  uint16_t message_id;
  // On ATSC 3.0, the wake-up field for the bootstrap while this table is on the air.
  uint8_t wake_up_field;
} aw_order;

// A whole message.
typedef struct aw_watermark_message {
  // Set by `AW_INIT`.
  uint32_t size;
  // 0x80 for an emergency message, which `aw_watermark_aea_parse` reads.
  uint8_t message_id;
  // It changes when the message does.
  uint8_t version;
  // The message.
  struct aw_bytes bytes;
} aw_watermark_message;

// An emergency message. Its strings are as they came: they should be UTF-8, do not end in a
// NUL, and may hold one.
typedef struct aw_watermark_aea {
  // Set by `AW_INIT`.
  uint32_t size;
  // 1 alert, 2 update, 3 cancel.
  uint8_t aea_type;
  // 1 public, 2 restricted, 3 private. Show only 1 to the public.
  uint8_t audience;
  // From 0, for tests, to 4.
  uint8_t priority;
  // Whether it is tied to a wake-up.
  bool wake_up;
  // When it starts.
  int64_t effective;
  // When it ends.
  int64_t expires;
  // Its identifier.
  struct aw_bytes id;
  // The station.
  struct aw_bytes issuer;
  // The message that it updates or cancels.
  struct aw_bytes ref_id;
  // The language of each title.
  struct aw_bytes title_languages[3];
  // The titles; the unused are empty.
  struct aw_bytes titles[3];
  // The language of each text.
  struct aw_bytes text_languages[4];
  // The texts; the unused are empty.
  struct aw_bytes texts[4];
} aw_watermark_aea;

// The payload of a VP1 cell.
typedef struct aw_vp1_cell {
  // Set by `AW_INIT`.
  uint32_t size;
  // The server code.
  uint32_t server;
  // The interval code.
  uint32_t interval;
  // Which way its bits are divided.
  bool is_large_domain;
  // When it flips, there is something new to look up.
  bool query;
  // How many bits were wrong.
  uint8_t corrected_bits;
} aw_vp1_cell;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The `AW_ABI_VERSION` that the library was built with. Any thread.
uint32_t aw_abi_version(void);

// The release that the library is of, such as "0.1.0". The text is static. Any thread.
const char *aw_version(void);

// Reads the section that `data` starts with, and checks its CRC.
//
// # Safety
// It keeps no pointer. Any thread.
aw_status aw_scte18_section_parse(const uint8_t *data,
                                  size_t len,
                                  struct aw_scte18_section *out,
                                  struct aw_error *error);

// Gives a section's text and its ISO 639-2 language, counting from 0; `AW_NONE` past the last.
//
// # Safety
// It keeps no pointer. Any thread.
aw_status aw_scte18_section_text(const uint8_t *data,
                                 size_t len,
                                 size_t index,
                                 struct aw_buffer *language,
                                 struct aw_buffer *out,
                                 struct aw_error *error);

// Lays out a receiver.
//
// # Safety
// `memory` stays yours, and must outlast `*out` untouched. Any thread.
aw_status aw_scte18_receiver_init(void *memory,
                                  size_t len,
                                  struct aw_scte18_receiver **out,
                                  struct aw_error *error);

// Says where the receiver is and what is being watched. Call it on each change of channel.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_scte18_receiver_configure(struct aw_scte18_receiver *receiver,
                                       const struct aw_scte18_settings *settings,
                                       struct aw_error *error);

// Takes in an `AW_FORMAT_SCTE18` or `AW_FORMAT_SCTE18_OUT_OF_BAND` section.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_scte18_receiver_push(struct aw_scte18_receiver *receiver,
                                  uint32_t format,
                                  const uint8_t *data,
                                  size_t len,
                                  int64_t now,
                                  aw_scte18_event_fn on_event,
                                  void *context,
                                  struct aw_error *error);

// Withdraws what has run out of time. Call it at each deadline.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_scte18_receiver_advance(struct aw_scte18_receiver *receiver,
                                     int64_t now,
                                     aw_scte18_event_fn on_event,
                                     void *context,
                                     struct aw_error *error);

// Sets `out` to when to call `aw_scte18_receiver_advance`, or to `AW_NO_TIME`.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_scte18_receiver_next_deadline(const struct aw_scte18_receiver *receiver,
                                           int64_t *out,
                                           struct aw_error *error);

// Starts over after a gap, or on tuning to another RF channel.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_scte18_receiver_new_signal(struct aw_scte18_receiver *receiver,
                                        struct aw_error *error);

// Lays out an assembler.
//
// # Safety
// `memory` stays yours, and must outlast `*out` untouched. Any thread.
aw_status aw_cell_assembler_init(void *memory,
                                 size_t len,
                                 struct aw_cell_assembler **out,
                                 struct aw_error *error);

// Says where the units that follow are heard.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_cell_assembler_set_origin(struct aw_cell_assembler *assembler,
                                       const struct aw_cell_origin *origin,
                                       struct aw_error *error);

// Takes in a unit: `AW_FORMAT_CBS_GSM`, `_CBS_UMTS`, `_SIB12`, `_SIB8` or `_CDMA`. Gives the message
// in each round that it is whole, and otherwise `AW_NONE`.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_cell_assembler_push(struct aw_cell_assembler *assembler,
                                 uint32_t format,
                                 const uint8_t *data,
                                 size_t len,
                                 struct aw_cell_message *out,
                                 struct aw_buffer *text,
                                 struct aw_error *error);

// Lays out a handset with the default settings.
//
// # Safety
// `memory` stays yours, and must outlast `*out` untouched. Any thread.
aw_status aw_handset_init(void *memory,
                          size_t len,
                          struct aw_handset **out,
                          struct aw_error *error);

// Sets the opt-outs, language and position. National alerts cannot be turned off.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_handset_configure(struct aw_handset *handset,
                               const struct aw_handset_settings *settings,
                               int64_t now,
                               struct aw_error *error);

// Sets up to 16 further identifiers to present, as numbers with commas between them, or NULL.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_handset_set_channels(struct aw_handset *handset,
                                  const char *channels,
                                  struct aw_error *error);

// Takes in a unit as `aw_cell_assembler_push` does, or an `AW_FORMAT_ETWS`. `AW_NONE` means that
// more units are needed. Otherwise `reason` is set to why the message is not presented, or to
// `AW_REASON_NONE`; then call `aw_handset_poll`.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_handset_push(struct aw_handset *handset,
                          struct aw_cell_assembler *assembler,
                          uint32_t format,
                          const uint8_t *data,
                          size_t len,
                          int64_t now,
                          aw_reason *reason,
                          struct aw_error *error);

// Takes in what there is of the messages that lack pages. Call it when no more have come for some
// seconds, and then call `aw_handset_poll`.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_handset_flush(struct aw_handset *handset,
                           const struct aw_cell_assembler *assembler,
                           int64_t now,
                           struct aw_error *error);

// Gives the next message to present; `AW_NONE` if there is none.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_handset_poll(struct aw_handset *handset,
                          int64_t now,
                          struct aw_cell_message *out,
                          struct aw_buffer *text,
                          struct aw_error *error);

// Reads an `AW_FORMAT_CAP`, `_AEAT` or `_OSN`. The JSON has `message` and `findings`, with the keys
// that the command prints. The binary formats have functions of their own.
//
// # Safety
// It keeps no pointer. Any thread.
aw_status aw_decode_json(uint32_t format,
                         const uint8_t *data,
                         size_t len,
                         struct aw_buffer *out,
                         struct aw_error *error);

// Checks one unit against its standard: CAP, an EAT section, an AEAT, an OSN, a UMTS message, ETWS,
// CDMA, SAME or SCTE 18. `profile` is for CAP, such as `"ipaws"`, and may be NULL. The JSON is an
// array of findings, and `error_count` is set to how many of them are errors.
//
// # Safety
// It keeps no pointer. Any thread.
aw_status aw_check(uint32_t format,
                   const uint8_t *data,
                   size_t len,
                   const char *profile,
                   struct aw_buffer *out,
                   size_t *error_count,
                   struct aw_error *error);

// Makes a decoder. `settings` may be NULL.
//
// # Safety
// `*out` is yours to free. It keeps no pointer. Any thread.
aw_status aw_decoder_new(const struct aw_decoder_settings *settings,
                         struct aw_decoder **out,
                         struct aw_error *error);

// Frees a decoder. NULL is allowed.
//
// # Safety
// It must not be in use, or be used again. Any thread.
void aw_decoder_free(struct aw_decoder *decoder);

// Reads the next bytes of a file, and gives each item that they complete. What cannot be read is an
// item too, and no failure of the call.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_decoder_push(struct aw_decoder *decoder,
                          const uint8_t *data,
                          size_t len,
                          aw_item_fn on_item,
                          void *context,
                          struct aw_error *error);

// Ends one file of several. A message that lacks parts waits for the next, which may have them.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_decoder_end_file(struct aw_decoder *decoder,
                              aw_item_fn on_item,
                              void *context,
                              struct aw_error *error);

// Ends the input, and gives what is still held. The decoder can then take another input.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_decoder_finish(struct aw_decoder *decoder,
                            aw_item_fn on_item,
                            void *context,
                            struct aw_error *error);

// Sets `out` to whether the input, up to `aw_decoder_finish`, was CAP that lists all of its alerts:
// nothing was refused or damaged, and no feed only linked to them. Unless it was, do not call
// `aw_receiver_end_feed`, since an alert that is missing may still be in force.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_decoder_is_whole_feed(const struct aw_decoder *decoder,
                                   bool *out,
                                   struct aw_error *error);

// Gives the line of JSON that the command prints: `format`, `message` and `findings`.
//
// # Safety
// It keeps no pointer. Call it while the item lasts.
aw_status aw_message_json(const struct aw_message *message,
                          struct aw_buffer *out,
                          struct aw_error *error);

// Gives its areas as a GeoJSON feature collection.
//
// # Safety
// It keeps no pointer. Call it while the item lasts.
aw_status aw_message_geojson(const struct aw_message *message,
                             struct aw_buffer *out,
                             struct aw_error *error);

// Checks it against its standard. `profile` is for CAP, such as `"ipaws"`, and may be NULL. The JSON is
// an array of findings, and `error_count` is set to how many of them are errors.
//
// # Safety
// It keeps no pointer. Call it while the item lasts.
aw_status aw_message_check(const struct aw_message *message,
                           const char *profile,
                           struct aw_buffer *out,
                           size_t *error_count,
                           struct aw_error *error);

// Reads the header of the section that `data` starts with.
//
// # Safety
// It keeps no pointer. Any thread.
aw_status aw_eat_section_parse(const uint8_t *data,
                               size_t len,
                               struct aw_eat_section *out,
                               struct aw_error *error);

// Reads a section's message, counting from 0; `AW_NONE` past the last. Those before any damage can be read.
//
// # Safety
// What it gives points into `data`, and lasts as long as that does. Any thread.
aw_status aw_eat_section_message(const uint8_t *data,
                                 size_t len,
                                 size_t index,
                                 struct aw_eat_message *out,
                                 struct aw_error *error);

// Reads an alert datagram's record, counting from 0; `AW_NONE` past the last.
//
// # Safety
// What it gives points into `data`, and lasts as long as that does. Any thread.
aw_status aw_eat_datagram_record(const uint8_t *data,
                                 size_t len,
                                 size_t index,
                                 struct aw_eat_message *out,
                                 struct aw_error *error);

// Gives the CAP bytes of a payload, with no NUL after them.
// The buffer's capacity is the cap on inflating: past it the
// status is `AW_LIMIT`, and the size needed is not known.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_eat_payload_decode(struct aw_inflater *inflater,
                                const uint8_t *data,
                                size_t len,
                                uint8_t encoding_type,
                                struct aw_buffer *out,
                                struct aw_error *error);

// Lays out an assembler. All of `memory` past `AW_EAT_ASSEMBLER_SIZE` holds sections, and must
// be enough for the largest table, at `AW_EAT_SECTION_SIZE` each.
// Lay it out again after a change of channel.
//
// # Safety
// `memory` stays yours, and must outlast `*out` untouched. Any thread.
aw_status aw_eat_assembler_init(void *memory,
                                size_t len,
                                struct aw_eat_assembler **out,
                                struct aw_error *error);

// Takes in a section. A repeat gives `AW_NONE`; show the messages of any other at once.
// `is_complete` is set to whether it was the last that its table lacked.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_eat_assembler_push(struct aw_eat_assembler *assembler,
                                const uint8_t *data,
                                size_t len,
                                bool *is_complete,
                                struct aw_error *error);

// Gives a section of an ensemble's latest whole table, counting from 0; `AW_NONE` past the last.
//
// # Safety
// The bytes are the assembler's, and last until its next push. One thread at a time for each object.
aw_status aw_eat_assembler_section(const struct aw_eat_assembler *assembler,
                                   uint8_t ensemble_id,
                                   size_t index,
                                   struct aw_bytes *out,
                                   struct aw_error *error);

// Lays out a monitor.
//
// # Safety
// `memory` stays yours, and must outlast `*out` untouched. Any thread.
aw_status aw_fic_monitor_init(void *memory,
                              size_t len,
                              struct aw_fic_monitor **out,
                              struct aw_error *error);

// Takes in `fic_version` from the demodulator. Call it at least every 30 seconds.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_fic_monitor_version(struct aw_fic_monitor *monitor,
                                 uint8_t fic_version,
                                 struct aw_fic_action *out,
                                 struct aw_error *error);

// Takes in one segment of 37 bytes. A damaged one is passed over. Each call to wake is given once.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_fic_monitor_push(struct aw_fic_monitor *monitor,
                              const uint8_t *data,
                              size_t len,
                              struct aw_fic_action *out,
                              struct aw_error *error);

// Records that the user has dismissed the present call, so that it does not wake the receiver again.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_fic_monitor_dismiss(struct aw_fic_monitor *monitor,
                                 struct aw_error *error);

// Gives the dismissed call, to keep across a reboot; `AW_NONE` if there is none. Ask after each
// dismissal and each `aw_fic_monitor_push`: once the station has moved on, the call is forgotten,
// and a copy that you still keep could hide a new one.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_fic_monitor_dismissed(const struct aw_fic_monitor *monitor,
                                   struct aw_fic_call *out,
                                   struct aw_error *error);

// Restores what `aw_fic_monitor_dismissed` gave.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_fic_monitor_set_dismissed(struct aw_fic_monitor *monitor,
                                       const struct aw_fic_call *dismissed,
                                       struct aw_error *error);

// Starts over after a gap or a change of channel. A dismissed version is kept.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_fic_monitor_new_signal(struct aw_fic_monitor *monitor, struct aw_error *error);

// Makes a gateway.
//
// # Safety
// `*out` is yours to free. It keeps no pointer. Any thread.
aw_status aw_gateway_new(const struct aw_gateway_settings *settings,
                         struct aw_gateway **out,
                         struct aw_error *error);

// Frees a gateway. NULL is allowed.
//
// # Safety
// It must not be in use, or be used again. Any thread.
void aw_gateway_free(struct aw_gateway *gateway);

// Converts one CAP alert to a `format` that carries alerts, and sets `unit_count`.
// `AW_FORMAT_EAT_SECTION` gives a table of this alert alone, and then its datagram if it needs one.
// `AW_FORMAT_LLS` is unsigned. An alert that has expired by `now` is refused.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_gateway_convert(struct aw_gateway *gateway,
                             uint32_t format,
                             const uint8_t *data,
                             size_t len,
                             int64_t now,
                             size_t *unit_count,
                             struct aw_error *error);

// Sets `out` to the version or sequence number of the next conversion to `format`. That counts the
// conversions to EAT sections, LLS, the watermark and cable; cell broadcast takes its serial
// numbers from the alerts.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_gateway_version(const struct aw_gateway *gateway,
                             uint32_t format,
                             uint8_t *out,
                             struct aw_error *error);

// Restores what `aw_gateway_version` gave. Do so after a restart, or receivers may take a new alert
// for a repeat.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_gateway_set_version(struct aw_gateway *gateway,
                                 uint32_t format,
                                 uint8_t version,
                                 struct aw_error *error);

// Gives a unit of the last conversion, counting from 0; `AW_NONE` past the last.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_gateway_unit(const struct aw_gateway *gateway,
                          size_t index,
                          struct aw_buffer *out,
                          struct aw_error *error);

// Gives what the last conversion changed or left out, as a JSON array of findings.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_gateway_findings(const struct aw_gateway *gateway,
                              struct aw_buffer *out,
                              struct aw_error *error);

// Lays out an inflater.
//
// # Safety
// `memory` stays yours, and must outlast `*out` untouched. Any thread.
aw_status aw_inflater_init(void *memory,
                           size_t len,
                           struct aw_inflater **out,
                           struct aw_error *error);

// Reads a datagram's table, counting from 0; `AW_NONE` past the last. After any other failure,
// go on to the next table.
//
// # Safety
// What it gives points into `data`, and lasts as long as that does. Any thread.
aw_status aw_lls_datagram_table(const uint8_t *data,
                                size_t len,
                                size_t index,
                                struct aw_lls_table *out,
                                struct aw_error *error);

// Gives the XML of a table's body as bytes, with no NUL after them, and
// checks its CRC. The buffer's capacity is the cap on
// inflating: past it the status is `AW_LIMIT`, and the size needed is not known.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_lls_table_inflate(struct aw_inflater *inflater,
                               const uint8_t *data,
                               size_t len,
                               struct aw_buffer *out,
                               struct aw_error *error);

// Lays out a monitor.
//
// # Safety
// `memory` stays yours, and must outlast `*out` untouched. Any thread.
aw_status aw_wake_up_monitor_init(void *memory,
                                  size_t len,
                                  struct aw_wake_up_monitor **out,
                                  struct aw_error *error);

// Takes in the field, `2 * ea_wake_up_2 + ea_wake_up_1`. `acquire` is set to whether to read the
// signalling. Call it at least every two minutes.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_wake_up_monitor_push(struct aw_wake_up_monitor *monitor,
                                  uint8_t field,
                                  bool *acquire,
                                  struct aw_error *error);

// Ignores the present value of the field until it changes.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_wake_up_monitor_dismiss(struct aw_wake_up_monitor *monitor, struct aw_error *error);

// Makes a receiver that is switched on, and presents warnings for every place.
//
// # Safety
// `*out` is yours to free. It keeps no pointer. Any thread.
aw_status aw_receiver_new(struct aw_receiver **out, struct aw_error *error);

// Makes the receiver that `aw_receiver_save` saved, in this release or an earlier one. Poll it, and
// then show its live warnings that are neither dismissed nor on screen: they get no new event.
//
// # Safety
// `*out` is yours to free. It keeps no pointer. Any thread.
aw_status aw_receiver_restore(const uint8_t *data,
                              size_t len,
                              struct aw_receiver **out,
                              struct aw_error *error);

// Frees a receiver. NULL is allowed.
//
// # Safety
// It must not be in use, or be used again. Any thread.
void aw_receiver_free(struct aw_receiver *receiver);

// Gives everything that a reboot must not lose.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_save(const struct aw_receiver *receiver,
                           struct aw_buffer *out,
                           struct aw_error *error);

// Sets the place, languages and preferences.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_configure(struct aw_receiver *receiver,
                                const struct aw_receiver_settings *settings,
                                int64_t now,
                                struct aw_error *error);

// Says where the cell broadcast units that follow are heard.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_set_cell_origin(struct aw_receiver *receiver,
                                      const struct aw_cell_origin *origin,
                                      struct aw_error *error);

// Goes into standby or out of it. Going in dismisses the wake-ups that are under way.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_set_standby(struct aw_receiver *receiver,
                                  bool is_standby,
                                  struct aw_error *error);

// Sets `out` to whether a device in standby must keep an `aw_carrier`'s tuner on.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_needs_tuner(const struct aw_receiver *receiver,
                                  uint32_t carrier,
                                  bool *out,
                                  struct aw_error *error);

// Says that an `aw_carrier`'s signal was lost or changed, and that what follows is newly acquired.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_new_signal(struct aw_receiver *receiver,
                                 uint32_t carrier,
                                 int64_t now,
                                 struct aw_error *error);

// Takes in a unit of any format but `AW_FORMAT_OSN`. Any fault in the unit gives `AW_MALFORMED`,
// and the rest of it has still counted, so poll whatever the status.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_push(struct aw_receiver *receiver,
                           uint32_t format,
                           const uint8_t *data,
                           size_t len,
                           int64_t now,
                           struct aw_error *error);

// Gives the next event. Call it until it gives `AW_NONE`: after each push, and at each deadline.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_poll(struct aw_receiver *receiver,
                           int64_t now,
                           struct aw_event *out,
                           struct aw_error *error);

// Sets `out` to when to poll next if nothing is pushed, or to `AW_NO_TIME`.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_next_deadline(const struct aw_receiver *receiver,
                                    int64_t *out,
                                    struct aw_error *error);

// Gives a live warning as an `AW_EVENT_PRESENT`, counting from 0, National alerts first; `AW_NONE`
// past the last.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_live(const struct aw_receiver *receiver,
                           size_t index,
                           struct aw_event *out,
                           struct aw_error *error);

// Gives an `aw_warning_part` of a live warning, or of the last that an event presented,
// in the user's language.
// `AW_NONE` if the carrier lacks it.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_text(const struct aw_receiver *receiver,
                           uint64_t id,
                           uint32_t part,
                           struct aw_buffer *out,
                           struct aw_error *error);

// Marks a live warning as put away by the user, or brings it back.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_set_dismissed(struct aw_receiver *receiver,
                                    uint64_t id,
                                    bool is_dismissed,
                                    struct aw_error *error);

// Gives the details of a live warning, or of the last that an event presented.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_details(const struct aw_receiver *receiver,
                              uint64_t id,
                              struct aw_warning_details *out,
                              struct aw_error *error);

// Like `aw_receiver_text`, for one of the texts that apply, counting from 0, the gravest first;
// `AW_NONE` past the last.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_nth_text(const struct aw_receiver *receiver,
                               uint64_t id,
                               size_t index,
                               uint32_t part,
                               struct aw_buffer *out,
                               struct aw_error *error);

// Sets the filters. They are saved with the receiver.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_set_filters(struct aw_receiver *receiver,
                                  const struct aw_receiver_filters *filters,
                                  int64_t now,
                                  struct aw_error *error);

// Says that the CAP alerts pushed from now until `aw_receiver_end_feed` are all that their feed has.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_start_feed(struct aw_receiver *receiver,
                                 int64_t now,
                                 struct aw_error *error);

// Ends the CAP alerts that the feed no longer lists. If one of its alerts could not be read, none
// ends. If a decoder read the feed, ask `aw_decoder_is_whole_feed` first.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_receiver_end_feed(struct aw_receiver *receiver, int64_t now, struct aw_error *error);

// Finds and reads the header in a line. `now` gives its year.
//
// # Safety
// It keeps no pointer. Any thread.
aw_status aw_same_header_parse(const uint8_t *data,
                               size_t len,
                               int64_t now,
                               struct aw_same_header *out,
                               struct aw_error *error);

// Lays out a receiver that presents alerts for every place, and no tests.
//
// # Safety
// `memory` stays yours, and must outlast `*out` untouched. Any thread.
aw_status aw_same_receiver_init(void *memory,
                                size_t len,
                                struct aw_same_receiver **out,
                                struct aw_error *error);

// Sets what is presented from now on.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_same_receiver_configure(struct aw_same_receiver *receiver,
                                     const struct aw_same_settings *settings,
                                     struct aw_error *error);

// Takes in an `AW_FORMAT_SAME` line or an `AW_FORMAT_SAME_BURST`.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_same_receiver_push(struct aw_same_receiver *receiver,
                                uint32_t format,
                                const uint8_t *data,
                                size_t len,
                                int64_t now,
                                aw_same_event_fn on_event,
                                void *context,
                                struct aw_error *error);

// Withdraws what has run out of time. Call it at each deadline.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_same_receiver_advance(struct aw_same_receiver *receiver,
                                   int64_t now,
                                   aw_same_event_fn on_event,
                                   void *context,
                                   struct aw_error *error);

// Sets `out` to when to call `aw_same_receiver_advance`, or to `AW_NO_TIME`.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_same_receiver_next_deadline(const struct aw_same_receiver *receiver,
                                         int64_t *out,
                                         struct aw_error *error);

// A few words on a status. The text is static. Any thread.
const char *aw_status_message(uint32_t status);

// Makes a transmitter with nothing on the air.
//
// # Safety
// `*out` is yours to free. It keeps no pointer. Any thread.
aw_status aw_transmitter_new(const struct aw_transmitter_settings *settings,
                             struct aw_transmitter **out,
                             struct aw_error *error);

// Makes the transmitter that `aw_transmitter_save` saved, in this release or an earlier one. Poll
// it, and then send what `aw_transmitter_on_air` gives, if your equipment has restarted too.
//
// # Safety
// `*out` is yours to free. It keeps no pointer. Any thread.
aw_status aw_transmitter_restore(const uint8_t *data,
                                 size_t len,
                                 const struct aw_transmitter_settings *settings,
                                 struct aw_transmitter **out,
                                 struct aw_error *error);

// Frees a transmitter. NULL is allowed.
//
// # Safety
// It must not be in use, or be used again. Any thread.
void aw_transmitter_free(struct aw_transmitter *transmitter);

// Gives everything that a restart must not lose, except the settings. Save after each push, and
// after each order to start or stop.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_transmitter_save(const struct aw_transmitter *transmitter,
                              struct aw_buffer *out,
                              struct aw_error *error);

// Takes in one CAP alert. `AW_REFUSED` has a stable code such as `transmit.expired` in
// `error->field`, and leaves the other alerts on the air. Poll whatever the status.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_transmitter_push(struct aw_transmitter *transmitter,
                              const uint8_t *data,
                              size_t len,
                              int64_t now,
                              struct aw_error *error);

// Says that the alerts pushed from now until `aw_transmitter_end_feed` are all that their feed has.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_transmitter_start_feed(struct aw_transmitter *transmitter, struct aw_error *error);

// Ends the alerts that the feed no longer lists. If one of its alerts could not be read, none ends.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_transmitter_end_feed(struct aw_transmitter *transmitter,
                                  int64_t now,
                                  struct aw_error *error);

// Gives the next order. Call it until it gives `AW_NONE`: after each push, and at each deadline.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_transmitter_poll(struct aw_transmitter *transmitter,
                              int64_t now,
                              struct aw_order *out,
                              struct aw_error *error);

// Gives what is on the air as an `AW_ORDER_START`, counting from 0; `AW_NONE` past the last.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_transmitter_on_air(struct aw_transmitter *transmitter,
                                size_t index,
                                struct aw_order *out,
                                struct aw_error *error);

// Sets `out` to when to poll next if nothing is pushed, or to `AW_NO_TIME`.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_transmitter_next_deadline(const struct aw_transmitter *transmitter,
                                       int64_t *out,
                                       struct aw_error *error);

// Gives a unit of the last order, counting from 0, and then its datagrams; `AW_NONE` past the last.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_transmitter_unit(const struct aw_transmitter *transmitter,
                              size_t index,
                              struct aw_buffer *out,
                              struct aw_error *error);

// Gives what goes with the last order, as a JSON object: `alert`, the identifier;
// `area_codes`, by which to choose cells; and `text`, to show and speak on EAS.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_transmitter_describe(const struct aw_transmitter *transmitter,
                                  struct aw_buffer *out,
                                  struct aw_error *error);

// Gives the findings of the last push, `AW_ORDER_NOTE` or `AW_ORDER_REFUSE`, as a JSON array.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_transmitter_findings(const struct aw_transmitter *transmitter,
                                  struct aw_buffer *out,
                                  struct aw_error *error);

// Sets up a reassembler for one PID, in `AW_SCTE18_REASSEMBLER_SIZE` bytes. Set it up again on each
// change of channel.
//
// # Safety
// `memory` stays yours, and must outlast `*out` untouched. Any thread.
aw_status aw_scte18_reassembler_init(void *memory,
                                     size_t len,
                                     uint16_t pid,
                                     struct aw_scte18_reassembler **out,
                                     struct aw_error *error);

// Takes the packet that `data` starts with, of any PID. After each, call `aw_scte18_reassembler_next`
// until it gives `AW_NONE`.
//
// # Safety
// It keeps no pointer. One thread at a time for each object.
aw_status aw_scte18_reassembler_push(struct aw_scte18_reassembler *reassembler,
                                     const uint8_t *data,
                                     size_t len,
                                     struct aw_error *error);

// Gives the next section that the last packet ended, or `AW_MALFORMED` for one that it cut off.
// The section's CRC has yet to be checked.
//
// # Safety
// `*out` points into the reassembler, and lasts until the next call on it. One thread at a time for
// each object.
aw_status aw_scte18_reassembler_next(struct aw_scte18_reassembler *reassembler,
                                     struct aw_bytes *out,
                                     struct aw_error *error);

// Lays out an assembler.
//
// # Safety
// `memory` stays yours, and must outlast `*out` untouched. Any thread.
aw_status aw_watermark_assembler_init(void *memory,
                                      size_t len,
                                      struct aw_watermark_assembler **out,
                                      struct aw_error *error);

// Takes in a frame's block, counting from 0; `AW_NONE` past the last. If the block ends no message,
// `message_id` is 0.
//
// # Safety
// The bytes point into `data` or the assembler, and last until its next push. One thread at a time for each object.
aw_status aw_watermark_assembler_push(struct aw_watermark_assembler *assembler,
                                      const uint8_t *data,
                                      size_t len,
                                      size_t index,
                                      struct aw_watermark_message *out,
                                      struct aw_error *error);

// Reads an emergency message. `tai_offset` is TAI less UTC in seconds, which has been 37 since 2017.
//
// # Safety
// What it gives points into `data`, and lasts as long as that does. Any thread.
aw_status aw_watermark_aea_parse(const uint8_t *data,
                                 size_t len,
                                 int16_t tai_offset,
                                 struct aw_watermark_aea *out,
                                 struct aw_error *error);

// Reads and corrects a cell of 20 bytes. `is_extended` is for one from video message 0x07.
//
// # Safety
// It keeps no pointer. Any thread.
aw_status aw_vp1_cell_parse(const uint8_t *data,
                            size_t len,
                            bool is_extended,
                            struct aw_vp1_cell *out,
                            struct aw_error *error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ALERTWIRE_H */
