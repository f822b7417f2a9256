//! The handset: ATIS-0700013's principles, the US rules, geo-fencing and the 2019 proposal.

use alertwire_cmas::etws::{Primary, Warning, WarningType};
use alertwire_cmas::handset::{CADENCE, Decision, Event, Handset, Settings, Signal};
use alertwire_cmas::proposal::{self, Hazard, Menu, Mode, Theme};
use alertwire_cmas::wac::{Area, Shape};
use alertwire_cmas::*;

use Decision::{Defer, Locate, Present, Suppress};
use Suppression::{Duplicate, NotActual, OptedOut, OtherLanguage, OutsideArea};

type Phone = Handset<4>;

fn minute(number: i64) -> Timestamp {
    Timestamp::from_second(1_930_000_000 + number * 60).unwrap()
}

fn message(id: u16, serial: u16, language: &str) -> MessageBuf {
    let text = format!("{id} {language}");
    Message::builder(MessageId(id), Serial(serial), &text)
        .language(Language::from_tag(language))
        .build(|_| {})
        .unwrap()
}

fn phone(change: impl FnOnce(&mut Settings)) -> Phone {
    let mut phone = Phone::default();
    set(&mut phone, change);
    phone
}

fn set(phone: &mut Phone, change: impl FnOnce(&mut Settings)) {
    let mut settings = phone.settings().clone();
    change(&mut settings);
    phone.set_settings(settings);
}

fn reading(tags: &[&str]) -> Phone {
    phone(|it| {
        it.additional_languages
            .iter_mut()
            .zip(tags)
            .for_each(|(slot, tag)| *slot = Language::from_tag(tag))
    })
}

fn events(phone: &mut Phone, now: Timestamp) -> Vec<String> {
    std::iter::from_fn(|| match phone.poll(now)? {
        Event::Present(alert) => Some(alert.message().text().to_string()),
        Event::Suppress(_, reason) => Some(format!("not shown: {reason}")),
        _ => unreachable!(),
    })
    .collect()
}

/// Receives a message at a minute, and presents what is due.
fn hear(phone: &mut Phone, message: &MessageBuf, at: i64) -> Decision {
    let decision = phone.receive(&message.as_message(), Cell::UNKNOWN, minute(at));
    assert_eq!(
        events(phone, minute(at)).iter().any(|it| !it.starts_with("not shown")),
        decision == Present
    );
    decision
}

#[test]
fn principle_01_the_identifier_tells_main_from_additional_and_the_scheme_names_the_language() {
    let mut phone = reading(&["es"]);
    assert_eq!(hear(&mut phone, &message(4371, 0, "fr"), 0), Present);
    assert_eq!(hear(&mut phone, &message(4384, 0, "fr"), 0), Suppress(OtherLanguage));
    assert_eq!(hear(&mut phone, &message(4384, 0, "es"), 0), Present);
    assert_eq!(hear(&mut phone, &message(4384, 0, ""), 0), Present, "when in doubt, warn");
}

#[test]
fn principle_02_spanish_is_presented_only_if_configured_and_english_always() {
    for (mut phone, spanish) in
        [(reading(&[]), Suppress(OtherLanguage)), (reading(&["es"]), Present)]
    {
        assert_eq!(
            [
                hear(&mut phone, &message(4370, 0, "en"), 0),
                hear(&mut phone, &message(4383, 0, "es"), 0)
            ],
            [Present, spanish]
        );
    }
}

#[test]
fn principle_03_an_additional_language_adds_to_the_main_one_whatever_that_is() {
    let mut phone = reading(&["es"]);
    assert_eq!(
        [
            hear(&mut phone, &message(4375, 0, "nl"), 0),
            hear(&mut phone, &message(4388, 0, "es"), 0)
        ],
        [Present; 2]
    );
}

#[test]
fn principle_04_several_additional_languages_and_english_among_them_for_roaming() {
    let mut phone = reading(&["es", "en", "ja"]);
    for (language, decision) in [("en", Present), ("ja", Present), ("de", Suppress(OtherLanguage))]
    {
        assert_eq!(hear(&mut phone, &message(4384, 0, language), 0), decision);
    }
}

