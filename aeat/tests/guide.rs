//! The implementation guide's station and receiver, from end to end.

use alertwire_aeat::a344::Item;
use alertwire_aeat::lls::{self, Datagram, SignedRange, Table, TableId};
use alertwire_aeat::osn::{KeepScreenClear, Osn};
use alertwire_aeat::wake_up::{Action, Field};
use alertwire_aeat::{
    Aea, AeaType, Aeat, Audience, DateTime, Encode, Event, EventCode, LiveMedia, Location,
    LocationType, Receiver, Settings, Station, Text, Timestamp, Whereabouts,
};

fn at(minutes: i64) -> Timestamp {
    Timestamp::from_second(minutes * 60).unwrap()
}

fn time(minutes: i64) -> DateTime {
    DateTime::with_offset(at(minutes), 0).unwrap()
}

fn alert(id: &'static str, expires: i64) -> Aea<'static> {
    let mut aea = Aea::alert(id, "KZZZ", 3, time(expires));
    aea.texts.push(Text::new("en", format!("Fictitious {id}")));
    aea
}

fn wake_up(id: &'static str, county: &'static str) -> Aea<'static> {
    let mut aea = alert(id, 60);
    (aea.wakeup, aea.live_media) = (true, Some(LiveMedia::new(47, 3)));
    aea.header.locations.push(Location::new(LocationType::Fips, county));
    aea
}

#[derive(Default)]
struct Air {
    station: Station,
    receiver: Receiver,
    field: Field,
}

impl Air {
    fn with(change: impl FnOnce(&mut Settings)) -> Self {
        let mut settings = Settings::default();
        change(&mut settings);
        Self { receiver: Receiver::new(settings), ..Self::default() }
    }

    /// Puts a message on the air, and gives the signed datagram.
    fn issue(&mut self, aea: Aea<'_>, minutes: i64) -> Vec<u8> {
        self.station.issue(aea, at(minutes)).unwrap();
        let emission = self.station.emit(at(minutes)).unwrap().unwrap();
        self.field = self.field.next(emission.flags);
        Datagram::signed_builder(0, SignedRange(&[emission.table(0)]), b"cms")
            .encode_to_vec()
            .unwrap()
    }

    fn hear(&mut self, datagram: &[u8], minutes: i64) -> String {
        let events = self.receiver.receive_datagram(datagram, at(minutes));
        assert_eq!(events.findings, []);
        self.tell(events.value)
    }

    fn send(&mut self, aea: Aea<'_>, minutes: i64) -> String {
        let datagram = self.issue(aea, minutes);
        self.hear(&datagram, minutes)
    }

    fn table(&mut self, messages: impl IntoIterator<Item = Aea<'static>>) -> String {
        let events = self.receiver.receive(0, &Aeat::new(messages), at(0));
        self.tell(events)
    }

    fn wait(&mut self, minutes: i64) -> String {
        let events = self.receiver.advance(at(minutes));
        self.tell(events)
    }

    fn tell(&self, events: Vec<Event>) -> String {
        let id = |key| &self.receiver.get(key).unwrap().alert().id;
        let word = |event| match event {
            Event::Present(key) => format!("present {}", id(key)),
            Event::Update { key, .. } => format!("update {}", id(key)),
            Event::Wake(key) => format!("wake {}", id(key)),
            Event::Withdraw(_, reason) => format!("{reason:?}"),
            Event::Suppress(reason) => format!("not {reason:?}"),
            other => format!("{other:?}"),
        };
        events.into_iter().map(word).collect::<Vec<_>>().join(", ")
    }
}

#[test]
fn example_1_an_update_extends_the_expiry() {
    let mut air = Air::default();
    assert_eq!(air.send(alert("fire", 60), 0), "present fire");
    assert_eq!(air.send(alert("longer", 180).updating("fire"), 30), "update longer");
    assert_eq!(air.station.messages().count(), 1);
    assert_eq!([air.wait(179), air.wait(180)], ["", "Expired"]);
}

#[test]
fn example_2_an_update_calls_a_warning_off_at_a_set_time() {
    let mut air = Air::default();
    air.send(alert("fire", 180), 0);
    assert_eq!(air.send(alert("ends", 60).updating("fire"), 30), "update ends");
    assert_eq!((air.receiver.next_deadline(), air.wait(60)), (Some(at(60)), "Expired".into()));
    assert_eq!(air.station.emit(at(60)), Ok(None));
}

#[test]
fn example_3_more_information_is_presented_though_the_first_was_dismissed() {
    let mut air = Air::default();
    air.send(alert("schools", 60), 0);
    let key = air.receiver.live().next().unwrap().key();
    assert!(air.receiver.dismiss(key));
    assert_eq!(air.send(alert("more", 60).updating("schools"), 5), "update more");
    assert!(!air.receiver.live().next().unwrap().is_dismissed());
}

