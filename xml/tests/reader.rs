//! The reader and writer, against roxmltree and against broken and hostile input.

use alertwire_base::{Limits, WithFindings};
use alertwire_xml::{DateTime, DateTimeForm, Error, ErrorKind, Source, Writer, xsd};
use proptest::prelude::*;

/// The texts of the root's children.
fn texts_under(xml: &[u8], limits: &Limits) -> Result<WithFindings<Vec<String>>, Error> {
    Source::decode(xml, limits)?.read(|reader| {
        reader.root()?;
        let mut texts = Vec::new();
        while reader.child()?.is_some() {
            texts.push(reader.text()?.into_owned());
        }
        Ok(texts)
    })
}

fn read(xml: impl AsRef<[u8]>) -> (String, Vec<&'static str>) {
    let read = texts_under(xml.as_ref(), &Limits::DEFAULT).unwrap();
    (read.value.join("|"), read.findings.iter().map(|it| it.code()).collect())
}

fn refusal(xml: impl AsRef<[u8]>) -> String {
    texts_under(xml.as_ref(), &Limits::DEFAULT).unwrap_err().to_string()
}

#[test]
fn references_cdata_comments_and_line_ends_make_one_text() {
    let xml = "<a><b>1 &lt;&#x32;&#51;<!-- no --><![CDATA[ <&amp;\r\n]]><?pi?>\r4&#13;</b><c/></a>";
    assert_eq!(read(xml), ("1 <23 <&amp;\n\n4\r|".into(), vec![]));
}

#[test]
fn what_is_not_well_formed_but_clear_is_read_with_a_finding() {
    for (xml, text, code) in [
        ("<a><b>R&D &nbsp;</b></a>", "R&D &nbsp;", "xml.reference"),
        ("<a><b>&#0;&#xD800;&#99999999999;</b></a>", "&#0;&#xD800;&#99999999999;", "xml.reference"),
        ("<a><b>x<br>y<i>z</i></b></a>", "xyz", "xml.schema.markup-in-text"),
        ("<p:a><p:b>x</p:b></p:a>", "x", "xml.prefix"),
        ("\n<?xml version='1.0'?><a><b>x</b></a>", "x", "xml.declaration"),
        ("<?xml encoding='UTF-8'?><a><b>x</b></a>", "x", "xml.declaration"),
        ("<!-- -- --><a><b>x</b></a>", "x", "xml.comment"),
        ("<a><b><![CDATA[<![CDATA[]]></b></a>", "<![CDATA[", "xml.cdata-spliced"),
        ("<a><b>x</b></a>junk", "x", "xml.trailing-content"),
        ("<a><b>\u{7}</b></a>", "\u{7}", "xml.character"),
        ("<a><b c=1>x</b></a>", "x", "xml.attribute"),
        ("<a><b c='1' c='2'>x</b></a>", "x", "xml.attribute"),
    ] {
        let (found, mut codes) = read(xml);
        codes.dedup();
        assert_eq!((&*found, codes), (text, vec![code]), "{xml}");
    }
}

#[test]
fn errors_give_line_column_path_and_cause() {
    assert_eq!(
        refusal("<a>\r\n<b/>\r<b>é</c></a>"),
        "line 3, column 5, /a/b[2]: expected the end of \"b\", found the end of \"c\""
    );
    assert_eq!(
        refusal("<a><b>x"),
        "line 1, column 8, /a/b: expected the end of \"b\", found the end of the input"
    );
    assert!(refusal("").contains("expected an XML element"));
    assert!(refusal([0xFF, 0xFE, 0, 0, b'<', 0, 0, 0]).contains("UTF-32"));
}

