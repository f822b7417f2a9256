//! What roxmltree accepts is read, to the same text.
#![no_main]

use alertwire_base::Limits;
use alertwire_xml::{Bounds, ErrorKind, Source, root_name};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // A document ends at the same place, however its bytes come.
    let end = |step: usize| {
        let mut bounds = Bounds::new("a", input.len().is_multiple_of(2));
        let mut heads = (0..input.len()).step_by(step).map(|len| &input[..len]);
        heads.find_map(|head| bounds.find_end(head, false)).or_else(|| bounds.find_end(input, true))
    };
    assert_eq!(end(1), end(usize::MAX));
    assert!(end(usize::MAX) <= Some(input.len()));
    root_name(&String::from_utf8_lossy(input));

    let Ok(source) = Source::decode(input, &Limits::DEFAULT) else { return };
    let ours = source.read(|reader| {
        let (root, mut cursor) = (reader.root()?, 0);
        assert!(
            root.attributes().eq(std::iter::from_fn(|| reader.next_attribute(&root, &mut cursor)))
        );
        reader.text()
    });
    if ours.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
        return;
    }
    // roxmltree lets through names that start with a colon, and references to any character.
    let text = source.text();
    if ["<:", "</:", "<?:", "&#"].iter().any(|it| text.contains(it))
        || text.contains('\r') && text.contains('&')
    {
        return;
    }
    if let Ok(tree) = roxmltree::Document::parse(text) {
        let texts = tree.root_element().descendants().filter(|node| node.is_text());
        assert_eq!(ours.unwrap().value, texts.filter_map(|node| node.text()).collect::<String>());
    }
});
