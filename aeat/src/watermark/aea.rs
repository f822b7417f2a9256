use alertwire_base::{
    Encode, Error, Finding, LendBytes, Level, SliceReader, Timestamp, Writer, code_point,
};

use super::Url;

code_point! {
    /// `AEA_type`.
    TypeCode(u8) {
        /// A new message.
        ALERT = 1,
        /// It takes the place of another.
        UPDATE = 2,
        /// It ends another.
        CANCEL = 3,
    }
}

code_point! {
    /// `audience`.
    AudienceCode(u8) {
        /// Everyone.
        PUBLIC = 1,
        /// Those with a need to know.
        RESTRICTED = 2,
        /// Named addresses.
        PRIVATE = 3,
    }
}

/// A text and its language. Both should be UTF-8, and are handed over as they came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text<'a> {
    /// A language tag of 1 to 16 bytes.
    pub lang: &'a [u8],
    /// The text.
    pub text: &'a [u8],
}

/// `AEA_message()`, as in A/336:2022-03. It has no area: a receiver takes itself to be inside.
///
/// It is built from the standard's table alone; no real message was found to check it against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AeaMessage<'a> {
    /// 1 to 32 bytes.
    pub id: &'a [u8],
    /// What it does.
    pub aea_type: TypeCode,
    /// From 0 to 4.
    pub priority: u8,
    /// 1 to 32 bytes.
    pub issuer: &'a [u8],
    /// Who may see it.
    pub audience: AudienceCode,
    /// Whether it is tied to a wake-up.
    pub wakeup: bool,
    /// When it starts, in TAI seconds; see [`time`](Self::time).
    pub effective: u32,
    /// When it ends, likewise.
    pub expires: u32,
    /// Where the whole AEAT is.
    pub aeat_url: Option<Url<'a>>,
    /// The message that it updates or cancels.
    pub ref_id: Option<&'a [u8]>,
    /// Titles of up to 64 bytes. At most two are written.
    pub event_descs: [Option<Text<'a>>; 3],
    /// Texts of up to 256 bytes. One to three are written.
    pub texts: [Option<Text<'a>>; 4],
}

impl<'a> AeaMessage<'a> {
    /// TAI less UTC since 2017. `SystemTime@currentUtcOffset` has the present value.
    pub const TAI_OFFSET: i16 = 37;

    /// A public alert with one text, in force between two times in TAI seconds.
    pub const fn alert(
        id: &'a [u8],
        issuer: &'a [u8],
        priority: u8,
        effective: u32,
        expires: u32,
        text: Text<'a>,
    ) -> Self {
        Self {
            id,
            aea_type: TypeCode::ALERT,
            priority,
            issuer,
            audience: AudienceCode::PUBLIC,
            wakeup: false,
            effective,
            expires,
            aeat_url: None,
            ref_id: None,
            event_descs: [None; 3],
            texts: [Some(text), None, None, None],
        }
    }

    /// The instant that TAI seconds stand for.
    pub fn time(tai_seconds: u32, tai_offset: i16) -> Timestamp {
        Timestamp::from_second(i64::from(tai_seconds) - i64::from(tai_offset))
            .unwrap_or(Timestamp::MAX)
    }

    /// The TAI seconds of an instant, if they fit.
    pub fn tai_seconds(time: Timestamp, tai_offset: i16) -> Option<u32> {
        (time.as_second() + i64::from(tai_offset)).try_into().ok()
    }

    /// Reads a message. If it breaks off after its first text, the texts so far are kept.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::read(SliceReader::new(bytes))
    }

    pub(super) fn read(mut reader: impl LendBytes<'a>) -> Result<Self, Error> {
        let id_len = reader.bits("AEA_id_length_minus1", 5)? as usize + 1;
        let aea_type = TypeCode(reader.bits("AEA_type", 3)? as u8);
        let priority = reader.bits("priority", 3)? as u8;
        let issuer_len = reader.bits("AEA_issuer_length_minus1", 5)? as usize + 1;
        let id = reader.bytes("AEA_id", id_len)?;
        let issuer = reader.bytes("AEA_issuer", issuer_len)?;
        let audience = AudienceCode(reader.bits("audience", 3)? as u8);
        let has_ref = reader.flag("ref_AEA_id_present_flag")?;
        let wakeup = reader.flag("AEA_wakeup_flag")?;
        let has_url = reader.flag("AEAT_url_present_flag")?;
        reader.skip("reserved", 2)?;
        let text_count = reader.bits("num_AEA_text_minus1", 2)? as usize + 1;
        let desc_count = reader.bits("num_eventDesc", 2)? as usize;
        reader.skip("reserved", 4)?;
        let (effective, expires) = (reader.u32("effective")?, reader.u32("expires")?);
        let mut url = || {
            let domain_code = reader.u8("domain_code")?;
            Ok::<_, Error>(Url {
                domain_code,
                entity: ENTITY.read(&mut reader)?,
                path: PATH.read(&mut reader)?,
            })
        };
        let aeat_url = has_url.then(&mut url).transpose()?;
        let ref_id = has_ref.then(|| REF_ID.read(&mut reader)).transpose()?;
        let (mut event_descs, mut texts) = ([None; 3], [None; 4]);
        for desc in event_descs.iter_mut().take(desc_count) {
            *desc =
                Some(Text { text: DESC.read(&mut reader)?, lang: DESC_LANG.read(&mut reader)? });
        }
        for (index, slot) in texts.iter_mut().take(text_count).enumerate() {
            match TEXT_LANG
                .read(&mut reader)
                .and_then(|lang| Ok(Text { lang, text: TEXT.read(&mut reader)? }))
            {
                Ok(text) => *slot = Some(text),
                Err(error) if index == 0 => return Err(error),
                Err(_) => break,
            }
        }
        Ok(Self {
            id,
            aea_type,
            priority,
            issuer,
            audience,
            wakeup,
            effective,
            expires,
            aeat_url,
            ref_id,
            event_descs,
            texts,
        })
    }

    /// Reports what the standard has against it.
    pub fn check(&self, report: impl FnMut(Finding)) {
        self.faults()
            .map(|error| Finding::from_error(Level::Error, "watermark.aea", error))
            .for_each(report);
    }

    fn faults(&self) -> impl Iterator<Item = Error> {
        let mut texts = self.event_descs.iter().chain(&self.texts).flatten();
        let rules = [
            (self.aea_type.name().is_some(), "AEA_type", "is not alert, update or cancel"),
            (self.audience.name().is_some(), "audience", "is not public, restricted or private"),
            (self.priority <= 4, "priority", "is over 4"),
            (
                self.ref_id.is_none() == (self.aea_type == TypeCode::ALERT),
                "ref_AEA_id",
                "belongs in an update or cancel, and only there",
            ),
            (self.event_descs.iter().flatten().count() <= 2, "num_eventDesc", "is over 2"),
            (
                (1..=3).contains(&self.texts.iter().flatten().count()),
                "num_AEA_text_minus1",
                "there must be 1 to 3 texts",
            ),
            (texts.all(|it| str::from_utf8(it.text).is_ok()), "AEA_text", "is not UTF-8"),
        ];
        let broken = rules
            .into_iter()
            .filter(|rule| !rule.0)
            .map(|(_, field, problem)| Error::invalid(field, problem));
        broken.chain(self.aeat_url.and_then(|url| url.checked().err()))
    }
}

