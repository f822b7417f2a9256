use alertwire::cmas::text::{Content, PAGE_LEN, PageText};
use alertwire::cmas::{Class, Dcs, Language, Message, MessageBuf, Serial, gsm};
use alertwire_benches::targets::OURS;
use criterion::Criterion;
use gsm7::{Gsm7Reader, Gsm7Writer};

use crate::{group_of_bytes, time_each, total_len};

const PAGE_LETTERS: usize = 93;

/// Each takes three pages, the last padded. Spanish loses the accents that the alphabet lacks.
const TEXTS: [(&str, &str); 3] = [
    (
        "en",
        "FICTITIOUS SAMPLE: The Example Dam has failed, and water will reach the valley floor within \
         30 minutes. Leave Example Valley now and go to high ground. Do not drive through water. \
         Shelters are listed at example.org/flood",
    ),
    (
        "es",
        "MUESTRA FICTICIA: ¡Salga ya del Cañon Ejemplo! La presa ha cedido y el agua llega al valle en \
         30 minutos. Lleve a los niños a la montaña y no conduzca por el agua. ¿Qué hacer después? \
         Esté atento a example.org/agua",
    ),
    (
        "de",
        "FIKTIVES BEISPIEL: Der Beispieldamm ist gebrochen. Überflutung des Tals in 30 Minuten. \
         Verlassen Sie das Gebiet und suchen Sie höher gelegenes Gelände auf. Überflutete Straßen \
         nicht befahren. Näheres: example.org/flut",
    ),
];

struct Page {
    dcs: Dcs,
    content: [u8; PAGE_LEN],
}

pub fn bench(criterion: &mut Criterion) {
    let texts = TEXTS.map(|(tag, text)| (Language::from_tag(tag), text));
    let (mut pages, mut packed) = (Vec::new(), Vec::new());
    let (mut our_buffer, mut peer_buffer) = (PageText::new(), String::new());
    for &(language, text) in &texts {
        let message = our_message(language, text).expect("it fits");
        let dcs = message.as_message().header().dcs;
        let content = |page: [u8; gsm::Page::LEN]| *page.last_chunk().expect("it has content");
        let own: Vec<_> = gsm::pages(&message.as_message()).map(content).collect();
        assert_eq!(peer_pages(text, &mut packed), Some(own.as_flattened()));
        let mut decoded = [String::new(), String::new()];
        for content in own {
            let page = Page { dcs, content };
            decoded[0].extend(our_text(&page, &mut our_buffer));
            decoded[1].extend(peer_text(&page, &mut peer_buffer));
            pages.push(page);
        }
        assert_eq!(decoded, [text; 2]);
    }

    let mut group = group_of_bytes(criterion, "gsm7-decode", pages.len() * PAGE_LEN);
    time_each(&mut group, OURS, &pages, |page| our_text(page, &mut our_buffer).map(str::len));
    time_each(&mut group, "gsm7", &pages, |page| peer_text(page, &mut peer_buffer).map(str::len));
    group.finish();

    let group =
        &mut group_of_bytes(criterion, "gsm7-encode", total_len(&TEXTS.map(|(_, text)| text)));
    time_each(group, OURS, &texts, |&(language, text)| our_message(language, text));
    time_each(group, "gsm7", &texts, |(_, text)| peer_pages(text, &mut packed).map(<[u8]>::len));
}

fn our_text<'t>(page: &Page, out: &'t mut PageText) -> Option<&'t str> {
    Content::new(page.dcs, &page.content).decode(out)
}

/// The peer reuses its buffer too, so that it pays for no allocation.
fn peer_text<'t>(page: &Page, out: &'t mut String) -> Option<&'t str> {
    out.clear();
    for letter in Gsm7Reader::new(&page.content[..]) {
        out.push(letter.ok()?);
    }
    Some(out.trim_end_matches('\r'))
}

/// As a sender calls it, so it also chooses the coding scheme.
fn our_message(language: Option<Language>, text: &str) -> Option<MessageBuf> {
    Message::builder(Class::Amber.id(), Serial(0x4010), text).language(language).build(|_| {}).ok()
}

/// It is spared the look-out for letters that take two codes, of which the texts have none.
fn peer_pages<'b>(text: &str, out: &'b mut Vec<u8>) -> Option<&'b [u8]> {
    out.clear();
    let mut letters = text.chars();
    while !letters.as_str().is_empty() {
        let mut writer = Gsm7Writer::new(&mut *out);
        for _ in 0..PAGE_LETTERS {
            writer.write_char(letters.next().unwrap_or('\r')).ok()?;
        }
        writer.into_writer().ok()?;
    }
    Some(out)
}
