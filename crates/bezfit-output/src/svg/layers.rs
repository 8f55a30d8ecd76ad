//! Groups that Inkscape shows as layers, and that other editors name by their ids.

use bezfit_curve::Shape;

use bezfit_format::markup::escape;

pub(super) const NAMESPACE: &str =
    " xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\"";

/// The layer of a shape, unless its `neighbor` is in the same one.
fn own_layer(shapes: &[Shape], index: usize, neighbor: Option<usize>) -> Option<&str> {
    let beside = neighbor.and_then(|it| shapes.get(it)?.layer.as_deref());
    let own = shapes[index].layer.as_deref();
    own.filter(|_| own != beside)
}

/// Starts a group, if a shape is the first of its layer.
pub(super) fn open(out: &mut Vec<u8>, shapes: &[Shape], index: usize) {
    let Some(name) = own_layer(shapes, index, index.checked_sub(1)) else {
        return;
    };
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let words = Vec::from_iter(words.filter(|word| !word.is_empty())).join("-");
    // A layer may come back after another, and an id may not.
    let id = format!("layer{index}-{words}");
    let label = escape(name);
    let tag = format!("<g id=\"{id}\" inkscape:groupmode=\"layer\" inkscape:label=\"{label}\">\n");
    out.extend(tag.bytes());
}

/// Ends a group, if a shape is the last of its layer.
pub(super) fn close(out: &mut Vec<u8>, shapes: &[Shape], index: usize) {
    if own_layer(shapes, index, Some(index + 1)).is_some() {
        out.extend(b"</g>\n");
    }
}