#[test]
fn principle_05_an_opt_out_applies_in_every_language() {
    let mut phone = reading(&["es"]);
    set(&mut phone, |it| it.amber = false);
    assert_eq!(
        [
            hear(&mut phone, &message(4379, 0, "en"), 0),
            hear(&mut phone, &message(4392, 0, "es"), 0)
        ],
        [Suppress(OptedOut); 2]
    );
}

#[test]
fn principle_06_duplicates_are_told_within_one_language() {
    let mut phone = reading(&["es", "fr"]);
    let twins = [message(4371, 7, "en"), message(4384, 7, "es"), message(4384, 7, "fr")];
    assert_eq!(twins.each_ref().map(|it| hear(&mut phone, it, 0)), [Present; 3]);
    assert_eq!(twins.each_ref().map(|it| hear(&mut phone, it, 1)), [Suppress(Duplicate); 3]);
}

#[test]
fn principle_07_simultaneous_alerts_are_presented_alike_in_any_language() {
    let mut phone = reading(&["es"]);
    for (id, language) in [(4392, "es"), (4371, "en"), (4383, "es"), (4384, "es")] {
        phone.receive(&message(id, 0, language).as_message(), Cell::UNKNOWN, minute(0));
    }
    assert_eq!(events(&mut phone, minute(0)), ["4383 es", "4392 es", "4371 en", "4384 es"]);
}

#[test]
fn principle_08_accented_letters_may_become_the_nearest_7_bit_ones() {
    let mut changes = Vec::new();
    let builder = |text| {
        Message::builder(MessageId(4384), Serial(0), text)
            .language(Some(Language::SPANISH))
            .coding(Coding::NearestLetters)
    };
    let sent = builder("¡Evacúe el cañón, José…").build(|change| changes.push(change)).unwrap();
    assert_eq!(
        (sent.as_message().text().to_string(), sent.as_message().header().dcs),
        ("¡Evacue el cañon, José...".into(), Dcs(4))
    );
    assert_eq!(changes, [('ú', "u"), ('ó', "o"), ('…', "...")]);
    assert_eq!(
        builder("ó 地").build(|_| panic!()).unwrap().as_message().text().to_string(),
        "ó 地"
    );
}

#[test]
fn principle_09_a_longer_translation_is_presented_whole() {
    let (mut phone, text) = (reading(&["es"]), "ñ".repeat(150));
    let sent = Message::builder(MessageId(4384), Serial(0), &text)
        .language(Some(Language::SPANISH))
        .build(|_| {})
        .unwrap();
    phone.receive(&sent.as_message(), Cell::UNKNOWN, minute(0));
    assert_eq!(events(&mut phone, minute(0)), [text]);
}

#[test]
fn principle_10_device_behaviour_is_the_same_in_any_language() {
    let mut phone = reading(&["es"]);
    set(&mut phone, |settings| {
        (settings.extreme, settings.severe, settings.amber, settings.public_safety) =
            (false, false, false, false);
    });
    for &class in Class::ALL {
        for (id, language) in [(class.id(), "en"), (class.additional_language_id(), "es")] {
            assert_eq!(
                hear(&mut phone, &message(id.0, 0, language), 0) == Present,
                class == Class::National,
                "{id:?}"
            );
        }
    }
    assert!(phone.history().all(|alert| alert.signal() == Signal::Attention));
    assert_eq!(CADENCE.iter().map(|pulse| pulse.on_ms + pulse.off_ms).sum::<u16>(), 10_500);
}

#[test]
fn extreme_and_severe_have_their_own_opt_outs_and_tests_are_off() {
    let mut phone = phone(|it| it.severe = false);
    let decisions = [4372, 4373, 4398, 4380, 4355, 4096, 4423]
        .map(|id| hear(&mut phone, &message(id, 0, "en"), 0));
    let (test, nothing) = (Suppress(NotActual), Suppress(Suppression::NothingToShow));
    assert_eq!(decisions, [Present, Suppress(OptedOut), test, test, test, nothing, Present]);
}

