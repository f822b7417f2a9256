//! Constructs and their verdicts, production by production.

/// Where in a document a construct goes.
pub(super) enum Site {
    /// At the very start.
    Start,
    /// Between the XML declaration and the root.
    Prolog,
    /// Inside an element that may hold anything.
    Content,
    /// After the root.
    End,
}

use Site::*;

/// The sites, what is well formed there, and what is not.
#[rustfmt::skip]
pub(super) const TABLE: &[(&[Site], &[&str], &[&str])] = &[
    // The XML declaration: productions 23 to 26, 32, 80 and 81.
    (&[Start], &[
        "", "\u{FEFF}", "\n \t", "<?xml version='1.0'?>", "<?xml version = \"1.0\" ?>", "<?xml\nversion='1.1'\t?>",
        "<?xml version='1.0' encoding='utf-8'?>", "<?xml version='1.0' standalone='no'?>",
        "\u{FEFF}<?xml version='1.0' encoding='UTF-8' standalone='yes'?>",
    ], &[
        "<?xml?>", "<?xml ?>", "<?XML version='1.0'?>", "<?xMl version='1.0'?>", " <?xml version='1.0'?>",
        "<!-- a --><?xml version='1.0'?>", "<?xml version='1.0'?><?xml version='1.0'?>", "<?xml VERSION='1.0'?>",
        "<?xml version='1.0 '?>", "<?xml version='1.0?'?>", "<?xml version=''?>", "<?xml version=1.0?>", "<?xml version='1.0\"?>",
        "<?xml version'1.0'?>", "<?xml version='1.0'>", "<?xml version='1.0' version='1.0'?>", "<?xml encoding='UTF-8'?>",
        "<?xml encoding='UTF-8' version='1.0'?>", "<?xml version='1.0'encoding='UTF-8'?>", "<?xml version='1.0' encoding=''?>",
        "<?xml version='1.0' encoding=' UTF-8'?>", "<?xml version='1.0' encoding='8859'?>", "<?xml version='1.0' encoding='UTF/8'?>",
        "<?xml version='1.0' encoding='no-such'?>", "<?xml version='1.0' standalone='YES'?>", "<?xml version='1.0' other='a'?>",
        "<?xml version='1.0' standalone='yes' encoding='UTF-8'?>", "<? xml version='1.0'?>", "<?xml version='1.0'?>?>",
        "\u{FEFF}\u{FEFF}", "&#32;", "text",
    ]),
    // Comments and processing instructions: 15 to 17.
    (&[Prolog, Content, End], &[
        "<!---->", "<!-- a - b -->", "<!-- <a> & ]]> ?> -->", "<!--->-->", "<!-- é ' -->",
        "<?a?>", "<?a ?>", "<?a\tb?c>d ' ?>", "<?xml-stylesheet href='a'?>", "<?xmla?>", "<?é ü?>", "<?a <!-- ?>", "<?_a.b-1 ??>",
    ], &[
        "<!-- a -- b -->", "<!-- a --->", "<!- a -->", "<!-- a", "<!-- \u{1} -->", "<!-- \u{FFFF} -->", "<!>",
        "<??>", "<? a?>", "<?1a?>", "<?a:b?>", "<?a+b?>", "<?a\u{D7}?>", "<?a b>", "<?xml?>", "<?XML a?>", "<?xml version='1.0'?>",
        "<?a \u{8}?>",
    ]),
    // The document type declaration: 28, 28a, 28b and 75.
    (&[Start, Prolog], &[
        "<!DOCTYPE a>", "<!DOCTYPE\na:b >", "<!DOCTYPE a[]>", "<!DOCTYPE a [ ] >", "<!DOCTYPE a SYSTEM 'b>[c'>",
        "<!DOCTYPE a PUBLIC \"-//b'c\" 'd' [<!-- ' ]> -->]>", "<!DOCTYPE a [<?b it's ]>?>]>",
        "<!DOCTYPE a [<!ELEMENT a ANY> <!ATTLIST a b CDATA '>]'> <!NOTATION c SYSTEM 'd'>]>", "<!DOCTYPE a [<!ENTITY b '<c>]></c>'>]>",
        "<!DOCTYPE a [<!ENTITY % b '<!-- -->'> %b; ]>",
    ], &[
        "<!DOCTYPE>", "<!doctype a>", "<!DOCTYPE 1a>", "<!DOCTYPE a b>", "<!DOCTYPE a SYSTEM>", "<!DOCTYPE a SYSTEM'b'>",
        "<!DOCTYPE a system 'b'>", "<!DOCTYPE a PUBLIC 'b'>", "<!DOCTYPE a PUBLIC 'b{' 'c'>", "<!DOCTYPE a [>", "<!DOCTYPE a [] b>",
        "<!DOCTYPE a [text]>", "<!DOCTYPE a [<b/>]>", "<!DOCTYPE a [<!element a ANY>]>", "<!DOCTYPE a [<!ENTITY>]>",
        "<!DOCTYPE a [<!-- -- -->]>", "<!DOCTYPE a [% b;]>", "<!DOCTYPE a [<![CDATA[b]]>]>", "<!DOCTYPE a><!DOCTYPE a>", "<!ELEMENT a ANY>",
    ]),
    // Nothing else may be outside the root: 1, 22 and 27.
    (&[Prolog, End], &["", " \r\n\t"], &[
        "text", "&amp;", "&#32;", "<![CDATA[]]>", "<![CDATA[ ]]>", "]]>", "]", ">", "<", "</a>", "\u{A0}", "\u{C}", "\u{2}", "\u{FFFD}",
    ]),
    (&[End], &[], &["<!DOCTYPE a>", "<a>", "<a", "\u{FEFF}text"]),
    // Names: 4, 4a and 5.
    (&[Content], &[
        "<_/>", "<a.b-c_1/>", "<é/>", "<a\u{B7}b/>", "<a\u{301}/>", "<Ж ж=''/>", "<名前></名前>", "<xml/>", "<alert/>", "<alert>a</alert>",
    ], &[
        "<1a/>", "<-a/>", "<.a/>", "<a+b/>", "<\u{B7}a/>", "<\u{301}a/>", "<a\u{D7}/>", "<\u{F7}/>", "<a\u{A0}/>", "<a\u{37E}/>", "<a\u{2003}b=''/>",
        "<a\u{3000}/>", "<a\u{E000}/>", "<a 1b=''/>", "<a \u{D7}=''/>", "<a b\u{A0}=''/>", "<>", "< a/>",
    ]),
    // Tags and attributes: 10 and 39 to 44.
    (&[Content], &[
        "<a\n/>", "<a ></a\n>", "<a b = 'c\"' d=\"'\"/>", "<a b='>' c=']]>'/>", "<a b='&lt;&#60;&#x3C;'/>", "<a b='' B=''/>",
    ], &[
        "<a/ >", "<a>", "<a></A>", "<a><b></a></b>", "<a></ a>", "<a></a b=''>", "<a></a/>", "<a b/>", "<a b=/>", "<a b=c/>", "<a ='c'/>",
        "<a b='c\"/>", "<a b='c'd='e'/>", "<a b='<'/>", "<a b='&'/>", "<a b='&c;'/>", "<a b='' b=''/>", "<a b='\u{1}'/>",
    ]),
    // Characters, references and CDATA: 2, 14, 18 to 21, 66 and 68.
    (&[Content], &[
        "> ] ]] ]>", "\u{7F}\u{85}\u{FFFD}\u{10FFFF}", "&lt;&gt;&amp;&quot;&apos;", "&#9;&#0065;&#x10FFFF;&#xe9;", "<![CDATA[<a> & ]] ]]]>",
        "<![CDATA[</alert>]]>", "<![CDATA[]]>",
    ], &[
        "]]>", "<", "&", "&;", "&a;", "&amp", "&AMP;", "& amp;", "&#;", "&#x;", "&#0;", "&#1;", "&#X41;", "&#-1;", "&#xD800;", "&#xFFFE;",
        "&#x110000;", "&#99999999999;", "\u{B}", "\u{FFFE}", "<![cdata[a]]>", "<![CDATA [a]]>", "<![CDATA[a", "<!DOCTYPE a>", "<!ENTITY a 'b'>",
    ]),
    // Namespaces in XML: sections 3 to 6.
    (&[Content], &[
        "<p:a xmlns:p='urn:a'/>", "<a p:b='' xmlns:p='urn:a'/>", "<a xmlns=''/>", "<xml:a/>", "<a xml:lang='en' xml:space='preserve'/>",
        "<a xmlns:xml='http://www.w3.org/XML/1998/namespace'/>", "<a xmlns:xmla='urn:a'/>", "<xmlns/>", "<é:a xmlns:é='urn:a'/>",
        "<a xmlns:p='urn:a' xmlns:q='urn:b' p:b='' q:b='' b=''/>", "<a xmlns='urn:a' xmlns:p='urn:a' b='' p:b=''/>",
        "<p:alert xmlns:p='urn:a'>b</p:alert>", "<alert xmlns='urn:a'><alert/></alert>", "<a xmlns:p='urn:a'><p:b xmlns:p='urn:b'/></a>",
    ], &[
        "<p:a/>", "<a p:b=''/>", "<a xmlns:p='urn:a'/><p:a/>", "<:a/>", "<a:/>", "<a:b:c xmlns:a='urn:a'/>", "<a:1 xmlns:a='urn:a'/>",
        "<a :b=''/>", "<a b:=''/>", "<a xmlns:=''/>", "<a xmlns:p=''/>", "<xmlns:a/>", "<a xmlns:xml='urn:a'/>", "<a xmlns:xmlns='urn:a'/>",
        "<a xmlns:xmlns='http://www.w3.org/2000/xmlns/'/>", "<a xmlns:p='http://www.w3.org/2000/xmlns/'/>", "<a xmlns='http://www.w3.org/2000/xmlns/'/>",
        "<a xmlns:p='http://www.w3.org/XML/1998/namespace'/>", "<a xmlns='http://www.w3.org/XML/1998/namespace'/>",
        "<a xmlns:p='urn:a' xmlns:q='urn:a' p:b='' q:b=''/>", "<a xmlns:p='urn:a' xmlns:q='urn:&#97;' p:b='' q:b=''/>",
        "<a xmlns:p='urn:a' xmlns:p='urn:a'/>", "<p:a xmlns:p='urn:a' xmlns:q='urn:a'></q:a>",
    ]),
];
