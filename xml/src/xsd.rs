//! The lexical forms of XML Schema's simple types. Each function takes trimmed text.

/// Whether `text` is a `language`.
pub fn is_language(text: &str) -> bool {
    let is_subtag = |(index, subtag): (usize, &[u8])| {
        let is_allowed =
            if index == 0 { u8::is_ascii_alphabetic } else { u8::is_ascii_alphanumeric };
        (1..=8).contains(&subtag.len()) && subtag.iter().all(is_allowed)
    };
    text.as_bytes().split(|&byte| byte == b'-').enumerate().all(is_subtag)
}

/// Whether `text` is an `integer`.
pub fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    !digits.is_empty() && all_digits(digits)
}

/// Whether `text` is a `decimal`.
pub fn is_decimal(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    whole.len() + fraction.len() > 0 && all_digits(whole) && all_digits(fraction)
}

/// The value of a `boolean`.
pub fn boolean(text: &str) -> Option<bool> {
    match text {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

/// The scheme of a URI, if it is absolute.
pub fn uri_scheme(uri: &str) -> Option<&str> {
    let is_scheme_byte =
        |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
    let (scheme, rest) = uri.split_at(uri.bytes().take_while(is_scheme_byte).count());
    (rest.starts_with(':') && scheme.starts_with(|c: char| c.is_ascii_alphabetic()))
        .then_some(scheme)
}

/// Whether `text` is an `anyURI`: an RFC 3986 reference once spaces and other characters that a
/// URI cannot hold have been escaped.
pub fn is_any_uri(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_escape = |at: usize| {
        bytes.get(at + 1..at + 3).is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit))
    };
    if !memchr::memchr_iter(b'%', bytes).all(is_escape) {
        return false;
    }
    let (text, fragment) = text.split_once('#').unwrap_or((text, ""));
    let scheme = uri_scheme(text);
    let rest = scheme.map_or(text, |scheme| &text[scheme.len() + 1..]);
    let first_part =
        |text: &str| memchr::memchr2(b'/', b'?', text.as_bytes()).unwrap_or(text.len());
    let (sound_start, path_and_query) = match rest.strip_prefix("//") {
        Some(rest) => {
            let (authority, path) = rest.split_at(first_part(rest));
            (is_authority(authority), path)
        }
        None => (scheme.is_some() || !rest[..first_part(rest)].contains(':'), rest),
    };
    sound_start && !has_brackets(path_and_query) && !fragment.contains('#')
}

fn is_authority(authority: &str) -> bool {
    let (user, host_and_port) = authority.split_once('@').unwrap_or(("", authority));
    let (host, port) = match host_and_port.strip_prefix('[').and_then(|it| it.split_once(']')) {
        Some((_literal, port)) => ("", port),
        None => host_and_port.split_at(host_and_port.find(':').unwrap_or(host_and_port.len())),
    };
    let is_port = |port: &str| !port.is_empty() && all_digits(port);
    !has_brackets(user)
        && !has_brackets(host)
        && !host.contains('@')
        && (port.is_empty() || port.strip_prefix(':').is_some_and(is_port))
}

fn has_brackets(text: &str) -> bool {
    memchr::memchr2(b'[', b']', text.as_bytes()).is_some()
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
