//! Sections from other encoders, against their own decoders' listings.

use alertwire_scte18::descriptor::{AudioSource, Content, DescriptorBuilder};
use alertwire_scte18::{Encode, Exception, Section, SectionBuf, Text};
use alertwire_testkit::{corpus, read, read_text, unhex};

fn number(text: &str) -> Option<u32> {
    text.strip_prefix("0x").map_or(text.parse(), |hex| u32::from_str_radix(hex, 16)).ok()
}

/// Reads a section, and sees that it encodes to the same bytes by way of JSON.
fn parse_and_rewrite(bytes: &[u8]) -> Section<'_> {
    let section = Section::parse(bytes).unwrap();
    let json = serde_json::to_string(&section.clone().into_owned()).unwrap();
    assert_eq!(
        serde_json::from_str::<SectionBuf>(&json).unwrap().encode_to_vec().unwrap(),
        section.bytes()
    );
    section
}

/// The numbers that appear once, by their names in the standard.
fn numbers(section: &Section<'_>) -> [(&'static str, u32); 8] {
    let fields = section.fields();
    [
        ("sequence_number", fields.sequence_number.into()),
        ("EAS_event_ID", fields.event_id.into()),
        ("alert_message_time_remaining", fields.time_remaining.into()),
        ("event_duration", fields.event_duration.into()),
        ("details_OOB_source_ID", fields.details_source_id.into()),
        ("details_major_channel_number", fields.details_channel.major.into()),
        ("details_minor_channel_number", fields.details_channel.minor.into()),
        ("audio_OOB_source_ID", fields.audio_source_id.into()),
    ]
}

/// Every number in the loops, in the order of TSDuck's attributes.
fn loop_numbers(section: &Section<'_>) -> Vec<u32> {
    let mut all: Vec<u32> = Vec::new();
    all.extend(
        section
            .locations()
            .flat_map(|it| [it.state().into(), it.part().into(), u32::from(it.county())]),
    );
    for exception in section.exceptions() {
        match exception {
            Exception::Channel(it) => all.extend([it.major, it.minor].map(u32::from)),
            Exception::SourceId(id) => all.push(id.into()),
        }
    }
    for descriptor in section.descriptors().map(Result::unwrap) {
        let rewritten = match descriptor.content().unwrap() {
            Content::DetailsChannel(it) => {
                all.extend([it.rf_channel.into(), u32::from(it.program_number)]);
                DescriptorBuilder::DetailsChannel(it).encode_to_vec()
            }
            Content::ExceptionChannels(programs) => {
                let programs: Vec<_> = programs.map(Result::unwrap).collect();
                all.extend(
                    programs
                        .iter()
                        .flat_map(|it| [it.rf_channel.into(), u32::from(it.program_number)]),
                );
                DescriptorBuilder::ExceptionChannels(&programs).encode_to_vec()
            }
            Content::Metadata { fragment_number, fragment } => {
                all.push(fragment_number.into());
                DescriptorBuilder::Metadata(fragment_number, fragment).encode_to_vec()
            }
            Content::AudioFiles(files) => {
                let files: Vec<_> = files.map(Result::unwrap).collect();
                for file in &files {
                    all.push(file.format.into());
                    all.extend(match file.source {
                        AudioSource::ObjectCarousel {
                            program_number,
                            carousel_id,
                            application_id,
                        } => vec![1, program_number.into(), carousel_id, application_id.into()],
                        AudioSource::DataCarousel {
                            program_number,
                            download_id,
                            module_id,
                            application_id,
                        } => vec![
                            2,
                            program_number.into(),
                            download_id,
                            module_id,
                            application_id.into(),
                        ],
                        AudioSource::Other(source, _) => vec![source.into()],
                        other => panic!("{other:?}"),
                    });
                }
                DescriptorBuilder::AudioFiles(&files).encode_to_vec()
            }
            other => panic!("{other:?}"),
        };
        assert_eq!(&rewritten.unwrap()[2..], descriptor.body());
    }
    all
}

