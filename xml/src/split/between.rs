//! What lies between documents: a bulletin's heading, padding, or something that XML does not allow.

use crate::escape::is_space;
use crate::grammar::aside_fault;
use crate::markup::{Markup, is_declaration};
use crate::token::Tokens;

const UTF_8_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Debug, Default)]
pub(super) struct Between {
    /// A root element has started, so what comes now follows one.
    pub(super) is_after_root: bool,
    /// Text came before the first root, as in a feed of bulletins, which has text after each too.
    has_heading: bool,
    /// Where a declaration or DOCTYPE is that no element has followed yet.
    pub(super) open_prolog: Option<u64>,
    is_in_subset: bool,
    /// Markup that XML does not allow has come, so what follows it is no heading.
    pub(super) has_fault: bool,
    /// The last text so far is a heading's, and does not end in white space.
    is_in_word: bool,
}

impl Between {
    /// Where in `text` something starts that is neither white space nor padding.
    pub(super) fn stray_in(&mut self, text: &[u8]) -> Option<usize> {
        let mut start = 0;
        self.is_in_word =
            text.last().map_or(self.is_in_word, |&last| last > b' ' && !UTF_8_MARK.contains(&last));
        if self.is_in_subset {
            start = memchr::memchr(b'>', text)? + 1;
            self.is_in_subset = false;
        }
        // NUL and Ctrl-Z pad files, and SOH and ETX frame bulletins.
        let is_filler = |byte: &u8| {
            is_space(*byte) || b"\0\x01\x03\x1A".contains(byte) || UTF_8_MARK.contains(byte)
        };
        Some(start + text[start..].iter().position(|byte| !is_filler(byte))?)
    }

    /// Takes note of stray text, and returns whether a bulletin could have it.
    pub(super) fn is_heading(&mut self, first: u8) -> bool {
        self.has_fault |= first.is_ascii_control();
        self.has_heading |= !self.is_after_root && self.open_prolog.is_none() && !self.has_fault;
        self.has_heading
    }

    /// Whether a heading runs right up to the markup that comes next, as no real one does. It says so once.
    pub(super) fn runs_into_markup(&mut self) -> bool {
        std::mem::take(&mut self.is_in_word) && self.has_heading && !self.is_after_root
    }

    /// Takes markup that is outside every element, and returns whether XML allows it there.
    pub(super) fn allows(&mut self, kind: Markup, markup: &[u8], start: u64) -> bool {
        if is_declaration(markup)
            || markup.get(..9).is_some_and(|opener| opener.eq_ignore_ascii_case(b"<!DOCTYPE"))
        {
            self.open_prolog.get_or_insert(start);
            self.is_in_subset = !markup.ends_with(b">");
            return true;
        }
        let is_sound = || {
            let text = String::from_utf8_lossy(markup);
            crate::escape::find_forbidden(&text).is_none()
                && Tokens::new(&text).next().is_ok_and(|token| aside_fault(token).is_none())
        };
        let is_allowed = self.is_in_subset
            || matches!(kind, Markup::Comment | Markup::Instruction) && is_sound();
        self.has_fault |= !is_allowed;
        is_allowed
    }

    pub(super) const fn root_starts(&mut self) {
        (self.is_after_root, self.open_prolog, self.is_in_subset) = (true, None, false);
    }
}
