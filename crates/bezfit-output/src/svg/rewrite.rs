//! New path data spliced into the original text, so that all else stays as it was.

use std::collections::BTreeMap;
use std::ops::Range;

use bezfit_curve::{Drawing, Path};

use crate::options::Options;
use crate::path_data;
use crate::placed::Placed;
use bezfit_format::Warning;
use bezfit_points::source::{Edit, Element, Obstacle, Source};

/// How far the corners of a stroke may move, in tolerances: a corner is a pixel or two, not an edge.
const CORNER_SLACK: f64 = 2.0;

/// The changes to a document.
pub(crate) struct Rewrite<'a> {
    source: &'a Source,
    edits: Vec<Edit>,
    /// The line and the number of the elements that each obstacle keeps from being simplified.
    obstructed: BTreeMap<Obstacle, (usize, usize)>,
    /// The segments of the drawing as the document will have it.
    pub(crate) segments: usize,
}

impl<'a> Rewrite<'a> {
    /// Plans the SVG document that the points came from, with the curves of `drawing`. `None` if
    /// there is no such document, the page is to change, or the drawing does not have a path for
    /// each of its subpaths.
    pub(crate) fn new(drawing: &Drawing, options: &Options<'a>) -> Option<Self> {
        let points = options
            .points
            .filter(|_| options.size.is_none() && !options.crop)?;
        let source = points.svg.as_ref();
        let source = source.filter(|source| source.elements.len() == drawing.shapes.len())?;
        let originals = points
            .series
            .iter()
            .filter_map(|series| series.original.as_ref());
        let mut originals = originals.peekable();
        let mut rewrite = Self {
            source,
            edits: Vec::new(),
            obstructed: BTreeMap::new(),
            segments: 0,
        };
        for (index, (element, shape)) in source.elements.iter().zip(&drawing.shapes).enumerate() {
            let old = std::iter::from_fn(|| originals.next_if(|(_, shape)| *shape == index));
            let old: Vec<&Path> = old.map(|(path, _)| path).collect();
            if old.len() != shape.paths.len() {
                return None;
            }
            rewrite.segments += old.iter().map(|path| path.segments().len()).sum::<usize>();
            let pairs: Vec<[&Path; 2]> =
                old.into_iter().zip(&shape.paths).map(Into::into).collect();
            if let Some(element) = element.as_ref().filter(|_| is_changed(&pairs)) {
                rewrite.plan(element, &pairs, options)?;
            }
        }
        Some(rewrite)
    }

    /// `pairs` holds each subpath as it was, and as it is to be.
    fn plan(
        &mut self,
        element: &Element,
        pairs: &[[&Path; 2]],
        options: &Options<'_>,
    ) -> Option<()> {
        if let Some(obstacle) = element
            .obstacle
            .filter(|it| options.conservative || !it.is_slight())
        {
            let line = || self.source.text[..element.data.start].matches('\n').count() + 1;
            self.obstructed
                .entry(obstacle)
                .or_insert_with(|| (line(), 0))
                .1 += 1;
            return Some(());
        }
        let (mut data, mut saved) = ("d=\"".to_owned(), 0);
        if element.runs.is_empty() {
            let Some(fitted) = fitted_data(element, pairs, options) else {
                return Some(());
            };
            (data, saved) = (data + &fitted, segments_saved(pairs));
        }
        let (mut rest, mut follows_new) = (pairs, false);
        for run in &element.runs {
            let own = rest.split_off(..run.subpaths)?;
            let fitted = is_changed(own).then(|| fitted_data(element, own, options));
            let is_worthwhile = |it: &String| !options.conservative || it.len() < run.text.len();
            let fitted = fitted.flatten().filter(is_worthwhile);
            match &fitted {
                Some(fitted) => (data, saved) = (data + fitted, saved + segments_saved(own)),
                None if follows_new => data += &run.anchored,
                None => data += &run.text,
            }
            follows_new = fitted.is_some();
        }
        let mut edits = element.edits.clone();
        edits.push((element.data.clone(), data + "\""));
        let [old, new] = edits.iter().fold([0, 0], |[old, new], (range, text)| {
            [old + range.len(), new + text.len()]
        });
        if saved > 0 && (!options.conservative || new < old) {
            self.segments -= saved;
            self.edits.extend(edits);
        }
        Some(())
    }

    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let warning = |(obstacle, &(line, count)): (&Obstacle, &(usize, usize))| {
            let others = match count - 1 {
                0 => String::new(),
                more => format!(" (like {more} more)"),
            };
            let cause = format!(
                "a path is left as it is{others}, because {}",
                obstacle.reason()
            );
            Warning::new(Some(line), cause, None)
        };
        self.obstructed.iter().map(warning).collect()
    }

    /// The document in its own encoding, or in UTF-8 if that was UTF-16.
    pub(super) fn document(mut self) -> Option<Vec<u8>> {
        let Source { text, encoding, .. } = self.source;
        if encoding.output_encoding() != *encoding {
            self.edits
                .extend(declared_encoding(text).map(|label| (label, "UTF-8".to_owned())));
        }
        self.edits.sort_by_key(|(range, _)| range.start);
        let (mut out, mut done) = (String::new(), 0);
        for (range, new) in self.edits {
            out += text.get(done..range.start)?;
            out += &new;
            done = range.end;
        }
        out += text.get(done..)?;
        Some(encoding.encode(&out).0.into_owned())
    }
}

fn is_changed(pairs: &[[&Path; 2]]) -> bool {
    pairs.iter().any(|[old, new]| old != new)
}

fn segments_saved(pairs: &[[&Path; 2]]) -> usize {
    let saved = |[old, new]: &[&Path; 2]| old.segments().len().saturating_sub(new.segments().len());
    pairs.iter().map(saved).sum()
}

/// The new paths as path data, or `None` if they should not or cannot be written.
fn fitted_data(element: &Element, pairs: &[[&Path; 2]], options: &Options<'_>) -> Option<String> {
    let mut rounding = options.clone();
    if options.conservative {
        // Each path may have had a tolerance of its own, so it is rounded by its own error.
        (rounding.tolerance, rounding.common_step) = (None, None);
    }
    let mut data = Vec::new();
    for [old, new] in pairs {
        let slack = CORNER_SLACK * options.tolerance.unwrap_or(new.max_error());
        if options.conservative
            && element
                .pen
                .is_some_and(|pen| !pen.draws_alike(old, new, slack))
        {
            return None;
        }
        path_data::push(
            &mut data,
            &Placed::new(new, element.to_local, &rounding).ok()?,
        );
    }
    String::from_utf8(data).ok()
}

/// Where the XML declaration names an encoding.
fn declared_encoding(text: &str) -> Option<Range<usize>> {
    let (declaration, _) = text
        .split_once("?>")
        .filter(|_| text.starts_with("<?xml"))?;
    let key = declaration.find("encoding")?;
    let start = key + declaration[key..].find(['"', '\''])? + 1;
    Some(start..start + declaration[start..].find(['"', '\''])?)
}
