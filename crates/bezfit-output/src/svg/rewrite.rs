//! New path data spliced into the original text, so that all else stays as it was.

use std::collections::BTreeMap;
use std::ops::Range;

use bezfit_curve::kurbo::Affine;
use bezfit_curve::{Bezier, Drawing, Path};
use bezfit_points::Points;

use crate::options::Options;
use crate::path_data;
use crate::placed::{Placed, least_stretch};
use bezfit_format::Warning;
use bezfit_points::source::{Edit, Element, Obstacle, Source};

/// The most significant digits that a border is written with, to match a path that stays.
const MOST_DIGITS: i32 = 10;

/// A subpath as it was, and as it is to be.
#[derive(Clone, Copy)]
struct Change<'p> {
    old: &'p Path,
    new: &'p Path,
    /// If so, its neighbour relies on the change, and it is made whatever it costs.
    shares_border: bool,
}

impl Change<'_> {
    fn is_real(&self) -> bool {
        self.old != self.new
    }
}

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
        let changes = changes(points, drawing)?;
        let elements = || source.elements.iter().map(Option::as_ref).zip(&changes);
        let mut options = options.clone();
        let kept_steps = elements().filter_map(|(element, changes)| kept_step(element, changes));
        options.common_step = kept_steps.chain(options.common_step).reduce(f64::min);
        let old_segments = changes
            .iter()
            .flatten()
            .map(|it| it.old.segments().len())
            .sum();
        let mut rewrite = Self {
            source,
            edits: Vec::new(),
            obstructed: BTreeMap::new(),
            segments: old_segments,
        };
        for (element, changes) in elements() {
            if let Some(element) = element.filter(|_| changes.iter().any(Change::is_real)) {
                rewrite.plan(element, changes, &options)?;
            }
        }
        if options.conservative && !shortens(&rewrite.edits) {
            rewrite.edits.clear();
            rewrite.segments = old_segments;
        }
        Some(rewrite)
    }

    fn plan(
        &mut self,
        element: &Element,
        changes: &[Change<'_>],
        options: &Options<'_>,
    ) -> Option<()> {
        if let Some(obstacle) = element.obstacle(options.conservative) {
            let line = || self.source.text[..element.data.start].matches('\n').count() + 1;
            self.obstructed
                .entry(obstacle)
                .or_insert_with(|| (line(), 0))
                .1 += 1;
            return Some(());
        }
        let (mut data, mut saved) = ("d=\"".to_owned(), 0);
        if element.runs.is_empty() {
            let Some(fitted) = fitted_data(element, changes, options) else {
                return Some(());
            };
            (data, saved) = (data + &fitted, segments_saved(changes));
        }
        let (mut rest, mut follows_new) = (changes, false);
        for run in &element.runs {
            let own = rest.split_off(..run.subpaths)?;
            let fitted = own
                .iter()
                .any(Change::is_real)
                .then(|| fitted_data(element, own, options));
            let is_worthwhile = |it: &String| is_due(own, options) || it.len() < run.text.len();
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
        if saved > 0 && (is_due(changes, options) || shortens(&edits)) {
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

/// The changes to each shape. `None` unless the drawing has a path for each series.
fn changes<'p>(points: &'p Points, drawing: &'p Drawing) -> Option<Vec<Vec<Change<'p>>>> {
    let mut changes = vec![Vec::new(); drawing.shapes.len()];
    for series in &points.series {
        let (old, shape) = series.original.as_ref()?;
        let own: &mut Vec<_> = changes.get_mut(*shape)?;
        let new = drawing.shapes[*shape].paths.get(own.len())?;
        own.push(Change {
            old,
            new,
            shares_border: series.shares_border,
        });
    }
    (drawing.paths().count() == points.series.len()).then_some(changes)
}

/// Whether changes are made even if their text is longer, or their stroke's corners move.
fn is_due(changes: &[Change<'_>], options: &Options<'_>) -> bool {
    !options.conservative || changes.iter().any(|it| it.shares_border && it.is_real())
}

fn shortens(edits: &[Edit]) -> bool {
    let old: usize = edits.iter().map(|(range, _)| range.len()).sum();
    edits.iter().map(|(_, text)| text.len()).sum::<usize>() < old
}

fn segments_saved(changes: &[Change<'_>]) -> usize {
    let saved = |it: &Change<'_>| {
        it.old
            .segments()
            .len()
            .saturating_sub(it.new.segments().len())
    };
    changes.iter().map(saved).sum()
}

/// The step, in the drawing's units, that holds the digits of an element's borders that stay as
/// they are. On a coarser one, their neighbours would be rounded away from them.
fn kept_step(element: Option<&Element>, changes: &[Change<'_>]) -> Option<f64> {
    let to_local = element.map_or(Affine::IDENTITY, |it| it.to_local);
    let is_fixed = element.is_none_or(|it| it.obstacle(true).is_some());
    let kept = changes
        .iter()
        .filter(|it| it.shares_border && (is_fixed || !it.is_real()));
    let controls = kept
        .flat_map(|it| it.old.segments())
        .flat_map(Bezier::points);
    let decimals = |value: f64| {
        let most = MOST_DIGITS - value.abs().max(1.0).log10().ceil() as i32;
        let scaled = |decimals: i32| value * 10_f64.powi(decimals);
        let noise = 10_f64.powi(-most);
        (0..most)
            .find(|&it| (scaled(it) - scaled(it).round()).abs() <= noise * 10_f64.powi(it))
            .unwrap_or(most)
    };
    let local = controls.map(|it| to_local * it);
    let most = local.map(|it| decimals(it.x).max(decimals(it.y))).max()?;
    // A step is rounded down to a power of ten, so twice that power is safe from rounding.
    Some(2.0 * 10_f64.powi(-most) / least_stretch(to_local))
}

/// The new paths as path data, or `None` if they should not or cannot be written.
fn fitted_data(element: &Element, changes: &[Change<'_>], options: &Options<'_>) -> Option<String> {
    let mut rounding = options.clone();
    if !is_due(changes, options) {
        // Each path may have had a tolerance of its own, so it is rounded by its own error.
        (rounding.tolerance, rounding.common_step) = (None, None);
    }
    let mut data = Vec::new();
    for Change { old, new, .. } in changes {
        let tolerance = options.tolerance.unwrap_or(new.max_error());
        if !is_due(changes, options) && !element.keeps_corners(old, new, tolerance) {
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
