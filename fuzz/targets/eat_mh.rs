//! Sections and datagrams are read, assembled, matched and inflated; sound ones are written back.
#![no_main]

use alertwire::eat_mh::{
    Assembler, Datagram, Encode, Inflater, Matcher, Message, Section, Sections,
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (mut assembler, mut matcher) = (Assembler::new([0; 1500]), Matcher::new([0; 200]));
    let (mut inflater, mut out) = (Inflater::new(), [0; 4096]);
    for unit in alertwire_fuzz::units(input) {
        for record in Datagram::new(unit).records().flatten() {
            if let Ok(Some(matched)) = matcher.push_record(&record) {
                assert_eq!(matched.payload.bytes(), record.bytes);
            }
        }
        for section in Sections::new(unit).flatten() {
            section.check(alertwire_fuzz::show);
            if let Ok(Some(table)) = assembler.push(&section).map(|progress| progress.complete()) {
                assert!(
                    table
                        .sections()
                        .map(|it| it.section_number())
                        .eq(0..=section.last_section_number())
                );
                matcher.retain(|id| table.messages().any(|message| message.id() == id));
            }
            for message in section.messages().flatten() {
                if let Some(payload) =
                    message.payload().or(matcher.push_entry(&message).map(|it| it.payload))
                {
                    let _ = payload.decode(&mut inflater, &mut out);
                }
            }
            let messages: Vec<_> = section.messages().flatten().map(Message::to_builder).collect();
            if let Ok(bytes) = Section::builder(0, 0).messages(&messages).encode_to_vec() {
                assert!(
                    Section::parse(&bytes)
                        .unwrap()
                        .messages()
                        .map(|it| it.unwrap().to_builder())
                        .eq(messages)
                );
            }
        }
    }
});
