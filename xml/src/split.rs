//! Cuts the elements of one name out of a byte stream, whatever wraps them.

mod between;
mod container;
mod fragment;
mod nesting;

use std::ops::Range;

use alertwire_base::{Limits, Place};
use encoding_rs::Encoding;

use self::between::Between;
use self::container::Container;
pub use self::fragment::Fragment;
pub use self::nesting::Wanted;
use self::nesting::{Nesting, Step};
use crate::encoding::{declared_label, for_label, is_wide, wide_encoding};
use crate::markup::{
    CDATA_OPENER, Markup, Scanner, is_declaration, local_name, markup_in, split_tag,
};
use crate::source::Surroundings;
use crate::window::Window;
use crate::{Error, ErrorKind};

/// What a [`Splitter`] found.
#[derive(Clone, Debug)]
pub enum Piece<'a> {
    /// A whole element of the wanted name.
    Element(Fragment<'a>),
    /// An element or container that was cut short or passed a limit. The stream goes on after it.
    Broken(Error),
    /// The end of a root element of another name.
    ContainerEnd,
    /// The start of a bulletin's heading, or of its other text outside the XML.
    StrayText(Place),
    /// The start of anything else outside every element that XML does not allow there.
    IllFormed(Place),
}

/// Finds each element of one local name in documents that come back to back, in pieces of any
/// size. It holds no more than the element being read.
#[derive(Debug)]
pub struct Splitter {
    wanted: Wanted,
    limits: Limits,
    /// The first bytes, until there are enough to tell the encoding.
    head: Option<Vec<u8>>,
    window: Window,
    scanner: Scanner,
    container: Container,
    between: Between,
    offset: u64,
    state: State,
    /// Where the document being read began, while nothing but its prolog has been seen.
    prolog: Option<u64>,
    declared_encoding: Option<&'static Encoding>,
    /// Whether the present run of stray text, or of markup past a limit, has been reported.
    reported: bool,
    finished: bool,
}

#[derive(Debug)]
enum State {
    Outside,
    Inside {
        start: u64,
        nesting: Nesting,
    },
    /// Inside an element that is too large to keep.
    Discarding,
    /// The stream is in an encoding that cannot be read.
    Refused(Option<Error>),
}

/// A [`Piece`] that borrows nothing yet.
enum Found {
    Element(Range<u64>),
    Other(Piece<'static>),
}

impl Splitter {
    /// Looks for these elements. One in another namespace is cut out too, unless it is inside another.
    pub fn new(wanted: Wanted, limits: &Limits) -> Self {
        Self {
            wanted,
            between: Between::default(),
            limits: *limits,
            head: Some(Vec::new()),
            window: Window::new(None),
            scanner: Scanner::default(),
            container: Container::default(),
            offset: 0,
            state: State::Outside,
            prolog: Some(0),
            declared_encoding: None,
            reported: false,
            finished: false,
        }
    }

    /// Adds the next bytes. Call [`next_piece`](Self::next_piece) until it gives `None` after each.
    pub fn push(&mut self, bytes: &[u8]) {
        if let Some(head) = &mut self.head {
            head.extend_from_slice(bytes);
            if head.len() >= 4 {
                self.begin();
            }
        } else if !matches!(self.state, State::Refused(_)) {
            self.window.release(self.held_from());
            self.window.push(bytes);
        }
    }

    /// Marks the end of the stream, so that whatever is unfinished comes out as broken.
    pub fn finish(&mut self) {
        self.begin();
        self.finished = true;
    }

    /// The next piece, or `None` until more is pushed. `observe` is given the local name of each
    /// element outside the wanted ones.
    pub fn next_piece(&mut self, mut observe: impl FnMut(&[u8])) -> Option<Piece<'_>> {
        if let State::Refused(error) = &mut self.state {
            return error.take().map(Piece::Broken);
        }
        Some(match self.find(&mut observe)? {
            Found::Element(range) => Piece::Element(self.fragment(range)),
            Found::Other(piece) => piece,
        })
    }

    fn begin(&mut self) {
        let Some(head) = self.head.take() else { return };
        match wide_encoding(&head) {
            Ok(wide) => {
                self.window = Window::new(wide);
                self.window.push(&head);
            }
            Err(error) => self.state = State::Refused(Some(error)),
        }
    }

