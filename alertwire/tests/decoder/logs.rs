//! EAS feeds and modem logs.

use alertwire::cmas::{MessageId, Serial};
use alertwire::{Format, cmas};

use crate::{decode, decode_in_pieces, decode_so_far, encode, flood};

const TEST: &str = "ZCZC-WXR-RWT-099001+0030-0631306-SAMPLE/1-";
const TORNADO: &str = "ZCZC-WXR-TOR-099001+0030-0631306-SAMPLE/1-";

fn raw_feed(between: &[u8]) -> Vec<u8> {
    let burst = |text: &str| [&[0xAB; 16], text.as_bytes(), between].concat();
    [TEST, TEST, "NNNN", TORNADO].map(burst).concat()
}

#[test]
fn every_header_of_a_raw_feed_is_read_as_it_ends() {
    for between in [&b""[..], b"\r\n", b"\0\xFF\x13", b"#\xFE", b"\n#"] {
        assert_eq!(decode(raw_feed(between)).each("event"), ["RWT", "RWT", "TOR"], "{between:?}");
        assert_eq!(decode_so_far(raw_feed(between)).each("event"), ["RWT", "RWT", "TOR"]);
    }
    assert_eq!(decode_so_far(TORNADO).each("event"), ["TOR"]);
    assert_eq!(encode(Format::Same, raw_feed(b"")).len(), 3);
}

#[test]
fn a_damaged_header_hides_no_other_on_its_line() {
    let found = decode(format!("ZCZC-WXR-TO{TEST}{}{TORNADO}", &TEST[..TEST.len() - 1]));
    let headers: Vec<_> = found.lines.iter().map(|line| &line["message"]["event"]).collect();
    assert_eq!(headers, ["RWT", "RWT", "TOR"]);
    assert!(found.refusals.len() == 1 && found.refusals[0].contains("EEE"), "{:?}", found.refusals);
}

#[test]
fn a_header_is_found_behind_whatever_logs_it() {
    let body = &TORNADO[4..];
    for (log, passed_over) in [
        (format!("<ENDECSTART>\r\nA fictitious warning.\r\n{TORNADO}\r\n<ENDECEND>\r\n"), 3),
        (format!("<13>Mar  4 13:06:00 box cron: ran\n<13>Mar  4 13:06:40 box eas: {TORNADO}\n"), 1),
        (format!("<14>1 2031-03-04T13:06:40Z box eas - - - {TORNADO}\n"), 0),
        (
            format!(
                "Mar  4 13:06:00 box sshd: session=00112233445566778899aabbccddeeff\nEAS: {TORNADO}\n"
            ),
            1,
        ),
        (
            format!(
                "{{\"demod_name\":\"POCSAG512\"}}\n{{\"demod_name\":\"EAS\",\"header_begin\":\"ZCZC\",\"last_message\":\"{body}\"}}\n"
            ),
            1,
        ),
        (format!("{{\"time\": 1, \"header\": \"{}\"}}\n", TORNADO.replace('/', "\\/")), 0),
        ("Mar  4 13:06:00 box kernel: nothing to report\n".repeat(4000) + TORNADO + "\n", 4000),
    ] {
        let found = decode(&log);
        assert_eq!(found.each("header"), [TORNADO], "{log:.200}");
        assert_eq!(found.errors, [""; 0]);
        let counted: Vec<_> = found
            .notes
            .iter()
            .map(|note| note.split(' ').nth(2).unwrap().parse().unwrap())
            .collect();
        assert_eq!(counted.iter().sum::<usize>(), passed_over, "{log:.200}");
        assert_eq!(decode_so_far(&log).lines.len(), 1, "{log:.200}");
    }
}

#[test]
fn a_header_that_an_alert_quotes_is_no_header() {
    let quoting = flood().replace("<instruction>", &format!("<instruction>{TORNADO} "));
    let bare = quoting[quoting.find("<alert").unwrap()..].to_owned();
    for input in
        [quoting.clone(), format!("<list>{bare}</list>"), format!("<!-- {TORNADO} -->\n{bare}")]
    {
        assert_eq!(decode(input).each("identifier"), ["sample-flood-1"]);
    }
    let section = encode(Format::Scte18, flood().replace("This is a", TORNADO)).concat();
    assert_eq!(decode(section).each("event_code"), ["EVI"]);
}

fn pages(id: u16, text: &str) -> Vec<String> {
    let message =
        cmas::Message::builder(MessageId(id), Serial(0x4010), text).build(|_| {}).unwrap();
    cmas::gsm::pages(&message.as_message()).map(hex::encode_upper).collect()
}

