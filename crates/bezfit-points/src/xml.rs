use roxmltree::{Document, ParsingOptions};

use bezfit_format::{Error, limits};

/// Parses XML. Entities are allowed, as Illustrator writes them; none is ever fetched.
pub(crate) fn parse(text: &str) -> Result<Document<'_>, Error> {
    check_nesting(text)?;
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    // A declaration must come first, but pasted text often starts with an empty line.
    let text = if text.trim_start().starts_with("<?xml") {
        text.trim_start()
    } else {
        text
    };
    Document::parse_with_options(text, options)
        .map_err(|error| Error::malformed(format!("the XML is not well formed: {error}")))
}

/// The line of a byte of the document, from 1.
pub(crate) fn line(document: &Document<'_>, position: usize) -> usize {
    document.text_pos_at(position).row as usize
}

/// Refuses deep nesting before the parser recurses into it.
fn check_nesting(text: &str) -> Result<(), Error> {
    let (mut rest, mut depth) = (text, 0_usize);
    while let Some((_, tag)) = rest.split_once('<') {
        let after = |end: &str| tag.split_once(end).map_or("", |(_, after)| after);
        rest = match tag.as_bytes() {
            [b'!', b'-', b'-', ..] => after("-->"),
            [b'!', b'[', ..] => after("]]>"),
            [b'?', ..] => after("?>"),
            [b'!', ..] => tag,
            [b'/', ..] => {
                depth = depth.saturating_sub(1);
                tag
            }
            _ => {
                let end = tag_end(tag);
                depth += usize::from(!tag[..end].ends_with('/'));
                &tag[end..]
            }
        };
        limits::check_nesting(depth)?;
    }
    Ok(())
}

/// The position of the first `>` outside quotes.
fn tag_end(tag: &str) -> usize {
    let mut quote = None;
    let end = tag.bytes().position(|byte| {
        match quote {
            Some(open) if byte == open => quote = None,
            None if byte == b'"' || byte == b'\'' => quote = Some(byte),
            _ => {}
        }
        quote.is_none() && byte == b'>'
    });
    end.unwrap_or(tag.len())
}