    fn find(&mut self, observe: &mut impl FnMut(&[u8])) -> Option<Found> {
        loop {
            if let Some(stray) = self.pass_text() {
                return Some(stray);
            }
            let start = self.offset;
            if start < self.window.end() && self.between.runs_into_markup() {
                return Some(Found::Other(Piece::IllFormed(self.place(start))));
            }
            let markup = self.scanner.scan(self.window.from(start), start);
            let end = markup.map_or(self.window.end(), |(_, end)| end);
            if self.is_too_large(self.held_from()..end) {
                match self.give_up(markup.is_some()) {
                    Some(error) => return Some(error),
                    None => continue,
                }
            }
            let Some((kind, _)) = markup else {
                if !self.finished {
                    return None;
                } else if start < end && matches!(self.state, State::Inside { .. }) {
                    // An unclosed comment or CDATA section must not hide the elements after it.
                    self.offset += 1;
                    continue;
                }
                let is_hiding_more = || self.window.from(start + 1).contains(&b'<');
                if start < end && (self.container.is_open() || is_hiding_more()) {
                    self.offset += 1;
                    self.between.has_fault = true;
                    let error = Error::new(ErrorKind::Malformed, "", "this markup is never closed");
                    match std::mem::replace(&mut self.reported, true) {
                        false => return Some(self.broken(start, error)),
                        true => continue,
                    }
                }
                return self.end_of_input();
            };
            self.offset = end;
            let found = match self.state {
                State::Outside => self.outside(kind, start..end, observe),
                _ => self.inside(kind, start..end),
            };
            if found.is_some() {
                return found;
            }
        }
    }

    /// Moves to the next `<`, stopping early at the start of text outside every element.
    fn pass_text(&mut self) -> Option<Found> {
        let rest = self.window.from(self.offset);
        let text = &rest[..memchr::memchr(b'<', rest).unwrap_or(rest.len())];
        let start = self.offset;
        self.offset += text.len() as u64;
        if !matches!(self.state, State::Outside) || self.container.is_open() {
            return None;
        }
        let at = self.between.stray_in(text)?;
        let (stray, first) = (start + at as u64, text[at]);
        let piece =
            if self.between.is_heading(first) { Piece::StrayText } else { Piece::IllFormed };
        self.stray(stray, piece)
    }

    fn stray(&mut self, offset: u64, piece: fn(Place) -> Piece<'static>) -> Option<Found> {
        self.prolog = None;
        let first = !std::mem::replace(&mut self.reported, true);
        first.then(|| Found::Other(piece(self.place(offset))))
    }

    fn outside(
        &mut self,
        kind: Markup,
        span: Range<u64>,
        observe: &mut impl FnMut(&[u8]),
    ) -> Option<Found> {
        let markup = self.window.units(span.clone());
        let (name, attributes) = split_tag(markup);
        let is_at_top = !self.container.is_open();
        let is_misplaced = match kind {
            Markup::Start | Markup::Cut => {
                self.between.root_starts();
                false
            }
            // What is in a prolog is judged with its document.
            _ => {
                is_at_top && !self.between.allows(kind, markup, span.start) && self.prolog.is_none()
            }
        };
        match kind {
            Markup::Start | Markup::Cut if local_name(name) == self.wanted.name.as_bytes() => {
                let start = self.prolog.take().unwrap_or(span.start);
                self.reported = false;
                if markup.ends_with(b"/>") {
                    return Some(Found::Element(start..span.end));
                }
                self.state = State::Inside { start, nesting: Nesting::new(name) };
            }
            Markup::Start => {
                self.prolog = None;
                observe(local_name(name));
                if markup.ends_with(b"/>") {
                    return self.container_end();
                }
                self.reported &= self.container.is_open();
                if let Err((name, limit)) = self.container.open(name, attributes, &self.limits) {
                    let first = !std::mem::replace(&mut self.reported, true);
                    return first.then(|| self.broken(span.start, Error::limit(0, name, limit)));
                }
            }
            Markup::Cut if is_at_top => return self.stray(span.start, Piece::IllFormed),
            Markup::Cut => {}
            Markup::End if self.container.is_open() => {
                self.container.close(name);
                return self.container_end();
            }
            Markup::End => return self.stray(span.start, Piece::IllFormed),
            Markup::Instruction if is_declaration(markup) => {
                if self.container.is_open() {
                    // Some feeds paste in whole files, declaration and all.
                    return None;
                }
                self.prolog = self.prolog.filter(|&start| start == 0).or(Some(span.start));
                self.declared_encoding =
                    declared_label(markup).and_then(for_label).filter(|&it| !is_wide(it));
            }
            Markup::CData if self.holds_wanted(markup) => {
                self.offset = span.start + CDATA_OPENER.len() as u64
            }
            _ if is_misplaced => return self.stray(span.start, Piece::IllFormed),
            _ => {}
        }
        None
    }

    /// Whether a CDATA section holds a wanted element as its whole text, as some feeds send them.
    fn holds_wanted(&self, section: &[u8]) -> bool {
        let content = section[CDATA_OPENER.len()..section.len() - "]]>".len()].trim_ascii();
        let is_wanted = |tag: &[u8]| local_name(split_tag(tag).0) == self.wanted.name.as_bytes();
        let first_tag = markup_in(content)
            .find(|(kind, _)| *kind == Markup::Start)
            .map(|(_, span)| &content[span]);
        let last_tag = memchr::memrchr(b'<', content)
            .map(|at| &content[at..])
            .filter(|tag| tag.starts_with(b"</"));
        // One that is cut short still has its namespace, which words about such an element lack.
        let is_meant = |tag: &[u8]| {
            last_tag.is_some_and(is_wanted) || memchr::memmem::find(tag, b"xmlns").is_some()
        };
        content.starts_with(b"<") && first_tag.is_some_and(|tag| is_wanted(tag) && is_meant(tag))
    }

