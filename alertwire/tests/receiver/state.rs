use alertwire::geo::Whereabouts;
use alertwire::receiver::{Input, Receiver, Settings, StateError, WarningId};
use alertwire::warning::Warning;

use crate::air::{Air, Way};
use crate::{alert, at, events, following, told};

/// Saved by each version, from [`busy`]. Every later release must open them.
const VERSION_1: &[u8] = include_bytes!("state-1.txt");
const VERSION_2: &[u8] = include_bytes!("state-2.txt");

fn units(way: Way) -> Vec<Vec<u8>> {
    Air::new(way).send(&alert(way as usize, 0), at(0))
}

/// One warning by each way, the first dismissed, and an ETWS warning that has not been polled.
fn busy() -> Receiver {
    let mut settings = Settings::default();
    (settings.place, settings.languages) = (Whereabouts::within(["032999"]), vec!["es".into()]);
    let mut receiver = Receiver::new(settings);
    for way in Way::ALL {
        way.hear(&mut receiver, &units(way), at(1));
    }
    assert!(receiver.dismiss(WarningId(1)));
    receiver.feed(Input::EtwsPrimary(&[0x70, 0x00, 0x11, 0x00, 0x01, 0x80]), at(1));
    receiver
}

fn shown(receiver: &Receiver) -> Vec<(WarningId, &Warning)> {
    receiver.live().map(|live| (live.id(), &**live.warning())).collect()
}

#[test]
fn a_reboot_neither_repeats_nor_loses_a_warning() {
    let before = busy();
    for saved in [
        before.save().unwrap(),
        VERSION_1.to_vec(),
        VERSION_2.to_vec(),
        String::from_utf8_lossy(VERSION_1).replace('\n', "\r\n").into(),
    ] {
        let mut receiver = Receiver::restore(&saved).unwrap();
        assert_eq!(shown(&receiver), shown(&before));
        assert_eq!(receiver.settings(), before.settings());
        assert_eq!(
            receiver.live().map(|it| it.is_dismissed()).collect::<Vec<_>>(),
            [[false; 11].as_slice(), &[true]].concat()
        );
        assert_eq!(told(&events(&mut receiver, at(2))), "present 12");
        for way in Way::ALL {
            assert_eq!(told(&way.hear(&mut receiver, &units(way), at(2))), "", "{way:?}");
        }
        receiver
            .feed(Input::Cap(following(&alert(0, 0), "Update", &alert(99, 2)).as_bytes()), at(2));
        assert_eq!(told(&events(&mut receiver, at(2))), "update 1");
        assert_eq!(events(&mut receiver, at(2000)).len(), 12);
    }
}

#[test]
fn a_damaged_or_newer_state_is_refused() {
    let text = String::from_utf8_lossy(VERSION_1);
    let refusal = |text: &str| Receiver::restore(text.as_bytes()).unwrap_err();
    assert_eq!(refusal(&text.replacen(" 1 ", " 3 ", 1)), StateError::Newer(3));
    assert_eq!([refusal(""), refusal("{}")], [StateError::NotState, StateError::NotState]);
    for damaged in [&text[..text.len() / 2], &text[..17], &text.replacen("true", "false", 1)] {
        assert!(matches!(refusal(damaged), StateError::Damaged(_)));
    }
}
