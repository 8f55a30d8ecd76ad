//! New path data spliced into the original text, so that all else stays as it was.

use std::ops::Range;

use bezfit_curve::{Drawing, Path};

use crate::output::options::Options;
use crate::output::path_data;
use crate::output::placed::Placed;
use crate::points::series::Points;
use crate::points::source::Edit;

/// The SVG document that the points came from, with the curves of `drawing`. `None` if
/// there is no such document, or the drawing does not have a path for each of its subpaths.
pub(super) fn document(
    points: &Points,
    drawing: &Drawing,
    options: &Options<'_>,
) -> Option<Vec<u8>> {
    let source = points
        .svg
        .as_ref()
        .filter(|source| source.elements.len() == drawing.shapes.len())?;
    let mut originals = points
        .series
        .iter()
        .filter_map(|series| series.original.as_ref())
        .peekable();
    let mut edits: Vec<Edit> =
        Vec::from_iter(declared_encoding(&source.text).map(|label| (label, "UTF-8".to_owned())));
    for (index, (element, shape)) in source.elements.iter().zip(&drawing.shapes).enumerate() {
        let old = std::iter::from_fn(|| originals.next_if(|(_, shape)| *shape == index));
        let old: Vec<&Path> = old.map(|(path, _)| path).collect();
        if old.len() != shape.paths.len() {
            return None;
        }
        if let Some(element) = element.as_ref().filter(|_| !shape.paths.iter().eq(old)) {
            let mut data = b"d=\"".to_vec();
            for path in &shape.paths {
                path_data::push(
                    &mut data,
                    &Placed::new(path, element.to_local, options).ok()?,
                );
            }
            edits.push((
                element.data.clone(),
                String::from_utf8_lossy(&data).into_owned() + "\"",
            ));
            edits.extend(element.edits.iter().cloned());
        }
    }
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let (mut out, mut done) = (String::new(), 0);
    for (range, new) in edits {
        out += source.text.get(done..range.start)?;
        out += &new;
        done = range.end;
    }
    Some((out + source.text.get(done..)?).into_bytes())
}

/// Where the XML declaration names an encoding other than the UTF-8 that is written.
fn declared_encoding(text: &str) -> Option<Range<usize>> {
    let declaration = text
        .split_once("?>")
        .filter(|_| text.starts_with("<?xml"))?
        .0;
    let key = declaration.find("encoding")?;
    let start = key + declaration[key..].find(['"', '\''])? + 1;
    let label = start..start + declaration[start..].find(['"', '\''])?;
    (!text[label.clone()].eq_ignore_ascii_case("utf-8")).then_some(label)
}
