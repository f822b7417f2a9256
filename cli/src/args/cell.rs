use alertwire::cmas::{Class, Coding, Language, MessageId, Serial};
use alertwire::convert::cell::Length;
use alertwire::transmitter::CellSettings;
use clap::{Args, ValueEnum};

use super::values::number;

#[derive(Debug, Args)]
pub(super) struct CellOptions {
    /// Which text to send [default: long for sib12 and sib8, else short]
    #[arg(long, value_name = "LENGTH")]
    text: Option<TextLength>,
    /// Change accented letters to the nearest 7-bit ones, rather than use UCS-2
    #[arg(long)]
    nearest_letters: bool,
    /// The country's main language
    #[arg(long, value_name = "TAG", default_value = "en", value_parser = |tag: &str| Language::from_tag(tag).ok_or("expected two letters"))]
    main_language: Language,
    /// The class, by its identifier, such as 4396 [default: from the alert]
    #[arg(long, value_name = "ID", value_parser = class)]
    message_id: Option<Class>,
    /// The serial number [default: from the alert]
    #[arg(long, value_name = "N", value_parser = number::<u16>)]
    serial: Option<u16>,
    /// Classify by the 2019 proposal, which never became a rule
    #[arg(long)]
    proposal: bool,
    /// The most bytes in one sib12 or sib8 block
    #[arg(long, value_name = "BYTES", default_value = "270")]
    block_size: usize,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum TextLength {
    /// Up to 90 characters
    Short,
    /// Up to 360 characters
    Long,
}

impl CellOptions {
    pub(super) fn apply(&self, settings: &mut CellSettings) {
        settings.length = self.text.map(|length| match length {
            TextLength::Short => Length::Short,
            TextLength::Long => Length::Long,
        });
        settings.block_size = self.block_size;
        settings.options.coding =
            if self.nearest_letters { Coding::NearestLetters } else { Coding::Exact };
        settings.options.main_language = Some(self.main_language);
        settings.options.class = self.message_id;
        settings.options.serial = self.serial.map(Serial);
        settings.options.proposal = self.proposal;
    }
}

fn class(text: &str) -> Result<Class, String> {
    MessageId(number(text)?).class().ok_or_else(|| "expected 4370 to 4399".to_owned())
}
