//! Pages, messages, blocks and notifications are read, assembled and given to a handset.
#![no_main]

use alertwire::cmas::handset::{Event, Handset};
use alertwire::cmas::sib::Kind;
use alertwire::cmas::{Cell, Encode, Message, Point, Timestamp, etws, gsm, proposal, sib, umts};

fn take(message: &Message<'_>, handset: &mut Handset<3>, now: Timestamp) {
    message.check(alertwire_fuzz::show);
    handset.receive(message, Cell::UNKNOWN, now);
    if let Ok(pdu) = umts::Pdu(*message).encode_to_vec() {
        assert_eq!(umts::parse(&pdu).unwrap().text().to_string(), message.text().to_string());
    }
    gsm::pages(message)
        .for_each(|page| assert_eq!(gsm::Page::parse(&page).unwrap().header(), message.header()));
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (mut pages, mut blocks, mut handset) =
        (gsm::Assembler::<2>::new(), sib::Assembler::<2>::new(), Handset::default());
    let mut settings = handset.settings().clone();
    settings.can_locate = true;
    settings.proposal = input.len().is_multiple_of(2).then(proposal::Menu::default);
    handset.set_settings(settings);
    let mut now = Timestamp::UNIX_EPOCH;
    for unit in alertwire_fuzz::units(input) {
        match *unit {
            [minutes] => now += alertwire::SignedDuration::from_mins(i64::from(minutes) * 8),
            [lat, lon] => handset.set_position(Point::new(lat.into(), -f64::from(lon)).ok(), now),
            [quiet, _, _] => handset.set_quiet_time(quiet > 127, now),
            _ => {}
        }
        if let Ok(Some(message)) = gsm::Page::parse(unit)
            .and_then(|it| pages.push(&it, Cell::UNKNOWN))
            .map(|it| it.complete())
        {
            take(&message, &mut handset, now);
        }
        for block in
            [Kind::Sib12, Kind::Sib8].into_iter().flat_map(|kind| sib::Segment::parse(kind, unit))
        {
            let written = block.encode_to_vec().unwrap();
            let again = sib::Segment::parse(block.kind, &written).unwrap();
            assert!(again.data.eq(block.data) && again.area.eq(block.area));
            if let Ok(Some(message)) = blocks.push(&block, Cell::UNKNOWN).map(|it| it.complete()) {
                take(&message, &mut handset, now);
            }
        }
        umts::parse(unit).iter().for_each(|message| take(message, &mut handset, now));
        etws::Primary::parse(unit)
            .iter()
            .for_each(|it| alertwire_fuzz::show(handset.receive_primary(it, Cell::UNKNOWN, now)));
        while let Some(event) = handset.poll(now) {
            assert!(
                !matches!(event, Event::Present(alert) if alert.message().header().id.is_test())
            );
        }
    }
    pages
        .incomplete()
        .chain(blocks.incomplete())
        .for_each(|message| take(&message, &mut handset, now));
});
