//! Where an element's geometry stands in the document's text, and whether it may be replaced.

use std::collections::HashSet;

use bezfit_curve::kurbo::{Affine, Point};
use roxmltree::{Document, Node};
use svgtypes::NumberListParser;

use super::css::{self, Sheet};
use super::geometry::{self, Outline};
use super::links::{Links, is_animation};
use super::plain::Drawn;
use crate::pen::Pen;
use crate::source::{Edit, Element, Obstacle, Run};

pub(super) struct Locator<'a, 'i> {
    links: &'a Links<'a, 'i>,
    /// The words of the selectors that may be the name of an element or an attribute.
    selected: HashSet<&'a str>,
    /// Whether a script, or a style sheet in another file, may select anything.
    has_unseen_selectors: bool,
    /// Whether a rule that was not applied, such as one for dark mode, may set markers or dashes.
    may_be_marked: bool,
    may_be_dashed: bool,
}

impl<'a, 'i> Locator<'a, 'i> {
    pub(super) fn new(
        document: &Document<'_>,
        css: &str,
        sheet: &Sheet<'a>,
        links: &'a Links<'a, 'i>,
    ) -> Self {
        let is_break = |letter: char| !(letter.is_alphanumeric() || "-_.#".contains(letter));
        let words = sheet.selectors.iter().flat_map(|text| text.split(is_break));
        // What follows a dot or a hash is a class or an id.
        let selected = HashSet::from_iter(words.filter_map(|word| word.split(['.', '#']).next()));
        let is_unseen = |node: Node<'_, '_>| node.has_tag_name("script") || css::links_sheet(node);
        let may_set = |name: &str| {
            let mut unapplied = sheet.unapplied.iter();
            unapplied.any(|(_, block)| block.contains(name))
        };
        Self {
            links,
            has_unseen_selectors: css.contains("@import")
                || css.contains("-of-type")
                || document.descendants().any(is_unseen),
            selected,
            may_be_marked: may_set("marker"),
            may_be_dashed: may_set("dasharray"),
        }
    }

    /// `None` for a copy, and for an element that has no path data or list of points.
    pub(super) fn locate(
        &self,
        drawn: &Drawn<'_, '_>,
        painted: &usvg::Path,
        transform: Affine,
        pen: Option<Pen>,
    ) -> Option<Element> {
        let (node, outline) = (drawn.node, drawn.outline.as_ref()?);
        let name = node.tag_name().name();
        let data = match name {
            "path" => node.attribute_node("d")?,
            "polyline" | "polygon" => node.attribute_node("points")?,
            _ => return None,
        };
        // An element that comes from an entity may be drawn many times.
        let is_entity = node.range().start < node.document().root_element().range().start;
        if drawn.user.is_some() || is_entity {
            return None;
        }
        let is_renamed = name != "path";
        let is_selected = |names: &[&str]| names.iter().any(|name| self.selected.contains(name));
        let is_dashed = painted.stroke().is_some_and(|it| it.dasharray().is_some());
        let obstacles = [
            (Obstacle::Markers, drawn.is_marked || self.may_be_marked),
            (
                Obstacle::Referenced,
                node.ancestors()
                    .any(|it| self.links.targets.contains(&it.id())),
            ),
            (Obstacle::Animated, node.children().any(is_animation)),
            (
                Obstacle::Selected,
                drawn.is_styled || is_selected(&["d", "points"]),
            ),
            (
                Obstacle::Selected,
                is_renamed && (self.has_unseen_selectors || is_selected(&[name, "path"])),
            ),
            (
                Obstacle::Invalid,
                outline.is_cut_short || (is_renamed && node.has_attribute("d")),
            ),
            (Obstacle::Dashes, is_dashed || self.may_be_dashed),
            (
                Obstacle::CrispEdges,
                !painted.rendering_mode().use_shape_antialiasing(),
            ),
        ];
        Some(Element {
            data: data.range(),
            runs: runs(data.value(), outline),
            edits: if is_renamed {
                renaming(node)?
            } else {
                Vec::new()
            },
            to_local: transform.inverse(),
            pen,
            obstacle: obstacles
                .into_iter()
                .find_map(|(it, is_found)| is_found.then_some(it)),
        })
    }
}

/// Path data cut before each moveto command; nothing for a list of points.
fn runs(data: &str, outline: &Outline) -> Vec<Run> {
    let elements = outline.path.elements();
    let starts = Vec::from_iter(data.match_indices(['M', 'm']).map(|(at, _)| at));
    let run = |(index, (&start, &first)): (usize, (&usize, &usize))| {
        let end = outline
            .runs
            .get(index + 1)
            .map_or(elements.len(), |&end| end);
        let text = &data[start..starts.get(index + 1).map_or(data.len(), |&end| end)];
        Run {
            text: text.to_owned(),
            anchored: anchored(text, elements[first].end_point().unwrap_or_default()),
            subpaths: geometry::subpaths(&elements[first..end]).count(),
        }
    };
    starts
        .iter()
        .zip(&outline.runs)
        .enumerate()
        .map(run)
        .collect()
}

/// A run that no longer depends on where the one before it ends.
fn anchored(text: &str, start: Point) -> String {
    let Some(arguments) = text.strip_prefix('m') else {
        return text.to_owned();
    };
    let is_command = |letter: char| letter.is_ascii_alphabetic() && !"eE".contains(letter);
    let (numbers, rest) = arguments.split_at(arguments.find(is_command).unwrap_or(arguments.len()));
    // Sums of relative coordinates carry noise in their last digits.
    let [x, y] = [start.x, start.y].map(|it| format!("{it:.11e}").parse().unwrap_or(it));
    let mut out = format!("M{x} {y}");
    // Further pairs after a relative moveto are relative lines.
    for (index, number) in NumberListParser::from(numbers.trim())
        .flatten()
        .skip(2)
        .enumerate()
    {
        out += &format!("{}{number}", if index == 0 { 'l' } else { ' ' });
    }
    out + rest
}

/// The edits that make an element a `<path>`.
fn renaming(node: Node<'_, '_>) -> Option<Vec<Edit>> {
    let (name, range) = (node.tag_name().name(), node.range());
    let tag = node.document().input_text().get(range.clone())?;
    let opening = tag.find(char::is_whitespace)?.checked_sub(name.len())?;
    let closing = tag.rfind(name).filter(|_| !tag.ends_with("/>"));
    let places = [opening]
        .into_iter()
        .chain(closing)
        .map(|at| range.start + at);
    Some(
        places
            .map(|at| (at..at + name.len(), "path".to_owned()))
            .collect(),
    )
}
