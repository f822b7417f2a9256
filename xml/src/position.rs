//! Lines, columns and paths. They are worked out after reading, and only when there is something
//! to report, so a clean document pays nothing for them.

use std::collections::HashMap;
use std::fmt::Write;

use alertwire_base::Place;

use crate::attributes::split_name;
use crate::token::{Token, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    line: usize,
    column: usize,
    after_carriage_return: bool,
}

impl Position {
    pub(crate) const START: Self = Self { line: 1, column: 1, after_carriage_return: false };

    /// Moves past UTF-8 `bytes`.
    pub(crate) fn advance(&mut self, bytes: &[u8]) {
        let mut line_start = 0;
        for at in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            let after_return =
                if at == 0 { self.after_carriage_return } else { bytes[at - 1] == b'\r' };
            self.line += usize::from(bytes[at] == b'\r' || !after_return);
            (self.column, line_start) = (1, at + 1);
        }
        self.column += bytes[line_start..].iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        self.after_carriage_return =
            bytes.last().map_or(self.after_carriage_return, |&last| last == b'\r');
    }

    pub(crate) const fn line_column(self) -> (usize, usize) {
        (self.line, self.column)
    }

    pub(crate) fn place(self, path: String) -> Place {
        Place::element(path).at_line(self.line, self.column)
    }
}

/// Turns offsets, taken in rising order, into places.
pub(crate) struct Locator<'a> {
    text: &'a str,
    tokens: Tokens<'a>,
    offset: usize,
    position: Position,
    open: Vec<Step<'a>>,
    /// The last tag ended its element, which stays in the path until an offset is past the tag.
    closing: Option<usize>,
}

struct Step<'a> {
    name: &'a str,
    number: usize,
    children: HashMap<&'a str, usize>,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(text: &'a str, origin: Position) -> Self {
        let tokens = Tokens::new(text);
        Self { text, tokens, offset: 0, position: origin, open: Vec::new(), closing: None }
    }

    /// `path` is worked out if it is empty, which takes a pass over the text so far.
    pub(crate) fn place(&mut self, offset: usize, path: &str) -> Place {
        let offset = offset.clamp(self.offset, self.text.len());
        self.position.advance(&self.text.as_bytes()[self.offset..offset]);
        self.offset = offset;
        if !path.is_empty() {
            return self.position.place(path.to_owned());
        }
        while self.tokens.offset() <= offset && self.step() {}
        self.position.place(self.path())
    }

    fn step(&mut self) -> bool {
        if let Some(depth) = self.closing.take() {
            self.open.truncate(depth);
        }
        match self.tokens.next() {
            Ok(Token::Start(tag)) => {
                let name = tag.local_name();
                let number = self.open.last_mut().map_or(1, |parent| {
                    *parent.children.entry(name).and_modify(|count| *count += 1).or_insert(1)
                });
                self.closing = tag.is_empty.then_some(self.open.len());
                self.open.push(Step { name, number, children: HashMap::new() });
            }
            Ok(Token::End(name)) => {
                self.closing = self.open.iter().rposition(|step| step.name == split_name(name).1);
            }
            Ok(Token::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
        true
    }

    fn path(&self) -> String {
        const LONGEST_NAME: usize = 64;
        let mut path = String::new();
        for Step { name, number, .. } in &self.open {
            path.push('/');
            path.extend(name.chars().take(LONGEST_NAME));
            if *number > 1 {
                let _ = write!(path, "[{number}]");
            }
        }
        path
    }
}
