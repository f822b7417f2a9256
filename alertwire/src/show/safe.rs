//! Text that a terminal will show and not obey.

/// Control characters, and those that reorder the text around them.
pub(super) fn is_unsafe(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// One line that a terminal will show and not obey.
pub fn printable(text: &str) -> String {
    let safe = |letter: char| match letter {
        _ if !is_unsafe(letter) => letter,
        _ if letter.is_whitespace() => ' ',
        _ => char::REPLACEMENT_CHARACTER,
    };
    text.chars().map(safe).collect()
}

/// The start of a text of any length, in quotes, to name it in a message.
pub fn excerpt(text: &str) -> String {
    alertwire_xml::excerpt(text).to_string()
}
