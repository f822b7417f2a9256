use alertwire::Timestamp;
use alertwire::cap::{Alert, Document, MsgType};
use alertwire::transmitter::BatchOptions;

use super::aw_gateway;
use crate::aw_format::{self, *};
use crate::aw_status;
use crate::boundary::Outcome;
use crate::status::Fault;

type Units = Vec<Vec<u8>>;

impl aw_gateway {
    pub(super) fn convert(
        &mut self,
        format: aw_format,
        document: &Document<'_>,
        now: Timestamp,
    ) -> Outcome<Units> {
        let (units, versions_used) = match format {
            AW_FORMAT_CAP => (vec![self.rewrite(document.alert(), now)?], 1),
            // One alert cannot tell whether the wake-up version is to change.
            AW_FORMAT_FIC_SEGMENT => return Err(aw_format::UNSUITED),
            _ => self.carry(format, document, now)?,
        };
        self.counts.insert(format as u32, self.version(format).wrapping_add(versions_used));
        Ok(units)
    }

    pub(super) fn version(&self, format: aw_format) -> u8 {
        self.counts.get(&(format as u32)).copied().unwrap_or(0)
    }

    fn rewrite(&mut self, alert: &Alert<'_>, now: Timestamp) -> Outcome<Vec<u8>> {
        if alert.has_expired(now) && alert.msg_type != MsgType::Cancel {
            return Err(refused("it has expired"));
        }
        let xml = alert.to_xml().map_err(refused)?;
        self.findings = xml.findings;
        Ok(xml.value.into_bytes())
    }

    /// The units, and how many versions they have used.
    fn carry(
        &mut self,
        format: aw_format,
        document: &Document<'_>,
        now: Timestamp,
    ) -> Outcome<(Units, u8)> {
        let (mut settings, mut options) =
            (self.transmitter.settings().clone(), BatchOptions::default());
        (settings.cable.band, options.version) = (format.band(), Some(self.version(format)));
        self.transmitter.set_settings(settings);
        let mut batch = self.transmitter.batch(format.output()?, options);
        let findings = batch.add(document, now).map_err(refused)?;
        let broadcasts = batch.finish(now).map_err(refused)?;
        self.findings = [findings, broadcasts.findings].concat();
        let numbers_each = format == AW_FORMAT_WATERMARK || format.band().is_some();
        let versions_used = if numbers_each { broadcasts.value.len() as u8 } else { 1 };
        let units = broadcasts.value.into_iter().flat_map(|it| [it.units, it.datagrams]).flatten();
        Ok((units.collect(), versions_used))
    }
}

fn refused(cause: impl ToString) -> Fault {
    Fault::described(aw_status::AW_REFUSED, cause)
}