impl Encode for AeaMessage<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        self.faults().next().map_or(Ok(()), Err)?;
        let (descs, texts) = (self.event_descs.iter().flatten(), self.texts.iter().flatten());
        write_len(writer, "AEA_id", 5, self.id)?;
        writer.bits("AEA_type", 3, self.aea_type.0)?;
        writer.bits("priority", 3, self.priority)?;
        write_len(writer, "AEA_issuer", 5, self.issuer)?;
        writer.bytes(self.id);
        writer.bytes(self.issuer);
        writer.bits("audience", 3, self.audience.0)?;
        [self.ref_id.is_some(), self.wakeup, self.aeat_url.is_some()]
            .into_iter()
            .for_each(|it| writer.flag(it));
        writer.ones(2);
        writer.count("num_AEA_text_minus1", 2, texts.clone().count() - 1)?;
        writer.count("num_eventDesc", 2, descs.clone().count())?;
        writer.ones(4);
        writer.u32(self.effective);
        writer.u32(self.expires);
        if let Some(url) = self.aeat_url {
            writer.u8(url.domain_code);
            ENTITY.write(writer, url.entity)?;
            PATH.write(writer, url.path)?;
        }
        self.ref_id.map_or(Ok(()), |id| REF_ID.write(writer, id))?;
        for desc in descs {
            DESC.write(writer, desc.text)?;
            DESC_LANG.write(writer, desc.lang)?;
        }
        for text in texts {
            TEXT_LANG.write(writer, text.lang)?;
            TEXT.write(writer, text.text)?;
        }
        Ok(())
    }
}

/// A string after one byte that holds its length less one: the name, then the reserved bits before
/// the length, and the width of the length.
struct Counted(&'static str, usize, u32);

const ENTITY: Counted = Counted("entity_string", 0, 8);
const PATH: Counted = Counted("AEAT_url_string", 0, 8);
const REF_ID: Counted = Counted("ref_AEA_id", 0, 8);
const DESC: Counted = Counted("eventDesc", 0, 6);
const DESC_LANG: Counted = Counted("eventDesc_lang", 4, 4);
const TEXT_LANG: Counted = Counted("AEA_text_lang", 4, 4);
const TEXT: Counted = Counted("AEA_text", 0, 8);

impl Counted {
    fn read<'a>(&self, reader: &mut impl LendBytes<'a>) -> Result<&'a [u8], Error> {
        let &Self(field, before, width) = self;
        reader.skip(field, before)?;
        let len = reader.bits(field, width)? as usize + 1;
        reader.bytes(field, len)
    }

    fn write(&self, writer: &mut Writer<'_>, bytes: &[u8]) -> Result<(), Error> {
        let &Self(field, before, width) = self;
        writer.ones(before);
        write_len(writer, field, width, bytes)?;
        writer.ones(8 - before - width as usize);
        writer.bytes(bytes);
        Ok(())
    }
}

fn write_len(
    writer: &mut Writer<'_>,
    field: &'static str,
    width: u32,
    bytes: &[u8],
) -> Result<(), Error> {
    match bytes.len() {
        0 => Err(Error::invalid(field, "is empty")),
        len if len > 1 << width => Err(Error::too_large(field, len, 1 << width)),
        len => writer.count(field, width, len - 1),
    }
}
