//! A/153 Part 10 §8.1.

use alertwire_cap::Event::{Present, Suppress, Update, Withdraw};
use alertwire_cap::*;
use proptest::prelude::*;

fn minute(number: i64) -> Timestamp {
    Timestamp::from_second(1_930_000_020 + number * 60).unwrap()
}

/// A message sent at a minute, which expires at minute 100.
fn message(
    identifier: &str,
    sent: i64,
    msg_type: MsgType,
    earlier: &[&Alert<'static>],
) -> Alert<'static> {
    let info = Info::builder(
        Category::Met,
        "Fictitious storm",
        Urgency::Expected,
        Severity::Severe,
        Certainty::Likely,
    );
    let sent = minute(sent).into();
    let builder = Alert::builder(
        "a@example.org",
        identifier.to_owned(),
        sent,
        Status::Actual,
        Purpose::Alert,
        Audience::Public,
    );
    let mut alert = builder.info(info.expires(minute(100).into())).build().unwrap();
    (alert.msg_type, alert.references) =
        (msg_type, earlier.iter().map(|it| it.reference()).collect());
    alert
}

fn thread() -> [Alert<'static>; 4] {
    let first = message("a", 0, MsgType::Alert, &[]);
    let second = message("b", 1, MsgType::Update, &[&first]);
    let third = message("c", 2, MsgType::Update, &[&second]);
    let cancel = message("d", 3, MsgType::Cancel, &[&third]);
    [first, second, third, cancel]
}