#[test]
fn a_duplicate_is_told_by_its_scope_and_for_24_hours() {
    let cell = |network, area, cell| Cell { network, area, cell };
    for (serial, expected) in [
        (0x0000, [true, true, true]),
        (0x4000, [false, false, true]),
        (0x8000, [false, true, true]),
        (0xC000, [true; 3]),
    ] {
        let is_new_in = |other| {
            let (mut phone, message) = (Phone::default(), message(4371, serial, "en"));
            phone.receive(&message.as_message(), cell(1, 1, 1), minute(0));
            phone.receive(&message.as_message(), other, minute(0)) == Present
        };
        assert_eq!([cell(1, 1, 2), cell(1, 2, 1), cell(2, 1, 1)].map(is_new_in), expected);
    }
    let (mut phone, alert) = (Phone::default(), message(4371, 0, "en"));
    assert_eq!(
        [0, 1439, 1440].map(|at| hear(&mut phone, &alert, at)),
        [Present, Suppress(Duplicate), Present]
    );
}

#[test]
fn the_history_lasts_24_hours_or_until_deleted() {
    let (mut phone, first) = (Phone::default(), message(4371, 0x10, "en"));
    hear(&mut phone, &first, 0);
    hear(&mut phone, &message(4371, 0x20, "en"), 1);
    assert!(phone.delete(0) && !phone.delete(0));
    assert_eq!(hear(&mut phone, &first, 2), Suppress(Duplicate));
    assert_eq!(
        [1440, 1441].map(|at| (phone.poll(minute(at)).is_some(), phone.history().count())),
        [(false, 1), (false, 0)]
    );
}

#[test]
fn a_flood_is_all_presented_and_does_not_push_out_a_national_alert() {
    let (mut phone, national) = (Phone::default(), message(4370, 0, "en"));
    hear(&mut phone, &national, 0);
    (0..200)
        .for_each(|code| assert_eq!(hear(&mut phone, &message(4379, code << 4, "en"), 1), Present));
    assert_eq!(hear(&mut phone, &national, 2), Suppress(Duplicate));
    assert_eq!(phone.history().next().unwrap().number(), 0);
}

#[test]
fn a_later_edition_and_a_completed_message_replace_what_was_shown() {
    let mut phone = Phone::default();
    hear(&mut phone, &message(4371, 0x1F, "en"), 0);
    hear(&mut phone, &message(4371, 0x10, "en"), 1);
    let whole =
        Message::builder(MessageId(4375), Serial(0), &"a".repeat(100)).build(|_| {}).unwrap();
    let cut = umts::Pdu(whole.as_message()).encode_to_vec().unwrap();
    let part = umts::parse(&cut[..90]).unwrap().into_owned();
    assert_eq!(
        [&part, &part, &whole, &part].map(|it| hear(&mut phone, it, 2)),
        [Present, Suppress(Duplicate), Present, Suppress(Duplicate)]
    );
    assert_eq!(
        phone.history().map(|it| it.replaces()).collect::<Vec<_>>(),
        [None, Some(0), None, Some(2)]
    );
}

#[test]
fn an_etws_primary_never_duplicates_its_secondary() {
    let mut phone = Phone::default();
    let primary = |warning_type| Primary {
        id: MessageId(4352),
        serial: Serial(0),
        warning: Warning { warning_type, user_alert: true, popup: true },
        security: &[],
    };
    assert_eq!(
        phone.receive_primary(&primary(WarningType::TEST), Cell::UNKNOWN, minute(0)),
        Suppress(NotActual)
    );
    assert_eq!(
        phone.receive_primary(&primary(WarningType::EARTHQUAKE), Cell::UNKNOWN, minute(0)),
        Present
    );
    assert_eq!(hear(&mut phone, &message(4352, 0, ""), 0), Present);
}

fn point(longitude: f64) -> Option<Point> {
    Point::new(0.0, longitude).ok()
}

/// An alert for 10 km around a point on the equator.
fn fenced(serial: u16, longitude: f64) -> MessageBuf {
    let shapes = [Shape::Circle(Circle::new(point(longitude).unwrap(), 10.0).unwrap())];
    let mut message = message(4371, serial, "en");
    message.set_area(&Area::builder(&shapes).wait_time(Some(60)).encode_to_vec().unwrap()).unwrap();
    message
}

