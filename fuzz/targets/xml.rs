//! What roxmltree accepts is read, to the same text.
#![no_main]

use alertwire_base::Limits;
use alertwire_xml::{ErrorKind, Source};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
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