#[test]
fn example_4_a_false_warning_is_recalled_by_an_update_or_a_cancel() {
    let mut air = Air::default();
    let stale = air.issue(alert("leave", 60), 0);
    air.hear(&stale, 0);
    assert_eq!(air.send(alert("error", 20).updating("leave"), 5), "update error");
    assert_eq!(air.send(Aea::cancel("end", "KZZZ", "error"), 6), "Cancelled");
    assert_eq!((air.hear(&stale, 7), air.receiver.live().len()), ("not Duplicate".into(), 0));
    assert_eq!(air.station.next_deadline(), Some(at(20)));
}

#[test]
fn the_standby_sequence() {
    let mut air = Air::with(|it| it.place = Whereabouts::within(["032999"]));
    air.receiver.set_standby(true);
    assert_eq!(air.receiver.receive_wake_up(air.field), Action::Sleep);

    let elsewhere = air.issue(wake_up("far", "032001"), 0);
    assert_eq!(air.receiver.receive_wake_up(air.field), Action::Acquire);
    assert_eq!(air.hear(&elsewhere, 0), "not OutsideArea");
    assert_eq!(air.receiver.hand_over().count(), 0);
    assert_eq!(air.receiver.receive_wake_up(air.field), Action::Sleep);

    let here = air.issue(wake_up("near", "032999"), 1);
    assert_eq!((air.field.get(), air.receiver.receive_wake_up(air.field)), (2, Action::Acquire));
    assert_eq!(air.hear(&here, 1), "not OutsideArea, wake near, present near");
    assert_eq!(air.receiver.live().next().unwrap().alert().live_media, Some(LiveMedia::new(47, 3)));

    air.receiver.set_standby(true);
    air.issue(Aea::cancel("end", "KZZZ", "far"), 2);
    assert_eq!((air.field.get(), air.receiver.receive_wake_up(air.field)), (2, Action::Sleep));
    air.receiver.receive_wake_up(Field::IDLE);
    assert_eq!(air.receiver.receive_wake_up(air.field), Action::Acquire);
}

#[test]
fn the_station_paces_versions_and_mends_late_updates() {
    let mut station = Station::starting_at(255);
    station.issue(wake_up("a", "032999"), at(0)).unwrap();
    let mut emit = |minutes| {
        station
            .emit(at(minutes))
            .unwrap()
            .map(|it| (it.version, it.flags.alert, it.repeat_within.unwrap().as_secs()))
    };
    assert_eq!(
        [emit(0), emit(1), emit(2), emit(60)],
        [Some((255, true, 1)), Some((255, false, 1)), Some((255, false, 10)), None]
    );
    assert_eq!(
        station.issue(alert("b", 90).updating("a"), at(61)).unwrap()[0].code(),
        "aeat.station.new-alert"
    );
    assert_eq!(station.messages().next().unwrap().aea_type, AeaType::Alert);
    assert_eq!(station.emit(at(61)).unwrap().unwrap().version, 0);
    assert!(station.issue(alert("c", 30), at(61)).is_err());
}

#[test]
fn references_hold_in_any_order() {
    assert_eq!(Air::default().table([alert("u", 9).updating("gone")]), "present u");
    assert_eq!(
        Air::default().table([alert("a", 9), Aea::cancel("c", "KZZZ", "a")]),
        "not UnknownReference, not Superseded"
    );
    assert_eq!(
        Air::default().table([alert("a", 9), alert("u", 9).updating("a")]),
        "present u, not Superseded"
    );
    let mut air = Air::default();
    assert_eq!(air.table([alert("3", 9).updating("3")]), "present 3");
    assert_eq!(air.table([alert("3", 19).updating("3")]), "update 3");
    assert_eq!(air.table([alert("3", 19).updating("3")]), "not Duplicate");
    assert_eq!(air.table([Aea::cancel("c", "KZZZ", "3")]), "Cancelled");
}

#[test]
fn a_message_waits_until_it_takes_effect() {
    let mut later = alert("later", 60);
    later.header.effective = Some(time(10));
    let mut air = Air::default();
    assert_eq!(
        (air.table([later.clone()]), air.receiver.next_deadline()),
        ("not NotYet".into(), Some(at(10)))
    );
    assert_eq!(air.wait(10), "present later");
    let mut air = Air::default();
    air.table([later, Aea::cancel("c", "KZZZ", "later")]);
    assert_eq!(air.wait(10), "not Superseded");
}

