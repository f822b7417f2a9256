//! IP fragments, joined. Those that never are get counted.

use std::collections::HashMap;
use std::net::IpAddr;

use etherparse::defrag::{IpDefragPayloadVec, IpDefragPool};
use etherparse::{Ipv6ExtensionSlice, NetSlice, SlicedPacket};

use crate::Fingerprint;
use crate::aeat::lls;

/// A datagram is given up once this many fragments of others have passed.
const WINDOW: u64 = 128;

/// A datagram's destination and identifier.
type Key = (IpAddr, u32);

pub(super) struct Fragments {
    pool: IpDefragPool<u64>,
    count: u64,
    /// The datagrams under way, each with the count at its latest fragment.
    open: HashMap<Key, u64>,
    /// The last fragment, if it ended a datagram. A mirror port sends it again, and that starts no other.
    last_joined: Option<(Key, Fingerprint)>,
    lost: Lost,
}

/// How many datagrams could not be joined.
#[derive(Default)]
pub(super) struct Lost {
    pub(super) signalling: usize,
    pub(super) others: usize,
}

impl Default for Fragments {
    fn default() -> Self {
        Self {
            pool: IpDefragPool::new(),
            count: 0,
            open: HashMap::new(),
            last_joined: None,
            lost: Lost::default(),
        }
    }
}

impl Fragments {
    /// The datagram that this fragment completes.
    pub(super) fn push(&mut self, packet: &SlicedPacket<'_>) -> Option<IpDefragPayloadVec> {
        let key = key(packet.net.as_ref()?)?;
        let fingerprint = Some((key, Fingerprint::of(packet.ip_payload()?.payload)));
        if fingerprint == self.last_joined {
            return None;
        }
        self.count += 1;
        self.give_up_before(self.count.saturating_sub(WINDOW));
        self.open.insert(key, self.count);
        self.last_joined = None;
        let whole = self.pool.process_sliced_packet(packet, self.count, ()).ok()??;
        self.open.remove(&key);
        self.last_joined = fingerprint;
        Some(whole)
    }

    pub(super) fn finish(&mut self) -> Lost {
        self.give_up_before(u64::MAX);
        std::mem::take(&mut self.lost)
    }

    fn give_up_before(&mut self, count: u64) {
        self.pool.retain(|&latest| latest >= count);
        for ((destination, _), _) in self.open.extract_if(|_, latest| *latest < count) {
            let is_signalling = destination == *lls::ADDRESS.ip();
            *(if is_signalling { &mut self.lost.signalling } else { &mut self.lost.others }) += 1;
        }
    }
}

fn key(net: &NetSlice<'_>) -> Option<Key> {
    match net {
        NetSlice::Ipv4(ip) => {
            Some((ip.header().destination_addr().into(), ip.header().identification().into()))
        }
        NetSlice::Ipv6(ip) => {
            ip.extensions().clone().into_iter().find_map(|extension| match extension {
                Ipv6ExtensionSlice::Fragment(fragment) => {
                    Some((ip.header().destination_addr().into(), fragment.identification()))
                }
                _ => None,
            })
        }
        NetSlice::Arp(_) => None,
    }
}
