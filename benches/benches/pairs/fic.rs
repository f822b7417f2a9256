use std::hint::black_box;

use alertwire::fic::{Chunk, Encode, Ensemble, Service};
use alertwire_benches::targets::OURS;
use criterion::Criterion;

use crate::section::sum;
use crate::{group_of_bytes, time};

/// A station with four ensembles of three services, which is waking its receivers.
pub fn bench(criterion: &mut Criterion) {
    let services = [0x0101, 0x0102, 0x0103].map(Service::new);
    let ensembles = [1, 2, 3, 4].map(|id| Ensemble::builder(id, id == 2).services(&services));
    let chunk = Chunk::builder(0x1234).wake_up_version(Some(7)).ensembles(&ensembles);
    let bytes = chunk.encode_to_vec().expect("the ensembles fit");
    assert!(ours(&bytes).is_some());
    assert_eq!(by_hand(&bytes), ours(&bytes));
    let group = &mut group_of_bytes(criterion, "fic-chunk", bytes.len());
    time(group, OURS, || ours(black_box(&bytes)));
    time(group, "by-hand", || by_hand(black_box(&bytes)));
}

#[inline(never)]
fn ours(bytes: &[u8]) -> Option<u64> {
    let chunk = Chunk::parse(bytes).ok()?;
    let version = chunk.wake_up_version().unwrap_or(0);
    let mut total =
        sum([chunk.is_current().into(), chunk.transport_stream_id().into(), version.into()]);
    for ensemble in chunk.ensembles() {
        let ensemble = ensemble.ok()?;
        let numbers =
            [ensemble.ensemble_id(), ensemble.protocol_version(), ensemble.signaling_version()];
        let flags = [ensemble.carries_slt(), ensemble.carries_gat(), ensemble.eat_indicator_bit()];
        total += sum(numbers.map(u64::from)) + sum(flags.map(u64::from));
        for service in ensemble.services() {
            let flags = [service.is_active, service.is_hidden, service.is_protected];
            total += sum([
                service.service_id.into(),
                service.multi_ensemble.into(),
                sum(flags.map(u64::from)),
            ]);
        }
    }
    Some(total)
}

#[inline(never)]
fn by_hand(bytes: &[u8]) -> Option<u64> {
    let (&[versions @ ..0x40, lens, high, low], rest) = bytes.split_first_chunk()? else {
        return None;
    };
    let (extension, rest) = rest.split_at_checked(usize::from(versions & 7))?;
    let version = match *extension {
        [_, 0x42, version, ..] if versions >> 3 >= 2 => version,
        _ => 0,
    };
    let mut total =
        sum([(lens & 1).into(), u16::from_be_bytes([high, low]).into(), version.into()]);
    let (&count, mut rest) = rest.split_first()?;
    let service_len = 3 + usize::from(lens >> 2 & 7);
    for _ in 0..count {
        let (&[id, protocol, flags], tail) = rest.split_first_chunk()?;
        let fields = [id, protocol & 31, flags >> 7, flags >> 6 & 1, flags >> 5 & 1, flags & 31];
        total += sum(fields.map(u64::from));
        let (&count, tail) = tail.get(usize::from(lens >> 5)..)?.split_first()?;
        let services;
        (services, rest) = tail.split_at_checked(usize::from(count) * service_len)?;
        for service in services.chunks(service_len) {
            let &[high, low, flags] = service.first_chunk()?;
            let fields = [flags >> 3 & 3, flags >> 2 & 1, flags >> 1 & 1, flags & 1];
            total += u64::from(u16::from_be_bytes([high, low])) + sum(fields.map(u64::from));
        }
    }
    Some(total)
}