#[test]
fn an_alert_waits_for_a_position_and_is_presented_if_none_comes() {
    assert_eq!(hear(&mut Phone::default(), &fenced(0, 0.0), 0), Present);
    let mut phone = phone(|it| it.can_locate = true);
    assert_eq!(
        (hear(&mut phone, &fenced(0, 0.0), 0), phone.next_deadline()),
        (Locate(minute(1)), Some(minute(1)))
    );
    let mut located = phone.clone();
    assert_eq!(events(&mut phone, minute(1)), ["4371 en"]);
    located.set_position(point(5.0), minute(0));
    assert_eq!(
        (events(&mut located, minute(1)), located.history().count()),
        (vec!["not shown: for another area".to_owned()], 0)
    );
}

#[test]
fn a_trigger_or_a_repeat_checks_a_held_alert_again() {
    let mut phone = Phone::default();
    phone.set_position(point(5.0), minute(0));
    assert_eq!(
        [fenced(0x10, 0.0), fenced(0x20, 1.0)].map(|it| hear(&mut phone, &it, 0)),
        [Suppress(OutsideArea); 2]
    );
    phone.set_position(point(0.0), minute(1));
    let pairs = [0x10, 0x20].map(|serial| (MessageId(4371), Serial(serial)));
    for (shares_area, presented) in [(false, 1), (true, 2)] {
        let (mut phone, trigger) =
            (phone.clone(), Trigger::message(Serial(0), shares_area, &pairs).unwrap());
        assert_eq!(phone.receive(&trigger.as_message(), Cell::UNKNOWN, minute(2)), Present);
        assert_eq!(events(&mut phone, minute(2)).len(), presented);
    }
    assert_eq!(hear(&mut phone, &fenced(0x10, 0.0), 2), Present);
}

#[test]
fn an_unreadable_area_still_presents_the_alert() {
    let (mut phone, mut alert) = (Phone::default(), message(4371, 0, "en"));
    alert.set_area(&[0x30, 0x28, 0x00]).unwrap();
    phone.set_position(point(5.0), minute(0));
    assert_eq!(hear(&mut phone, &alert, 0), Present);
}

fn asleep() -> Phone {
    let mut phone = reading(&["es"]);
    set(&mut phone, |it| it.proposal = Some(Menu::default()));
    phone.set_quiet_time(true, minute(0));
    phone
}

macro_rules! appendix_a {
    ($($name:ident: $main:literal $additional:literal $decision:expr, $signal:ident $theme:ident $hidden:literal $english:literal;)+) => {$(
        #[test]
        fn $name() {
            let (class, mut phone) = (MessageId($main).class().unwrap(), asleep());
            assert_eq!([hear(&mut phone, &message($main, 0, "en"), 0), hear(&mut phone, &message($additional, 0, "es"), 0)], [$decision; 2]);
            assert!(phone.history().all(|alert| alert.signal() == Signal::$signal));
            let row = proposal::behavior(class);
            assert_eq!((row.signal, row.theme, row.is_hidden), (Signal::$signal, Theme::$theme, $hidden));
            assert_eq!(proposal::display_name(class, Language::ENGLISH), $english);
        }
    )+};
}

appendix_a! {
    appendix_a_4370_critical_alert: 4370 4383 Present, Attention Black false "National Emergency Alert";
    appendix_a_4371_extreme_immediate_emergency: 4371 4384 Present, Attention Purple false "Emergency Alert";
    appendix_a_4372_extreme_immediate_natural: 4372 4385 Present, Attention Purple false "Weather or Natural Hazard Alert";
    appendix_a_4373_extreme_expected_emergency: 4373 4386 Present, Attention Orange false "Emergency Alert";
    appendix_a_4374_extreme_expected_natural: 4374 4387 Present, Attention Orange false "Weather or Natural Hazard Alert";
    appendix_a_4375_severe_immediate_emergency: 4375 4388 Present, Attention Red false "Emergency Alert";
    appendix_a_4376_severe_immediate_natural: 4376 4389 Present, Attention Red false "Weather or Natural Hazard Alert";
    appendix_a_4377_severe_expected_emergency: 4377 4390 Defer, Notification Yellow false "Emergency Alert";
    appendix_a_4378_severe_expected_natural: 4378 4391 Defer, Notification Yellow false "Weather or Natural Hazard Alert";
    appendix_a_4379_missing_or_wanted_person: 4379 4392 Defer, Notification Blue false "Missing or Wanted Person Information";
    appendix_a_4380_monthly_test: 4380 4393 Suppress(NotActual), Attention Green true "Monthly Test Alert";
    appendix_a_4381_exercise: 4381 4394 Suppress(NotActual), Attention Grey true "Exercise Message";
    appendix_a_4382_operator_defined: 4382 4395 Suppress(OptedOut), Attention Grey true "Reserved Message";
    appendix_a_4396_public_safety: 4396 4397 Defer, Notification Blue false "Public Safety Information";
    appendix_a_4398_test_alert: 4398 4399 Suppress(NotActual), Attention Green false "Test Alert";
}

