/// What stands in for each group of characters. Letters that the 7-bit alphabet has are not listed.
#[rustfmt::skip]
const STAND_INS: &[(&str, &str)] = &[
    ("A", "ÀÁÂÃĀĂĄ"), ("a", "áâãāăąª"), ("C", "ĆĈĊČ"), ("c", "çćĉċč"), ("D", "ÐĎĐ"), ("d", "ðďđ"),
    ("E", "ÈÊËĒĔĖĘĚ"), ("e", "êëēĕėęě"), ("G", "ĜĞĠĢ"), ("g", "ĝğġģ"), ("H", "ĤĦ"), ("h", "ĥħ"),
    ("I", "ÌÍÎÏĨĪĬĮİ"), ("i", "íîïĩīĭįı"), ("J", "Ĵ"), ("j", "ĵ"), ("K", "Ķ"), ("k", "ķ"),
    ("L", "ĹĻĽĿŁ"), ("l", "ĺļľŀł"), ("N", "ŃŅŇ"), ("n", "ńņň"), ("O", "ÒÓÔÕŌŎŐ"), ("o", "óôõōŏőº"),
    ("R", "ŔŖŘ"), ("r", "ŕŗř"), ("S", "ŚŜŞŠȘ"), ("s", "śŝşšș"), ("T", "ŢŤŦȚ"), ("t", "ţťŧț"),
    ("U", "ÙÚÛŨŪŬŮŰŲ"), ("u", "úûũūŭůűų"), ("W", "Ŵ"), ("w", "ŵ"), ("Y", "ÝŶŸ"), ("y", "ýÿŷ"),
    ("Z", "ŹŻŽ"), ("z", "źżž"), ("OE", "Œ"), ("oe", "œ"),
    ("'", "`´‘’‚′ʻ"), ("\"", "“”„«»″"), ("-", "‐‑–—−"), ("...", "…"), (" ", "\t\u{A0}\u{2009}\u{202F}"),
];

/// The nearest 7-bit text to a character that the alphabet lacks (ATIS-0700013 principle 8): a
/// Latin letter without its accent, or plain punctuation. Other scripts have none.
pub fn nearest_letters(letter: char) -> Option<&'static str> {
    STAND_INS
        .iter()
        .find(|(_, group)| group.chars().any(|it| it == letter))
        .map(|&(stand_in, _)| stand_in)
}
