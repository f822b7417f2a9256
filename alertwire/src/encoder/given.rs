//! EAS headers as input.

use serde::Deserialize;

use super::json::ensure_test;
use crate::same::{
    EventCode, Header, HeaderBuf, IssueTime, Lifetime, Location, Originator, is_lone_burst, log,
};

#[derive(Deserialize)]
pub(super) struct HeaderJson {
    originator: Originator,
    event: EventCode,
    locations: Vec<Location>,
    lifetime: Lifetime,
    issue_time: IssueTime,
    sender: String,
    is_test: Option<bool>,
}

impl HeaderJson {
    pub(super) fn build(&self) -> anyhow::Result<HeaderBuf> {
        let Self { originator, event, locations, lifetime, issue_time, sender, is_test } = self;
        ensure_test(*is_test, event.is_test(), "event")?;
        Ok(Header::builder(*originator, *event, locations, *lifetime, *issue_time, sender)
            .build()?)
    }
}

pub(super) fn headers_in(text: &str) -> anyhow::Result<Vec<HeaderBuf>> {
    let mut headers = Vec::new();
    // A burst that has not been voted on may be damaged.
    for line in text
        .split(['\n', '\r'])
        .filter(|line| !is_lone_burst(line) && !log::is_comment(line.as_bytes()))
    {
        let mut rest = line.as_bytes();
        while let Some(unit) = rest
            .split_off(..log::unit_len(rest).unwrap_or(rest.len()))
            .filter(|unit| !unit.is_empty())
        {
            headers.extend(log::header_in(unit)?.map(Header::into_owned));
        }
    }
    Ok(headers)
}
