//! Bytes to text with `\n` line ends: the one place that knows about encodings.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use bezfit_format::quote;
use bezfit_format::{Error, Warning, foreign};

/// Bytes examined for the zeros of UTF-16 and for an XML declaration.
const HEAD: usize = 256;

pub(crate) struct Decoded<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) encoding: &'static Encoding,
    /// A warning, if the code page had to be assumed.
    pub(crate) guess: Option<Warning>,
}

impl Decoded<'_> {
    /// Adds to an error that a wrong code page may be its cause. A name may then not be found, and
    /// in Shift JIS or GBK a letter's second byte can pass for JSON's backslash.
    pub(crate) fn blame(&self, error: Error) -> Error {
        let (line, cause) = match error {
            Error::Malformed { line, cause, .. } if self.guess.is_some() => (line, cause),
            Error::InvalidValue(cause) if self.guess.is_some() => (None, cause),
            other => return other,
        };
        let cause = format!("{cause}; the text is not UTF-8, and was read as Windows-1252");
        Error::ambiguous(line, cause, "encoding")
    }
}

pub(crate) fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Decoded<'a>, Error> {
    let refuse = |kind| {
        Err(Error::Unsupported(format!(
            "this is {kind}, not a file of points"
        )))
    };
    if let Some(kind) = foreign::by_signature(bytes) {
        return refuse(kind);
    }
    let given = label.map(|label| {
        by_label(label)
            .ok_or_else(|| Error::InvalidValue(format!("{} is not a known encoding", quote(label))))
    });
    let head = &bytes[..bytes.len().min(HEAD)];
    let utf8 = std::str::from_utf8(bytes);
    let known = given.transpose()?.or_else(|| unmarked_utf16(head));
    let known = known
        .or(utf8.is_ok().then_some(UTF_8))
        .or_else(|| declared(head));
    // A byte-order mark overrides the encoding that is passed.
    let assumed = known.unwrap_or(WINDOWS_1252);
    let (used, mark) = Encoding::for_bom(bytes).unwrap_or((assumed, 0));
    let text = used.decode_without_bom_handling(&bytes[mark..]).0;
    let guess = utf8
        .err()
        .filter(|_| known.is_none() && used == WINDOWS_1252)
        .map(|fault| {
            let line = bytes[..fault.valid_up_to()]
                .split(|&byte| byte == b'\n')
                .count();
            Warning::new(
                Some(line),
                "the text is not UTF-8, so names were read as Windows-1252",
                Some("encoding"),
            )
        });
    let text = tidy(text);
    if text.contains('\0') {
        return refuse("binary data");
    }
    if let Some(kind) = foreign::by_text(&text) {
        return Err(Error::Unsupported(format!(
            "this is {kind}, which is not read; export it as SVG, GeoJSON or a table of points"
        )));
    }
    if text.trim().is_empty() {
        return Err(Error::malformed("the file is empty"));
    }
    Ok(Decoded {
        text,
        encoding: used,
        guess,
    })
}

/// The web's labels, and the numbers by which Windows users know the East Asian code pages.
fn by_label(label: &str) -> Option<&'static Encoding> {
    let label = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        _ => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

/// Digits and punctuation in UTF-16 leave every other byte zero.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = head.as_chunks::<2>().0;
    let mostly_zero =
        |at: usize| 2 * pairs.iter().filter(|pair| pair[at] == 0).count() > pairs.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head);
    let declaration = head.strip_prefix("<?xml")?.split("?>").next()?;
    by_label(
        declaration
            .split_once("encoding")?
            .1
            .split(['"', '\''])
            .nth(1)?,
    )
}

/// Unifies line ends and drops what editors leave behind, keeping each line's number.
fn tidy(mut text: Cow<'_, str>) -> Cow<'_, str> {
    // Ctrl-Z ends a DOS file, and joined files hold byte-order marks in the middle.
    for (litter, clean) in [
        ("\r\r\n", "\n"),
        ("\r\n", "\n"),
        ("\r", "\n"),
        ("\x1a", ""),
        ("\u{feff}", ""),
    ] {
        if text.contains(litter) {
            text = text.replace(litter, clean).into();
        }
    }
    if text.trim_start().starts_with("```") {
        let lines = text
            .lines()
            .map(|line| if line.starts_with("```") { "" } else { line });
        text = lines.collect::<Vec<_>>().join("\n").into();
    }
    text
}