#[test]
fn filters_hold_back_all_but_the_gravest() {
    let verdict = |priority, audience, code| {
        let mut aea = alert("a", 9);
        (aea.priority, aea.audience, aea.header.event_code) =
            (priority, audience, Some(EventCode::new("SAME", code)));
        Air::with(|it| it.blocked_events = vec!["CAE".into()]).table([aea])
    };
    assert_eq!(verdict(Some(0), Audience::Public, "RMT"), "not OptedOut");
    assert_eq!(verdict(Some(3), Audience::Public, "CAE"), "not OptedOut");
    assert_eq!(verdict(Some(4), Audience::Public, "CAE"), "present a");
    assert_eq!(verdict(None, Audience::Public, "TOR"), "present a");
    assert_eq!(verdict(Some(4), Audience::Restricted, "TOR"), "not NotPublic");
    assert_eq!(verdict(Some(4), Audience::default(), "TOR"), "not NotPublic");
}

#[test]
fn an_application_gets_filtered_messages_flagged_and_private_ones_never() {
    let (mut minor, mut private) = (alert("minor", 9), alert("private", 9));
    (minor.priority, private.audience) = (Some(0), Audience::Private);
    let mut air = Air::default();
    air.table([alert("shown", 9)]);
    air.receiver.set_subscribed(true);
    assert_eq!(
        air.table([alert("shown", 9), alert("new", 9), minor, private]),
        "not Duplicate, not OptedOut, not NotPublic, HandOver"
    );
    let table = air.receiver.hand_over().next().unwrap();
    assert_eq!(
        (&table.filtered[..], &table.presented[..], table.aeat.messages.len()),
        (&["minor".into()][..], &["shown".into()][..], 3)
    );
    let item = Item::inline(&table).unwrap();
    assert!(item.filtered == ["minor", "shown"] && !item.content.contains("private"));
}

#[test]
fn a_damaged_copy_hides_no_sound_one_and_a_repeat_costs_nothing() {
    let mut air = Air::default();
    let sound = air.issue(alert("a", 9), 0);
    let mut damaged = sound.clone();
    damaged[40] ^= 1;
    assert!(
        air.receiver.receive_datagram(&damaged, at(0)).findings[0]
            .to_string()
            .contains("AEAT: gzip")
    );
    assert_eq!(air.hear(&sound, 0), "present a");
    let counted = allocation_counter::measure(|| {
        assert_eq!(air.receiver.receive_datagram(&sound, at(1)).value, [])
    });
    assert_eq!(counted.count_total, 0);

    let body =
        lls::compress(Osn::new([KeepScreenClear::new(47)]).to_xml().unwrap().value.as_bytes());
    air.hear(
        &Datagram::builder(Table { id: TableId::OSN, group_id: 0, version: 0, body: &body })
            .encode_to_vec()
            .unwrap(),
        1,
    );
    assert_eq!(air.receiver.clear_until(47, 3, at(1)), Some(at(2)));
}

#[test]
fn cancelling_an_update_that_waits_ends_the_thread() {
    let mut later = alert("u", 60).updating("a");
    later.header.effective = Some(time(10));
    let mut air = Air::default();
    assert_eq!([air.table([alert("a", 60)]), air.table([later])], ["present a", "not NotYet"]);
    assert_eq!(
        [air.table([Aea::cancel("c", "KZZZ", "u")]), air.wait(10)],
        ["Cancelled", "not Superseded"]
    );
}

#[test]
fn stations_that_share_an_id_are_both_heard() {
    let (mut other, mut air) = (alert("a", 30), Air::default());
    other.issuer = "KYYY".into();
    assert_eq!([air.table([alert("a", 60)]), air.table([other])], ["present a", "present a"]);
    assert_eq!(air.table([Aea::cancel("c", "KZZZ", "a")]), "Cancelled");
    assert_eq!(air.receiver.live().next().unwrap().alert().issuer, "KYYY");
    assert_eq!(air.table([Aea::cancel("d", "KXXX", "a")]), "not UnknownReference");
    assert_eq!(air.table([Aea::cancel("e", "KYYY", "a")]), "Cancelled");
}

#[test]
fn a_test_is_never_taken_for_an_alert_nor_an_alert_for_a_test() {
    let coded = |code| {
        let mut aea = alert("a", 60);
        aea.header.event_code = Some(EventCode::new("SAME", code));
        aea
    };
    assert!(
        coded("RWT").to_watermark(at(0), 37).is_err()
            && coded("FFW").to_watermark(at(0), 37).is_ok()
    );
    let mut air = Air::default();
    assert_eq!([air.table([coded("RWT")]), air.table([coded("FFW")])], ["present a", "update a"]);
}