#[test]
fn the_bytes_decide_the_encoding_where_the_label_is_wrong() {
    let with = |label: &str, text: &[u8]| {
        [format!("<?xml version='1.0' encoding='{label}'?><a><b>").as_bytes(), text, b"</b></a>"]
            .concat()
    };
    assert_eq!(read(with("ISO-8859-1", b"\xE9")), ("é".into(), vec![]));
    assert_eq!(read(with("Big5", b"\xA6\x61\xBE\x5F")), ("地震".into(), vec![]));
    assert_eq!(read(with("ISO-8859-1", "é".as_bytes())), ("é".into(), vec!["xml.encoding-label"]));
    assert_eq!(read(with("UTF-16", "é".as_bytes())), ("é".into(), vec!["xml.encoding-label"]));
    assert_eq!(read(with("UTF-8", b"\xE9\x80")), ("é€".into(), vec!["xml.encoding-guessed"]));
    assert_eq!(
        read(with("UTF-8", b"\xC3\xA9\xFF")),
        ("é\u{FFFD}".into(), vec!["xml.encoding-damaged"])
    );
    for mark in ["", "\u{FEFF}"] {
        let units =
            || format!("{mark}<a><b>é🌊</b></a>").encode_utf16().collect::<Vec<_>>().into_iter();
        assert_eq!(
            read(units().flat_map(u16::to_le_bytes).collect::<Vec<_>>()),
            ("é🌊".into(), vec![])
        );
        assert_eq!(
            read(units().flat_map(u16::to_be_bytes).collect::<Vec<_>>()),
            ("é🌊".into(), vec![])
        );
    }
}

#[test]
fn entities_of_a_dtd_are_never_expanded() {
    let xml =
        r#"<!DOCTYPE a [<!ENTITY x "boom"><!ENTITY y SYSTEM "secret.txt">]><a><b>&x;&y;</b></a>"#;
    assert_eq!(read(xml), ("&x;&y;".into(), vec!["xml.doctype", "xml.reference", "xml.reference"]));
}

#[test]
fn each_limit_is_named() {
    let attributes: String = (0..300).map(|n| format!(" a{n}=''")).collect();
    let prefixes =
        |from: usize| (from..from + 200).map(|n| format!(" xmlns:p{n}='u'")).collect::<String>();
    assert!(refusal("<a>".repeat(100)).ends_with("exceeds the depth limit of 64"));
    assert!(refusal(format!("<a{attributes}/>")).ends_with("exceeds the attributes limit of 256"));
    assert!(
        refusal(format!("<a{}><b{}/></a>", prefixes(0), prefixes(200)))
            .ends_with("attributes limit of 256")
    );

    let mut limits = Limits::DEFAULT;
    (limits.elements, limits.document_bytes) = (2, 20);
    let error = |xml: &str| texts_under(xml.as_bytes(), &limits).unwrap_err();
    assert_eq!(error("<a><b/><b/></a>").text(), "exceeds the elements limit of 2");
    assert_eq!(error("<a>                  </a>").text(), "exceeds the document_bytes limit of 20");
    assert_eq!(error("<a><b/><b/></a>").kind(), ErrorKind::Limit);
}

#[test]
fn a_flood_of_findings_is_cut_off_and_the_text_kept() {
    let (text, codes) = read(format!("<a><b>{}</b></a>", "& ".repeat(5000)));
    assert_eq!((text.len(), codes.len(), codes[1000]), (10_000, 1001, "xml.more-findings"));
}

#[test]
fn times_are_read_in_every_clear_form() {
    use DateTimeForm::{Fraction, Loose, NoOffset, Plain, Zulu};
    for (text, shown, form) in [
        ("2031-03-04T05:06:07+00:00", "2031-03-04T05:06:07-00:00", Plain),
        ("2031-12-31T24:00:00+05:45", "2032-01-01T00:00:00+05:45", Plain),
        ("2031-03-04T05:06:07.1234567891-00:30", "2031-03-04T05:06:07.123456789-00:30", Fraction),
        ("2031-03-04T05:06:07Z", "2031-03-04T05:06:07-00:00", Zulu),
        ("2031-03-04T05:06:07", "2031-03-04T05:06:07-00:00", NoOffset),
        ("2031-03-04T05:06:07-6:00", "2031-03-04T05:06:07-06:00", Loose),
        ("2031-03-04 05:06+0200", "2031-03-04T05:06:00+02:00", Loose),
    ] {
        let (time, found) = DateTime::parse_lenient(text).unwrap();
        assert_eq!((&*time.to_string(), found), (shown, form), "{text}");
    }
    for text in [
        "",
        "2031-02-30T00:00:00Z",
        "2031-03-04",
        "2031-03-04T05:06:07+14:01",
        "0000-01-01T00:00:00Z",
    ] {
        assert_eq!(DateTime::parse_lenient(text), None, "{text}");
    }
}

