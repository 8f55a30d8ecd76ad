//! Files that people give by mistake, so that a refusal can name them.

/// Bytes examined of a text file.
const HEAD: usize = 4096;
const SIGNATURES: [(&[u8], &str); 13] = [
    (b"\x89PNG", "an image"),
    (b"\xff\xd8\xff", "an image"),
    (b"GIF8", "an image"),
    (b"II*\0", "an image"),
    (b"MM\0*", "an image"),
    (b"%PDF", "a PDF document"),
    (b"%!PS", "a PostScript document"),
    (b"\xc5\xd0\xd3\xc6", "a PostScript document"),
    (b"\x1f\x8b", "a gzip archive"),
    (
        b"\xd0\xcf\x11\xe0",
        "an old or encrypted Office file (save it as xlsx or CSV)",
    ),
    (b"AutoCAD Binary DXF", "a DXF drawing"),
    (b"\x1b%-1BIN", "an HPGL plot"),
    (b"\x1b%0BIN", "an HPGL plot"),
];

/// What a file is, as in "a PDF document", by its first bytes.
pub fn by_signature(bytes: &[u8]) -> Option<&'static str> {
    if bytes.get(257..262) == Some(b"ustar") {
        return Some("a tar archive (of a WebPlotDigitizer project, unpack wpd.json)");
    }
    let found = SIGNATURES
        .iter()
        .find(|(start, _)| bytes.starts_with(start));
    found.map(|&(_, kind)| kind)
}

/// The same for text in the languages of CAD programs, machines and satellite receivers.
pub fn by_text(text: &str) -> Option<&'static str> {
    let head = text[..text.floor_char_boundary(HEAD)]
        .trim_start()
        .to_ascii_uppercase();
    if head.starts_with('<') {
        let root = head
            .split('<')
            .find(|tag| tag.starts_with(char::is_alphabetic))?;
        return match root.split([' ', '>', '\n', '\r', '\t']).next()? {
            "GPX" => Some("a GPX track"),
            "KML" => Some("a KML map"),
            _ => None,
        };
    }
    (is_dxf(&head).then_some("a DXF drawing"))
        .or(is_hpgl(&head).then_some("an HPGL plot"))
        .or(is_g_code(&head).then_some("a G-code program"))
}

/// Lines alternate between a group code and its value; 999 marks a comment.
fn is_dxf(head: &str) -> bool {
    let lines = Vec::from_iter(head.lines().map(str::trim));
    let mut groups = lines.as_chunks::<2>().0.iter();
    groups.find(|[code, _]| *code != "999") == Some(&["0", "SECTION"])
}

/// Instructions are two letters and their numbers, and some of them move the pen.
fn is_hpgl(head: &str) -> bool {
    let (mut instructions, mut moves, mut others) = (0, 0, 0);
    for part in head
        .split([';', '\n'])
        .map(str::trim)
        .filter(|part| !part.is_empty())
    {
        let is_instruction = part
            .get(..2)
            .is_some_and(|name| name.bytes().all(|byte| byte.is_ascii_uppercase()))
            && !part[2..].starts_with(',');
        instructions += usize::from(is_instruction);
        others += usize::from(!is_instruction);
        let has_numbers = |name: &&str| {
            part.split(name)
                .skip(1)
                .any(|it| starts_with_number(it.trim_start()))
        };
        moves += usize::from(is_instruction && ["PU", "PD", "PA", "PR"].iter().any(has_numbers));
    }
    moves > 0
        && instructions > 2 * others
        && head.contains("PD")
        && ["PU", "IN;"].iter().any(|it| head.contains(it))
}

/// Most lines are words of a letter and a number, and one of them has a G word.
fn is_g_code(head: &str) -> bool {
    let code = head
        .lines()
        .filter_map(|line| line.split([';', '(', '%']).next());
    let (mut blocks, mut others, mut has_g_word) = (0, 0, false);
    for line in code.map(str::trim).filter(|line| !line.is_empty()) {
        let is_letter = |letter: char| letter.is_ascii_uppercase();
        let is_block = line.starts_with(is_letter)
            && !line.contains([',', '\t'])
            && line
                .split(is_letter)
                .skip(1)
                .all(|word| starts_with_number(word) && !word.trim().contains(' '));
        blocks += usize::from(is_block);
        others += usize::from(!is_block);
        has_g_word |= is_block && line.contains('G');
    }
    has_g_word && blocks > others
}

fn starts_with_number(text: &str) -> bool {
    text.trim_start_matches(['-', '+', '.'])
        .starts_with(|letter: char| letter.is_ascii_digit())
}