fn texts<'a>(section: &Section<'a>) -> impl Iterator<Item = Text<'a>> {
    section.nature_of_activation().chain(section.alert_text()).map(Result::unwrap)
}

#[test]
#[ignore = "needs the corpus"]
fn sections_agree_with_tsduck() {
    let mut count = 0;
    for (binary, listing) in [
        ("compile", "decompile"),
        ("eas1.tstables", "eas1.tstables"),
        ("eas2.tstables", "eas2.tstables"),
    ] {
        let bytes = read(corpus(&format!("scte18/tsduck-test/test-050.{binary}.bin")));
        let listing = read_text(corpus(&format!("scte18/tsduck-test/test-050.{listing}.xml")));
        let (listing, mut rest) = (roxmltree::Document::parse(&listing).unwrap(), &bytes[..]);
        for table in listing.root_element().children().filter(|node| node.is_element()) {
            let section = parse_and_rewrite(rest);
            (rest, count) = (&rest[section.bytes().len()..], count + 1);
            let priority = ("alert_priority", section.fields().priority.0.into());
            for (name, value) in numbers(&section).into_iter().chain([priority]) {
                assert_eq!(table.attribute(name).map_or(Some(0), number), Some(value), "{name}");
            }
            assert_eq!(table.attribute("EAS_originator_code"), Some(section.originator()));
            assert_eq!(table.attribute("EAS_event_code"), Some(section.event_code()));
            let start =
                table.attribute("event_start_time").map(|it| format!("{it}Z").parse().unwrap());
            assert_eq!(section.fields().start(), start);

            let inner = table.descendants().skip(1).filter(|node| !node.has_tag_name("metadata"));
            let values = inner
                .clone()
                .flat_map(|node| node.attributes())
                .filter_map(|it| number(it.value()));
            assert_eq!(loop_numbers(&section), values.collect::<Vec<_>>());
            let strings = inner.filter_map(|node| {
                Some((node.attribute("language")?, node.attribute("text")?.to_owned()))
            });
            assert!(texts(&section).map(|it| (it.language(), it.to_string())).eq(strings));
        }
    }
    assert_eq!(count, 4);
}

#[test]
#[ignore = "needs the corpus"]
fn sections_agree_with_the_reference_receiver() {
    for id in 2..=7 {
        let file = String::from_utf8_lossy(&read(corpus(&format!(
            "scte18/ocap-ri/EAS_event_ID_{id}.hex"
        ))))
        .into_owned();
        let bytes = unhex(&file.lines().filter(|line| !line.starts_with('#')).collect::<String>());
        let section = parse_and_rewrite(&bytes);
        let listed = |name: &str| -> Vec<&str> {
            let pairs = file.lines().filter_map(|line| line.split_once(" = "));
            pairs
                .filter(|(key, _)| key.rsplit(' ').next().unwrap().eq_ignore_ascii_case(name))
                .map(|it| it.1)
                .collect()
        };
        let first_number = |name| listed(name)[0].split([' ', '[', ']']).find_map(number).unwrap();
        let place = section.locations().next().unwrap();
        let others = [
            ("alert_priority", section.fields().priority.0.into()),
            ("event_start_time", section.fields().event_start_time),
            ("location_code_count", section.locations().len() as u32),
            ("exception_count", section.exceptions().len() as u32),
            ("state_code", place.state().into()),
            ("county_subdivision", place.part().into()),
            ("county_code", place.county().into()),
        ];
        for (name, value) in numbers(&section).into_iter().chain(others) {
            assert_eq!(first_number(name), value, "{name} of {id}");
        }
        let quoted = |name| {
            listed(name).into_iter().map(|it| it.split('"').nth(1).unwrap()).collect::<Vec<_>>()
        };
        assert_eq!(
            [quoted("EAS_originator_code"), quoted("EAS_event_code")],
            [[section.originator()], [section.event_code()]]
        );
        assert_eq!(
            texts(&section).map(|it| it.to_string()).collect::<Vec<_>>(),
            quoted("string"),
            "{id}"
        );
    }
}
