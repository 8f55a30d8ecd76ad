//! What an element takes from those around it, beyond the paint that usvg hands down.

use std::rc::Rc;

use bezfit_curve::kurbo::Size;
use roxmltree::Node;

use crate::svg::length::Basis;
use crate::svg::losses::Loss;
use crate::svg::properties::{MARKERS, Properties, Variables};

#[derive(Clone)]
pub(super) struct Context<'a, 'i> {
    pub(super) variables: Rc<Variables>,
    pub(super) basis: Basis,
    pub(super) depth: usize,
    /// The `<use>` elements that this is a copy for, outermost first.
    pub(super) users: Vec<Node<'a, 'i>>,
    /// The size given by the `<use>` whose target is the next element.
    pub(super) user: Option<[Option<f64>; 2]>,
    /// The effects of the groups around it.
    pub(super) losses: Vec<Loss>,
    /// Whether each of [`MARKERS`] is set.
    markers: [bool; 3],
    /// Whether the fill or the stroke may be a gradient.
    pub(super) is_shaded: bool,
    in_marker: bool,
    in_clip: bool,
    /// The size given by the `<use>` whose target is this element.
    pub(super) given_size: [Option<f64>; 2],
}

impl<'a, 'i> Context<'a, 'i> {
    pub(super) fn new(viewport: Size) -> Self {
        Self {
            variables: Rc::default(),
            basis: Basis::new(viewport),
            depth: 0,
            users: Vec::new(),
            user: None,
            losses: Vec::new(),
            markers: [false; 3],
            is_shaded: false,
            in_marker: false,
            in_clip: false,
            given_size: [None; 2],
        }
    }

    pub(super) fn is_copy(&self) -> bool {
        !self.users.is_empty()
    }

    /// Markers within markers are not drawn, as they would multiply without bound.
    pub(super) fn is_marked(&self) -> bool {
        self.markers.contains(&true) && !self.in_marker
    }

    /// The context within an element, which loses the properties that usvg need not follow.
    pub(super) fn enter(&self, node: Node<'a, 'i>, properties: &mut Properties<'a>) -> Self {
        let mut inner = Self {
            variables: Rc::clone(&properties.variables),
            depth: self.depth + 1,
            user: None,
            given_size: self.user.unwrap_or_default(),
            in_marker: self.in_marker || node.has_tag_name("marker"),
            in_clip: self.in_clip || node.has_tag_name("clipPath"),
            ..self.clone()
        };
        let font_size = properties.get("font-size");
        let font_size = font_size.and_then(|text| self.basis.parse(text, self.basis.font_size));
        inner.basis.font_size = font_size.unwrap_or(self.basis.font_size);
        for (name, is_set) in MARKERS.into_iter().zip(&mut inner.markers) {
            *is_set = properties
                .get(name)
                .map_or(*is_set, |value| value != "none");
        }
        let mut paints = ["fill", "stroke"]
            .into_iter()
            .filter_map(|name| properties.get(name));
        inner.is_shaded |= paints.any(|paint| paint.contains("url("));
        // usvg is left the clips that it can compare with their shapes.
        let clip = properties.get("clip-path");
        let is_plain_clip = !inner.in_clip && clip.is_some_and(|clip| clip.starts_with("url("));
        for (name, loss) in [
            ("mask", Loss::Mask),
            ("filter", Loss::Filter),
            ("mix-blend-mode", Loss::Blend),
            ("clip-path", Loss::Clip),
        ] {
            if !(loss == Loss::Clip && is_plain_clip)
                && properties
                    .take(name)
                    .is_some_and(|value| value != "none" && value != "normal")
            {
                inner.losses.push(loss);
            }
        }
        inner
    }
}