    fn inside(&mut self, kind: Markup, span: Range<u64>) -> Option<Found> {
        let markup = self.window.units(span.clone());
        let is_wanted = || local_name(split_tag(markup).0) == self.wanted.name.as_bytes();
        let step = match (&mut self.state, kind) {
            (State::Inside { nesting, .. }, Markup::Start | Markup::End) => {
                nesting.step(kind, markup, span.start, &self.wanted)
            }
            (State::Inside { nesting, .. }, _) if is_declaration(markup) => {
                Step::IsCut(nesting.suspect.unwrap_or(span.start))
            }
            (State::Discarding, Markup::End) if is_wanted() => Step::Ends,
            (State::Discarding, _)
                if is_declaration(markup) || kind == Markup::Start && is_wanted() =>
            {
                Step::IsCut(span.start)
            }
            _ => Step::GoesOn,
        };
        match step {
            Step::GoesOn => return None,
            Step::Ends => {}
            Step::IsCut(next) => self.go_back_to(next),
        }
        let State::Inside { start, .. } = std::mem::replace(&mut self.state, State::Outside) else {
            return None;
        };
        Some(match step {
            Step::IsCut(_) => self.cut_short(start, "the next one starts"),
            _ => Found::Element(start..span.end),
        })
    }

    fn go_back_to(&mut self, offset: u64) {
        if offset < self.offset {
            self.scanner.forget_from(offset);
        }
        self.offset = offset;
    }

    fn container_end(&mut self) -> Option<Found> {
        if self.container.is_open() {
            return None;
        }
        (self.declared_encoding, self.reported) = (None, false);
        Some(Found::Other(Piece::ContainerEnd))
    }

    fn end_of_input(&mut self) -> Option<Found> {
        if let State::Inside { start, nesting } = std::mem::replace(&mut self.state, State::Outside)
        {
            nesting.suspect.into_iter().for_each(|next| self.go_back_to(next));
            return Some(self.cut_short(
                start,
                if nesting.suspect.is_some() { "the next one starts" } else { "the input ends" },
            ));
        } else if let Some(prolog) = self
            .between
            .open_prolog
            .take()
            .filter(|_| self.between.is_after_root && self.offset == self.window.end())
        {
            return Some(Found::Other(Piece::IllFormed(self.place(prolog))));
        }
        let (start, end) = (self.offset, self.window.end());
        let was_open = std::mem::take(&mut self.container).is_open();
        (self.offset, self.prolog) = (end, None);
        let text = if was_open {
            "the input ends before its root element does"
        } else {
            "the input ends inside a tag"
        };
        (was_open || start < end)
            .then(|| self.broken(start, Error::new(ErrorKind::Malformed, "", text)))
    }

    /// Stops holding what has passed the size limit. Only an element's loss is reported.
    fn give_up(&mut self, markup_is_whole: bool) -> Option<Found> {
        let held_from = self.held_from();
        if held_from == self.offset {
            self.offset += 1;
        }
        self.prolog = None;
        let error = Error::limit(0, "document_bytes", self.limits.document_bytes);
        match self.state {
            State::Inside { .. } => self.state = State::Discarding,
            State::Outside if !markup_is_whole && !std::mem::replace(&mut self.reported, true) => {}
            _ => return None,
        }
        Some(self.broken(held_from, error))
    }

    fn is_too_large(&self, units: Range<u64>) -> bool {
        (units.end - units.start) * self.window.unit_bytes() > self.limits.document_bytes as u64
    }

    fn held_from(&self) -> u64 {
        match self.state {
            State::Inside { start, .. } => start,
            _ => self.prolog.unwrap_or(self.offset),
        }
    }

    fn cut_short(&mut self, start: u64, reason: &str) -> Found {
        let text = format!("this <{}> is cut short: {reason} before its end tag", self.wanted.name);
        self.broken(start, Error::new(ErrorKind::Malformed, "", text))
    }

    fn broken(&mut self, offset: u64, error: Error) -> Found {
        Found::Other(Piece::Broken(error.moved_to(self.place(offset))))
    }

    fn place(&mut self, offset: u64) -> Place {
        self.window.position(offset).place(String::new())
    }

    fn fragment(&mut self, range: Range<u64>) -> Fragment<'_> {
        let is_contained = self.container.is_open();
        let declared =
            if is_contained { self.declared_encoding } else { self.declared_encoding.take() };
        let surroundings = Surroundings {
            origin: self.window.position(range.start),
            encoding: self.window.wide_encoding().or(declared),
            namespaces: self.container.namespaces(),
        };
        let unit = self.window.unit_bytes();
        let bytes = self.window.raw(range.clone());
        Fragment {
            bytes,
            range: range.start * unit..range.end * unit,
            surroundings,
            is_contained,
            limits: self.limits,
        }
    }
}