fn after(messages: &[&Alert<'_>]) -> Tracker {
    let mut tracker = Tracker::default();
    messages.iter().for_each(|alert| drop(tracker.receive(alert, minute(5))));
    tracker
}

fn live(tracker: &Tracker) -> Vec<&str> {
    tracker.live().map(|live| &*live.alert().identifier).collect()
}

#[test]
fn an_alert_is_updated_and_cancelled_and_repeats_do_nothing() {
    let [a, b, c, cancel] = thread();
    let mut tracker = Tracker::default();
    let expected = [
        Present(a.key()),
        Update { key: b.key(), replaces: a.key() },
        Update { key: c.key(), replaces: b.key() },
        Withdraw(c.key(), Withdrawal::Cancelled),
    ];
    for (alert, event) in [&a, &b, &c, &cancel].into_iter().zip(expected) {
        assert_eq!(tracker.receive(alert, minute(5)), [event]);
        assert_eq!(tracker.receive(alert, minute(5)), [Suppress(Suppression::Duplicate)]);
        assert_eq!(tracker.receive(&a, minute(5)), [Suppress(Suppression::Duplicate)]);
    }
}

#[test]
fn an_update_to_an_unknown_alert_is_new_and_a_cancel_is_ignored() {
    let [a, b, c, cancel] = thread();
    let mut tracker = Tracker::default();
    assert_eq!(tracker.receive(&b, minute(5)), [Present(b.key())]);
    assert_eq!(tracker.receive(&a, minute(5)), [Suppress(Suppression::Superseded)]);
    assert_eq!(tracker.receive(&cancel, minute(5)), [Suppress(Suppression::UnknownReference)]);
    assert_eq!(
        tracker.receive(&c, minute(5)),
        [Suppress(Suppression::Superseded), Withdraw(b.key(), Withdrawal::Replaced)]
    );
}

#[test]
fn with_a_lost_link_the_old_alert_lasts_until_it_expires() {
    let [a, _, c, _] = thread();
    let mut tracker = after(&[&a, &c]);
    assert_eq!((live(&tracker), tracker.next_deadline()), (vec!["c", "a"], Some(minute(100))));
    assert_eq!(tracker.advance(minute(99)), []);
    assert_eq!(tracker.advance(minute(100)).len(), 2);
    assert_eq!(Tracker::default().receive(&a, minute(100)), [Suppress(Suppression::Expired)]);
}

#[test]
fn a_cancel_that_names_only_the_first_alert_ends_its_thread() {
    let [a, b, c, _] = thread();
    assert!(after(&[&a, &b, &c, &message("d", 3, MsgType::Cancel, &[&a])]).live().next().is_none());
}

#[test]
fn a_cancel_for_part_of_an_area_leaves_the_update_sent_with_it() {
    let [a, b, ..] = thread();
    let partial = message("d", 1, MsgType::Cancel, &[&a]);
    assert_eq!(live(&after(&[&a, &b, &partial])), ["b"]);
    assert_eq!(live(&after(&[&a, &partial, &b])), ["b"]);
}

#[test]
fn the_other_half_of_a_split_alert_stands() {
    let [a, north, ..] = thread();
    let south = message("s", 2, MsgType::Update, &[&a]);
    assert_eq!(live(&after(&[&a, &north, &south])), ["s", "b"]);
    assert_eq!(
        live(&after(&[&a, &north, &south, &message("d", 4, MsgType::Cancel, &[&a, &north])])),
        ["s"]
    );
}

#[test]
fn an_exact_reference_ends_only_its_own_message() {
    let (first, second) =
        (message("a", 0, MsgType::Alert, &[]), message("a", 1, MsgType::Alert, &[]));
    let tracker = after(&[&first, &second, &message("d", 3, MsgType::Cancel, &[&first])]);
    assert_eq!(tracker.live().map(Live::key).collect::<Vec<_>>(), [second.key()]);
}

#[test]
fn a_public_test_is_presented_and_replaces_no_real_alert() {
    let [a, mut test, ..] = thread();
    test.infos[0].event_codes.push(Pair::new("SAME", "RWT"));
    assert_eq!(live(&after(&[&a, &test])), ["a", "b"]);
}

#[test]
fn an_alert_lost_to_a_wrong_clock_or_to_lack_of_room_comes_back() {
    let (a, z) = (message("a", 0, MsgType::Alert, &[]), message("z", 0, MsgType::Alert, &[]));
    let mut settings = Settings::default();
    settings.capacity = 1;
    let mut tracker = Tracker::new(settings);
    tracker.receive(&a, minute(999));
    assert_eq!(tracker.receive(&a, minute(5)), [Present(a.key())]);
    assert_eq!(
        tracker.receive(&z, minute(5)),
        [Withdraw(a.key(), Withdrawal::NoRoom), Present(z.key())]
    );
    assert_eq!(tracker.receive(&a, minute(5)), [Suppress(Suppression::NoRoom)]);
    tracker.receive(&message("d", 3, MsgType::Cancel, &[&z]), minute(5));
    assert_eq!(tracker.receive(&a, minute(5)), [Present(a.key())]);
}

#[test]
fn a_reused_identifier_is_a_new_alert() {
    let [a, ..] = thread();
    let again = message("a", 4, MsgType::Alert, &[]);
    assert_eq!(live(&after(&[&a, &message("d", 3, MsgType::Cancel, &[&a]), &again])), ["a"]);
}

#[test]
fn without_expires_an_alert_lasts_five_minutes_from_when_it_was_last_heard() {
    let [mut a, ..] = thread();
    a.infos[0].expires = None;
    let mut tracker = after(&[&a]);
    assert_eq!(tracker.receive(&a, minute(9)), [Suppress(Suppression::Duplicate)]);
    assert_eq!(tracker.advance(minute(13)), []);
    assert_eq!(tracker.advance(minute(14)), [Withdraw(a.key(), Withdrawal::Expired)]);
    assert_eq!(tracker.receive(&a, minute(15)), [Present(a.key())]);
}

#[test]
fn a_dismissed_alert_can_be_recalled_and_its_update_shows_again() {
    let [a, b, ..] = thread();
    let mut tracker = after(&[&a]);
    assert!(tracker.dismiss(a.key()) && tracker.live().next().unwrap().is_dismissed());
    assert!(tracker.recall(a.key()) && !tracker.live().next().unwrap().is_dismissed());
    tracker.dismiss(a.key());
    tracker.receive(&b, minute(6));
    assert!(!tracker.live().next().unwrap().is_dismissed() && !tracker.recall(a.key()));
}

#[test]
fn an_alert_that_a_new_signal_lacks_ends_and_returns_unless_dismissed() {
    let (a, z) = (message("a", 0, MsgType::Alert, &[]), message("z", 0, MsgType::Alert, &[]));
    let mut tracker = after(&[&a, &z]);
    tracker.dismiss(z.key());
    assert_eq!(
        tracker.retain(minute(6), |_| false)[1],
        Withdraw(a.key(), Withdrawal::NoLongerSent)
    );
    assert_eq!(tracker.receive(&a, minute(7)), [Present(a.key())]);
    assert_eq!(tracker.receive(&z, minute(7)), [Suppress(Suppression::Duplicate)]);
}

#[test]
fn tests_and_private_messages_stay_from_the_public_and_end_nothing() {
    let [a, mut b, _, _] = thread();
    let mut cancel = message("d", 3, MsgType::Cancel, &[&a]);
    (cancel.status, b.scope) = (Status::Test, Scope::Private);
    let mut tracker = after(&[&a]);
    assert_eq!(tracker.receive(&cancel, minute(5)), [Suppress(Suppression::NotActual)]);
    assert_eq!(tracker.receive(&b, minute(5)), [Suppress(Suppression::NotPublic)]);
    let mut settings = Settings::default();
    settings.tests = true;
    tracker.set_settings(settings);
    assert_eq!(tracker.receive(&cancel, minute(5)), [Suppress(Suppression::UnknownReference)]);
    assert_eq!(live(&tracker), ["a"]);
}

#[test]
fn alerts_are_ordered_by_priority_and_a_national_one_outlasts_a_flood() {
    let graded = |identifier: &str, severity| {
        let mut alert = message(identifier, 0, MsgType::Alert, &[]);
        alert.infos[0].severity = severity;
        alert
    };
    let mut national = graded("national", Severity::Minor);
    national.infos[0].event_codes.push(Pair::new("SAME", "EAN"));
    let mut tracker = after(&[
        &graded("minor", Severity::Minor),
        &national,
        &graded("extreme", Severity::Extreme),
    ]);
    assert_eq!(live(&tracker), ["national", "extreme", "minor"]);
    for number in 0..200 {
        tracker.receive(&graded(&number.to_string(), Severity::Severe), minute(5));
    }
    assert_eq!(
        (&live(&tracker)[..3], tracker.live().len()),
        (&["national", "extreme", "199"][..], 64)
    );
    assert_eq!(
        tracker.receive(&graded("late", Severity::Minor), minute(5)),
        [Suppress(Suppression::NoRoom)]
    );
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    #[test]
    fn the_order_of_arrival_does_not_change_what_is_live(order in Just(vec![0usize, 1, 2, 3, 0, 1, 2]).prop_shuffle()) {
        let messages = thread();
        let arrived: Vec<_> = order.iter().map(|&index| &messages[index]).collect();
        prop_assert!(after(&arrived).live().next().is_none());
        let uncancelled: Vec<_> = arrived.into_iter().filter(|it| it.msg_type != MsgType::Cancel).collect();
        let tracker = after(&uncancelled);
        prop_assert_eq!(live(&tracker), ["c"]);
    }
}