#[test]
fn a_watermark_yields_to_its_table_only_while_that_holds() {
    let mut later = alert("a", 60);
    (later.header.effective, later.texts[0].text) = (Some(time(10)), "x".repeat(300).into());
    let mut air = Air::default();
    air.table([later.clone()]);
    let mut mark = |aea: &Aea<'_>, minutes| {
        let events = air
            .receiver
            .receive_watermark(&aea.to_watermark(at(minutes), 37).unwrap().value, at(minutes));
        (air.tell(events), air.receiver.live().next().map(|it| it.alert().texts[0].text.len()))
    };
    assert_eq!(mark(&later, 1), ("not Duplicate".into(), None));
    assert_eq!(mark(&later, 10), ("present a, not Duplicate".into(), Some(300)));
    assert_eq!(mark(&alert("a", 999), 900), ("Expired, present a".into(), Some(12)));
}

#[test]
fn a_cancel_ends_only_the_message_that_it_names() {
    let mut air = Air::default();
    air.table([alert("first", 60)]);
    air.table([alert("second", 60).updating("first")]);
    air.table([Aea::cancel("end", "KZZZ", "first")]);
    assert_eq!(air.receiver.live().len(), 1);
}

#[test]
fn a_station_makes_a_later_cancel_of_a_thread_name_its_last_update() {
    for (minutes, left) in [(10, 1), (11, 0)] {
        let mut air = Air::default();
        air.send(alert("first", 60), 0);
        air.send(alert("second", 60).updating("first"), 10);
        air.send(Aea::cancel("end", "KZZZ", "first"), minutes);
        assert_eq!(air.receiver.live().len(), left);
    }
}

#[test]
fn a_station_sends_a_message_until_its_update_takes_effect() {
    let (mut air, mut update) = (Air::default(), alert("later", 90).updating("now"));
    update.header.effective = Some(time(30));
    air.issue(alert("now", 60), 0);
    let datagram = air.issue(update, 1);
    assert_eq!(air.hear(&datagram, 2), "not NotYet, present now");
    assert_eq!(air.wait(30), "update later");
    air.station.emit(at(30)).unwrap();
    assert_eq!(Vec::from_iter(air.station.messages().map(|it| &it.id)), ["later"]);
}

#[test]
fn a_wake_up_for_others_is_dismissed_unless_stations_share_the_channel() {
    for (other_groups, action) in [(0, Action::Sleep), (1, Action::Acquire)] {
        let mut air = Air::with(|it| it.place.codes = vec!["099003".into()]);
        air.receiver.set_standby(true);
        let mut datagram = air.issue(wake_up("elsewhere", "099001"), 0);
        datagram[2] = other_groups;
        air.receiver.receive_wake_up(air.field);
        assert_eq!(air.hear(&datagram, 0), "not OutsideArea");
        assert_eq!(air.receiver.wake_up_action(), action);
    }
}

#[test]
fn a_station_leaves_the_other_branch_of_a_cancelled_thread() {
    for named in [["north", "first"], ["first", "north"]] {
        let mut air = Air::default();
        air.send(alert("first", 60), 0);
        air.send(alert("north", 60).updating("first"), 5);
        air.send(alert("south", 60).updating("first"), 5);
        for (id, named) in ["a", "b"].into_iter().zip(named) {
            air.send(Aea::cancel(id, "KZZZ", named), 20);
        }
        assert_eq!(Vec::from_iter(air.receiver.live().map(|it| &it.alert().id)), ["south"]);
    }
}

#[test]
fn a_replayed_feed_brings_nothing_back_and_wakes_no_one() {
    let (mut station, mut update) =
        (Station::default(), wake_up("second", "099001").updating("first"));
    update.header.effective = Some(time(30));
    station.issue(alert("first", 50), at(0)).unwrap();
    station.issue(update.clone(), at(1)).unwrap();
    let before = [1, 30].map(|minutes| station.emit(at(minutes)).unwrap().unwrap().version);
    station.issue(update, at(31)).unwrap();
    let emission = station.emit(at(31)).unwrap().unwrap();
    assert_eq!((emission.version, emission.flags.alert), (before[1], false));
    station.issue(Aea::cancel("end", "KZZZ", "first"), at(40)).unwrap();
    assert!(station.issue(alert("first", 50), at(41)).is_err());
}

#[test]
fn a_cancel_that_came_with_an_update_does_not_stop_a_later_one() {
    let mut air = Air::default();
    air.send(alert("first", 60), 0);
    air.send(alert("second", 60).updating("first"), 5);
    air.send(Aea::cancel("part", "KZZZ", "first"), 5);
    assert_eq!(air.receiver.live().len(), 1);
    air.send(Aea::cancel("end", "KZZZ", "first"), 20);
    assert_eq!(air.receiver.live().len(), 0);
}