const URIS: [(&str, bool); 15] = [
    ("", true),
    ("www.example.org/a b", true),
    ("https://user@example.org:8/é?q=1&r=/?#top[1]", true),
    ("http://[::1]:80/", true),
    ("mailto:a@example.org", true),
    ("./a:b", true),
    ("http://example.org/%zz", false),
    ("100%", false),
    ("http://example.org:port/", false),
    ("http://example.org:/", false),
    ("http://a@b@example.org/", false),
    ("see here: example", false),
    ("a#b#c", false),
    ("http://example.org/?a[]=1", false),
    ("http://example.org/[1]", false),
];

#[test]
fn any_uri_follows_rfc_3986() {
    for (uri, valid) in URIS {
        assert_eq!(xsd::is_any_uri(uri), valid, "{uri}");
    }
}

#[test]
#[ignore = "needs xmllint"]
fn xmllint_has_the_same_verdict_on_uris() {
    let schema = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("uri.xsd");
    let text = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="anyURI"/></schema>"#;
    std::fs::write(&schema, text).unwrap();
    for (uri, valid) in URIS {
        let mut xml = Writer::new();
        xml.leaf("a", uri).unwrap();
        assert_eq!(
            alertwire_testkit::xmllint(&schema, xml.finish().as_bytes()).is_ok(),
            valid,
            "{uri}"
        );
    }
}

#[test]
fn the_writer_gives_these_bytes() {
    let awkward = "<a> & \"b\" 'c' &apos;\t\r\n";
    let mut xml = Writer::new();
    xml.open("r").attribute("a", awkward).unwrap().open("empty").close();
    xml.open("outer").leaves("t", [awkward, ""]).unwrap();
    let expected = r#"<?xml version="1.0" encoding="UTF-8"?>
<r a="&lt;a&gt; &amp; &quot;b&quot; 'c' &amp;apos;&#9;&#13;&#10;">
  <empty/>
  <outer>
    <t>&lt;a&gt; &amp; "b" 'c' &amp;apos;TAB&#13;
</t>
    <t></t>
  </outer>
</r>
"#;
    assert_eq!(xml.finish(), expected.replace("TAB", "\t"));
}

#[test]
fn the_writer_refuses_what_xml_cannot_hold() {
    for letter in ['\0', '\u{1B}', '\u{FFFE}', '\u{FFFF}'] {
        let error = Writer::new().open("a").leaf("b", letter).unwrap_err();
        assert_eq!(error.to_string(), format!("/a/b: XML cannot hold U+{:04X}", u32::from(letter)));
    }
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    #[test]
    fn written_text_is_the_same_text_to_both_readers(text in r#"([<>&"'\t\r\n\]é🌊 a]|\]\]>|&amp;){0,20}"#) {
        let mut xml = Writer::new();
        xml.open("a").attribute("c", &text).unwrap().leaf("b", &text).unwrap();
        let xml = xml.finish();
        let tree = roxmltree::Document::parse(&xml).unwrap();
        prop_assert_eq!(tree.root_element().attribute("c"), Some(&*text));
        prop_assert_eq!(tree.root_element().first_element_child().unwrap().text().unwrap_or(""), &text);
        prop_assert_eq!(read(&xml), (text, vec![]));
    }

    #[test]
    fn clean_reading_agrees_with_roxmltree_on_what_is_well_formed(
        inner in r#"(<b>|</b>|<b/>|<b c="1">|<p:b/>|<!--|-->|--|<!\[CDATA\[|\]\]>|<\?p |\?>|&lt;|&|<|>|é| |1){0,7}"#,
    ) {
        let xml = format!("<a>{inner}</a>");
        let ours = Source::decode(xml.as_bytes(), &Limits::DEFAULT).unwrap().read(|reader| {
            reader.root()?;
            reader.skip()
        });
        let is_clean = ours.is_ok_and(|read| read.findings.is_empty());
        prop_assert_eq!(is_clean, roxmltree::Document::parse(&xml).is_ok(), "{}", xml);
    }
}