#[test]
fn pages_are_found_in_a_modems_log() {
    let text = "FICTITIOUS SAMPLE. ".repeat(7) + "End.";
    let manager = |quoted: &str| {
        format!("Mar 04 13:06:40 phone ModemManager[5]: <dbg> [ttyUSB2/at] <-- '{quoted}'\n")
    };
    let chatter = manager("<CR><LF>+CSQ: 20,99<CR><LF>")
        + &manager("<CR><LF>89001012012341234012345678<CR><LF>")
        + "Mar 04 13:06:41 phone kernel: usb 1-1: reset\n";
    let styles: [&dyn Fn(&String) -> String; 4] = [
        &|page| manager(&format!("<CR><LF>+CBM: 88<CR><LF>{page}<CR><LF>")),
        &|page| {
            manager(&format!("<CR><LF>+CBM: 88<CR><LF>{}", &page[..51]))
                + &manager(&format!("{}<CR><LF>", &page[51..]))
        },
        &|page| format!("ofonod[7]: Aux: < \\r\\n+CBM: 88\\r\\n{page}\\r\\n\n"),
        &|page| format!("D/AT ( 90): AT< +CBM: 88\nD/RIL ( 90): poll\nD/AT ( 90): AT< {page}\n"),
    ];
    for style in styles {
        let log = chatter.clone() + &pages(4371, &text).iter().map(style).collect::<String>();
        let found = decode(&log);
        assert_eq!(found.each("text"), [&*text], "{log}");
        assert!(found.notes[0].starts_with("passed over"), "{log}");
        assert_eq!(decode_in_pieces(log.as_bytes(), 100, Some(Format::CbsGsm)).lines, found.lines);
    }
}

#[test]
fn a_page_in_any_script_is_detected() {
    for text in [
        "Вигаданий зразок: у Прикладній долині очікується повінь. Перейдіть на височину.",
        "架空の例です。見本の谷で洪水が予想されます。高台へ避難してください。指示があるまで待機してください。",
        "مثال خيالي: يتوقع حدوث فيضان في وادي المثال. انتقل إلى مكان مرتفع الآن.",
        "ตัวอย่างสมมติ: คาดว่าจะเกิดน้ำท่วมในหุบเขาตัวอย่าง โปรดย้ายไปที่สูง",
    ] {
        let pages = pages(50, text);
        assert_eq!(decode(pages.join("\n")).each("text"), [text]);
        assert_eq!(decode(hex::decode(pages.concat()).unwrap()).each("text"), [text]);
    }
}

#[test]
fn a_modem_in_text_mode_is_named() {
    let found = decode("+CBM: 16400,4371,1,1,1\r\nA fictitious sample.\r\n");
    assert_eq!(found.refusals, ["the modem is in text mode; set PDU mode with AT+CMGF=0"]);
}

#[test]
fn pages_on_one_port_are_not_mixed_with_what_another_says() {
    let page = &pages(4371, "FICTITIOUS SAMPLE.")[0];
    let said = format!("<CR><LF>+CBM: 88<CR><LF>{page}<CR><LF>");
    let (first, second) = said.split_at(70);
    let line = |port: &str, quoted: &str| format!("ModemManager[5]: [{port}] <-- '{quoted}'\n");
    let log = line("ttyUSB2/at", first)
        + &line("ttyUSB1/gps", "$GPGGA,1,2*33<CR><LF>")
        + &line("ttyUSB2/at", second);
    assert_eq!(decode(log).each("text"), ["FICTITIOUS SAMPLE."]);
}

#[test]
fn a_page_that_a_terminal_wrapped_is_joined_and_one_that_it_cut_is_refused() {
    let text = "FICTITIOUS SAMPLE. ".repeat(7) + "End.";
    let log = |style: fn(&str) -> String| {
        pages(4371, &text)
            .iter()
            .map(|page| format!("+CBM: 88\r\n{}\r\n", style(page)))
            .collect::<String>()
    };
    let wrapped = log(|page| [&page[..80], &page[80..160], &page[160..]].join("\r\n"));
    assert_eq!(decode(wrapped).each("text"), [&*text]);

    let found = decode(log(|page| page[..80].to_owned()));
    let cause = "the page is cut short: it has 40 of the 88 bytes that the modem announced";
    assert_eq!(found.refusals, [cause; 2]);
    assert_eq!(found.errors, ["cbs.incomplete"]);
}

#[test]
fn a_raw_feed_may_have_parity_and_start_with_noise() {
    let with_parity = TORNADO.bytes().map(|byte| byte | (byte.count_ones() as u8) << 7);
    let burst: Vec<u8> = [0xAB; 16].into_iter().chain(with_parity).collect();
    for noise in [&b""[..], b"\xFF\xFE", b"\x00\x91\x13\xE7\x80\x07\xC4"] {
        assert_eq!(
            decode([noise, &burst, &raw_feed(b"")].concat()).each("event"),
            ["TOR", "RWT", "RWT", "TOR"],
            "{noise:?}"
        );
    }
}

#[test]
fn a_burst_that_is_past_reading_is_counted() {
    let damaged = [&[0xAB; 16][..], b"ZCZB-WXR-TOR-099001*0030-0631306-SAMPLE/1-"].concat();
    let found = decode([damaged, raw_feed(b"")].concat());
    assert_eq!(found.each("event"), ["RWT", "RWT", "TOR"]);
    assert_eq!(found.notes, ["passed over 1 burst too damaged to read"]);
}

#[test]
fn words_of_another_format_in_a_log_do_not_hide_its_headers() {
    for words in [
        "LAT...LON 3010 14020 3010 14000 3030 14000",
        "poll: got <alert xmlns=\"urn:oasis:names:tc:emergency:cap:1.2\"> from the server",
    ] {
        assert_eq!(
            decode(format!("A log\n{words}\n\n{TORNADO}\n")).each("event"),
            ["TOR"],
            "{words}"
        );
    }
}
