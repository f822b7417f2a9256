use alertwire::eat_mh::{AutomaticTuning, Packer};
use alertwire::fic::{Chunk, Ensemble, Segments};
use alertwire::receiver::{Input, Receiver};
use alertwire::warning::Carrier;

use crate::air::Way;
use crate::{alert, at, events, told};

fn table(version: u8, numbers: &[usize], change: impl FnOnce(&mut Packer)) -> Vec<Vec<u8>> {
    let mut packer = Packer::new(0);
    packer.set_version_number(version);
    change(&mut packer);
    for &number in numbers {
        packer.add(alert(number, 0).as_bytes(), 0, at(version.into())).unwrap();
    }
    let packed = packer.pack().unwrap();
    [packed.sections, packed.datagrams].concat()
}

fn hear(receiver: &mut Receiver, units: &[Vec<u8>]) -> String {
    told(&Way::Eat.hear(receiver, units, at(1)))
}

#[test]
fn an_empty_table_ends_what_came_by_broadcast_alone() {
    let mut receiver = Receiver::default();
    assert_eq!(hear(&mut receiver, &table(0, &[1, 2], |_| {})), "present 1, present 2");
    receiver.feed(Input::Cap(alert(2, 0).as_bytes()), at(1));
    assert_eq!(hear(&mut receiver, &table(1, &[2], |_| {})), "");
    assert_eq!(hear(&mut receiver, &table(2, &[], |_| {})), "NoLongerSent 1");
}

#[test]
fn a_new_signal_ends_what_it_does_not_list_once_its_datagrams_are_in() {
    let mut receiver = Receiver::default();
    hear(&mut receiver, &table(0, &[1, 2], |_| {}));
    receiver.feed(Input::NewSignal(Carrier::MobileDtv), at(1));
    let units = table(0, &[2], |packer| packer.set_inline(false));
    assert_eq!(
        [hear(&mut receiver, &units[..1]), hear(&mut receiver, &units[1..])],
        ["", "NoLongerSent 1"]
    );
}

#[test]
fn a_missed_or_late_version_makes_the_next_table_end_what_it_does_not_list() {
    let mut receiver = Receiver::default();
    let tables = [table(0, &[1], |_| {}), table(2, &[2], |_| {})];
    let told = [0, 1, 0, 1].map(|index| hear(&mut receiver, &tables[index]));
    assert_eq!(told, ["present 1", "present 2, NoLongerSent 1", "present 3", "NoLongerSent 3"]);
}

#[test]
fn a_datagram_may_come_first_and_tuning_is_asked_for_once() {
    let tuned = |packer: &mut Packer| {
        packer.set_inline(false);
        packer.set_automatic_tuning(Some(AutomaticTuning {
            channel_number: 33,
            ensemble_id: 4,
            service_id: 1,
        }));
    };
    let (mut receiver, mut units) = (Receiver::default(), table(0, &[1], tuned));
    units.reverse();
    assert_eq!(hear(&mut receiver, &units), "tune, present 1");
    assert!(receiver.live().next().unwrap().warning().tuning.is_some());
    assert_eq!(hear(&mut receiver, &units), "");
    assert_eq!(hear(&mut receiver, &table(1, &[2], tuned)), "tune, present 2");
}

#[test]
fn a_dismissed_wake_up_stays_dismissed_across_a_reboot() {
    let call = |receiver: &mut Receiver, version| {
        receiver.feed(Input::FicVersion(version), at(0));
        assert!(receiver.needs_tuner(Carrier::MobileDtv));
        let ensembles = [Ensemble::builder(0, false)];
        for segment in Segments::new(
            &Chunk::builder(7).ensembles(&ensembles).wake_up_version(Some(version)),
            true,
        )
        .unwrap()
        {
            receiver.feed(Input::FicSegment(&segment), at(0));
        }
        told(&events(receiver, at(0)))
    };
    let mut receiver = Receiver::default();
    assert_eq!(call(&mut receiver, 1), "wake");
    receiver.set_standby(true);
    let mut receiver = Receiver::restore(&receiver.save().unwrap()).unwrap();
    assert_eq!([call(&mut receiver, 1), call(&mut receiver, 2)], ["", "wake"]);
}

#[test]
fn a_repeated_table_allocates_nothing() {
    let (mut receiver, units) = (Receiver::default(), table(0, &[1], |_| {}));
    hear(&mut receiver, &units);
    let now = at(2);
    let counted =
        allocation_counter::measure(|| assert_eq!(Way::Eat.hear(&mut receiver, &units, now), []));
    assert_eq!(counted.count_total, 0);
}

#[test]
fn after_a_restart_each_ensemble_speaks_only_for_itself() {
    let of_ensemble = |ensemble, number| {
        let mut packer = Packer::new(ensemble);
        packer.add(alert(number, 0).as_bytes(), 0, at(0)).unwrap();
        packer.pack().unwrap().sections
    };
    let mut receiver = Receiver::default();
    hear(&mut receiver, &[of_ensemble(0, 1), of_ensemble(1, 2)].concat());
    let mut receiver = Receiver::restore(&receiver.save().unwrap()).unwrap();
    assert_eq!(hear(&mut receiver, &of_ensemble(0, 1)), "");
    assert_eq!(hear(&mut receiver, &of_ensemble(1, 3)), "present 3, NoLongerSent 2");
}
