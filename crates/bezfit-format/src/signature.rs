//! The mark by which a PNG preview is known as ours.

/// The bytes of a PNG file's own signature and of its header, which must come first.
const HEADER: usize = 33;
/// A chunk that says `Software: bezfit`, with its length and its CRC.
const SOFTWARE: &[u8] = b"\0\0\0\x0ftEXtSoftware\0bezfit\x6e\x7d\x9b\x56";

/// Adds the mark.
pub fn sign_png(png: &mut Vec<u8>) {
    let at = HEADER.min(png.len());
    png.splice(at..at, SOFTWARE.iter().copied());
}

/// Whether a file has the mark.
pub fn is_own_png(bytes: &[u8]) -> bool {
    bytes
        .get(HEADER..)
        .is_some_and(|rest| rest.starts_with(SOFTWARE))
}