#[test]
fn without_the_proposal_nothing_is_deferred() {
    let mut phone = Phone::default();
    phone.set_quiet_time(true, minute(0));
    assert_eq!(hear(&mut phone, &message(4379, 0, "en"), 0), Present);
}

#[test]
fn deferred_alerts_come_when_the_user_does_unless_stale_or_superseded() {
    let mut phone = asleep();
    let (repeated, stale, superseded) =
        (message(4379, 0, "en"), message(4396, 0, "en"), message(4377, 0, "en"));
    assert_eq!([&repeated, &stale, &superseded].map(|it| hear(&mut phone, it, 0)), [Defer; 3]);
    assert_eq!(
        [hear(&mut phone, &repeated, 50), hear(&mut phone, &message(4377, 1, "en"), 50)],
        [Suppress(Duplicate), Defer]
    );
    let mut morning = phone.clone();
    phone.interact(minute(61));
    morning.set_quiet_time(false, minute(61));
    for phone in [&mut phone, &mut morning] {
        assert_eq!(events(phone, minute(61)), ["4379 en", "not shown: expired", "4377 en"]);
        assert_eq!(
            (phone.history().count(), phone.history().next().unwrap().received()),
            (4, minute(0))
        );
    }
}

#[test]
fn a_handset_that_has_been_idle_for_over_an_hour_defers() {
    let mut phone = phone(|it| it.proposal = Some(Menu::default()));
    phone.interact(minute(0));
    assert_eq!(
        [
            hear(&mut phone, &message(4379, 0x10, "en"), 60),
            hear(&mut phone, &message(4379, 0x20, "en"), 61)
        ],
        [Present, Defer]
    );
}

#[test]
fn the_menu_nests_as_section_4_1_describes() {
    let turned_off = |change: fn(&mut Menu)| {
        let mut menu = Menu::default();
        change(&mut menu);
        (4370..=4378)
            .filter(|&id| menu.mode(MessageId(id).class().unwrap()) == Mode::Off)
            .collect::<Vec<_>>()
    };
    assert_eq!(turned_off(|it| it.threats = Mode::Off), Vec::from_iter(4371..=4378));
    assert_eq!(turned_off(|it| it.severe_natural_hazards = Mode::Off), [4374, 4376, 4378]);
    assert_eq!(turned_off(|it| it.severe_emergencies = Mode::Off), [4373, 4375, 4377]);
    assert_eq!(turned_off(|it| it.expected_severe = Mode::Off), [4377, 4378]);
}

#[test]
fn a_hazard_is_natural_only_if_every_category_is() {
    let hazards =
        [&["Fire", "Met"][..], &["Fire", "Safety"], &["Health", "Infra"], &["Tides"], &[]]
            .map(|it| Hazard::of_categories(it.iter().copied()));
    assert_eq!(
        hazards,
        [
            Hazard::Natural,
            Hazard::Emergency,
            Hazard::Emergency,
            Hazard::Emergency,
            Hazard::Emergency
        ]
    );
    let class = Class::ImminentThreat(Hazard::Natural.threat(Severity::Severe, Urgency::Immediate));
    assert_eq!(
        (class.id().0, proposal::display_name(class, Language::SPANISH)),
        (4376, "Advertencia de clima o peligro natural")
    );
}
