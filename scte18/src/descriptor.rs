//! The descriptors. Tags 0 to 3 have these meanings only inside this section.

use alertwire_base::{BitRead, LendBytes, SliceReader, Writer};

use crate::items::{Item, deferred};
use crate::{Encode, Error, Items};

const DETAILS_CHANNEL: u8 = 0;
const EXCEPTION_CHANNELS: u8 = 1;
const AUDIO_FILES: u8 = 2;
const METADATA: u8 = 3;

/// A descriptor, as sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Descriptor<'a> {
    tag: u8,
    body: &'a [u8],
    offset: usize,
}

/// What a descriptor says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content<'a> {
    /// Where the details are, in band.
    DetailsChannel(Program),
    /// In-band services that are not interrupted.
    ExceptionChannels(Items<'a, Program>),
    /// Where the alert's audio can be fetched.
    AudioFiles(Items<'a, AudioFile<'a>>),
    /// A piece of an SCTE 164 document. Join the pieces before decoding them as UTF-8.
    Metadata {
        /// Its place, from 1.
        fragment_number: u8,
        /// Its bytes.
        fragment: &'a [u8],
    },
    /// A private or unassigned tag.
    Other,
}

impl<'a> Descriptor<'a> {
    /// Its tag.
    pub const fn tag(&self) -> u8 {
        self.tag
    }

    /// The bytes after its length.
    pub const fn body(&self) -> &'a [u8] {
        self.body
    }

    /// Decodes the body.
    pub fn content(&self) -> Result<Content<'a>, Error> {
        let mut reader = SliceReader::at(self.body, self.offset);
        Ok(match self.tag {
            DETAILS_CHANNEL => Content::DetailsChannel(Program::read(&mut reader)?),
            EXCEPTION_CHANNELS => Content::ExceptionChannels(Items::counted(reader)),
            AUDIO_FILES => Content::AudioFiles(Items::counted(reader)),
            METADATA => Content::Metadata {
                fragment_number: reader.u8("fragment_number")?,
                fragment: reader.counted("fragment_length", 8)?,
            },
            _ => Content::Other,
        })
    }
}

impl<'a> Item<'a> for Descriptor<'a> {
    #[inline(always)]
    fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error> {
        let tag = reader.u8("descriptor_tag")?;
        let body = deferred(reader, "descriptor_length", 8)?;
        Ok(Self { tag, body: body.rest(), offset: body.offset() })
    }
}

/// A program in a multiplex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Program {
    /// The RF channel.
    pub rf_channel: u8,
    /// The MPEG-2 program, or 0xFFFF for an analog channel.
    pub program_number: u16,
}

impl<'a> Item<'a> for Program {
    fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error> {
        Ok(Self {
            rf_channel: reader.u8("RF_channel")?,
            program_number: reader.u16("program_number")?,
        })
    }
}

impl Encode for Program {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        writer.u8(self.rf_channel);
        writer.u16(self.program_number);
        Ok(())
    }
}

/// One copy of the alert's audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AudioFile<'a> {
    /// `audio_format`, of 7 bits: 2 is extended AIFF and 3 basic WAV.
    pub format: u8,
    /// The file's name.
    pub name: Option<&'a [u8]>,
    /// What carries it.
    pub source: AudioSource<'a>,
}

/// What carries an audio file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields have the standard's names")]
pub enum AudioSource<'a> {
    /// A DSM-CC object carousel.
    ObjectCarousel { program_number: u16, carousel_id: u32, application_id: u16 },
    /// A DSM-CC data carousel.
    DataCarousel { program_number: u16, download_id: u32, module_id: u32, application_id: u16 },
    /// Any other `audio_source`, with the bytes after it.
    Other(u8, &'a [u8]),
}

impl<'a> Item<'a> for AudioFile<'a> {
    fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error> {
        let mut reader = reader.split_counted("loop_length", 8)?;
        let has_name = reader.flag("file_name_present")?;
        let format = reader.bits("audio_format", 7)? as u8;
        let name = has_name.then(|| reader.counted("file_name_length", 8)).transpose()?;
        let source = match reader.u8("audio_source")? {
            1 => AudioSource::ObjectCarousel {
                program_number: reader.u16("program_number")?,
                carousel_id: reader.u32("carousel_id")?,
                application_id: reader.u16("application_id")?,
            },
            2 => AudioSource::DataCarousel {
                program_number: reader.u16("program_number")?,
                download_id: reader.u32("download_id")?,
                module_id: reader.u32("module_id")?,
                application_id: reader.u16("application_id")?,
            },
            other => AudioSource::Other(other, reader.remainder("audio_source")?),
        };
        Ok(Self { format, name, source })
    }
}

impl AudioFile<'_> {
    fn write_body(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        writer.flag(self.name.is_some());
        writer.bits("audio_format", 7, self.format)?;
        if let Some(name) = self.name {
            writer.count("file_name_length", 8, name.len())?;
            writer.bytes(name);
        }
        match self.source {
            AudioSource::ObjectCarousel { program_number, carousel_id, application_id } => {
                writer.u8(1);
                writer.u16(program_number);
                writer.u32(carousel_id);
                writer.u16(application_id);
            }
            AudioSource::DataCarousel {
                program_number,
                download_id,
                module_id,
                application_id,
            } => {
                writer.u8(2);
                writer.u16(program_number);
                writer.u32(download_id);
                writer.u32(module_id);
                writer.u16(application_id);
            }
            AudioSource::Other(source, rest) => {
                writer.u8(source);
                writer.bytes(rest);
            }
        }
        Ok(())
    }
}

/// A descriptor to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DescriptorBuilder<'a> {
    /// Where the details are, in band.
    DetailsChannel(Program),
    /// In-band services that are not interrupted.
    ExceptionChannels(&'a [Program]),
    /// Where the alert's audio can be fetched.
    AudioFiles(&'a [AudioFile<'a>]),
    /// A fragment's number and its bytes.
    Metadata(u8, &'a [u8]),
    /// Any tag and its body.
    Raw(u8, &'a [u8]),
}

impl DescriptorBuilder<'_> {
    fn write_body(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        match *self {
            Self::DetailsChannel(program) => program.write(writer)?,
            Self::ExceptionChannels(programs) => {
                writer.count("exception_channel_count", 8, programs.len())?;
                programs.iter().try_for_each(|program| program.write(writer))?;
            }
            Self::AudioFiles(files) => {
                writer.count("number_of_audio_sources", 8, files.len())?;
                for file in files {
                    with_length(writer, "loop_length", |writer| file.write_body(writer))?;
                }
            }
            Self::Metadata(number, fragment) => {
                writer.u8(number);
                writer.count("fragment_length", 8, fragment.len())?;
                writer.bytes(fragment);
            }
            Self::Raw(_, body) => writer.bytes(body),
        }
        Ok(())
    }
}

impl Encode for DescriptorBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        writer.u8(match *self {
            Self::DetailsChannel(_) => DETAILS_CHANNEL,
            Self::ExceptionChannels(_) => EXCEPTION_CHANNELS,
            Self::AudioFiles(_) => AUDIO_FILES,
            Self::Metadata(..) => METADATA,
            Self::Raw(tag, _) => tag,
        });
        with_length(writer, "descriptor_length", |writer| self.write_body(writer))
    }
}

fn with_length(
    writer: &mut Writer<'_>,
    field: &'static str,
    body: impl Fn(&mut Writer<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut counter = Writer::new(&mut []);
    body(&mut counter)?;
    writer.count(field, 8, counter.byte_len())?;
    body(writer)
}
