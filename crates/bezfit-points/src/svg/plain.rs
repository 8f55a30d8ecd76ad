//! The document in the plain form that usvg is given.
//!
//! usvg has no `var()` or CSS transforms, keeps single precision, and does not say which element a
//! path came from. So CSS is folded into attributes, each `<use>` is copied out, and each shape
//! becomes a numbered `<path>` whose exact outline is kept beside the text.

mod context;
mod copies;
mod definitions;
mod shapes;

use std::fmt::Write;

use bezfit_curve::kurbo::{Affine, Size};
use context::Context;
use roxmltree::{Document, Node};
pub(super) use shapes::Drawn;

use super::css::Sheet;
use super::links::{Links, is_animation};
use super::losses::{Loss, Losses};
use super::page::Page;
use super::properties::Properties;
use super::transform::Transform;
use bezfit_format::markup::escape;
use bezfit_format::quote;
use bezfit_format::{Error, limits};

const SVG: &str = "http://www.w3.org/2000/svg";

/// What an id in the plain text stands for.
pub(super) enum Numbered<'a, 'i> {
    Drawn(Drawn<'a, 'i>),
    /// A group around an element whose transform depends on its bounds.
    Boxed(Transform),
}

pub(super) struct Plain<'a, 'i> {
    pub(super) text: String,
    pub(super) numbered: Vec<Numbered<'a, 'i>>,
    pub(super) losses: Losses,
    sheet: &'a Sheet<'a>,
    links: &'a Links<'a, 'i>,
    cost: shapes::Cost,
}

/// No `url()` can name an id with a space, so these ids hide none of the document's own.
pub(super) fn number(id: &str) -> Option<usize> {
    id.strip_prefix("number ")?.parse().ok()
}

impl<'a, 'i> Plain<'a, 'i> {
    pub(super) fn new(
        document: &'a Document<'i>,
        sheet: &'a Sheet<'a>,
        links: &'a Links<'a, 'i>,
    ) -> Result<(Self, Page), Error> {
        let root = document.root_element();
        let mut properties = Properties::new(root, sheet, &Default::default());
        let page = Page::take(&mut properties);
        let Size { width, height } = page.viewport;
        properties.set("viewBox", format!("0 0 {width:?} {height:?}"));
        let mut plain = Self {
            text: String::new(),
            numbered: Vec::new(),
            losses: Losses::default(),
            sheet,
            links,
            cost: shapes::Cost::default(),
        };
        let context = Context::new(page.viewport).enter(root, &mut properties);
        plain.note_ignored(root, &mut properties, &context);
        plain.container("svg", root, properties, &context)?;
        plain.cost.check()?;
        Ok((plain, page))
    }

    fn element(&mut self, node: Node<'a, 'i>, outer: &Context<'a, 'i>) -> Result<(), Error> {
        if !matches!(node.tag_name().namespace(), None | Some(SVG)) {
            return Ok(());
        }
        self.cost.elements += 1;
        limits::check(self.cost.elements, limits::MAX_SVG_ELEMENTS, "SVG elements")?;
        limits::check(self.text.len() as u64, limits::MAX_BYTES, "bytes")?;
        limits::check_nesting(outer.depth)?;
        let (name, position) = (node.tag_name().name(), node.range().start);
        let mut properties = Properties::new(node, self.sheet, &outer.variables);
        let context = outer.enter(node, &mut properties);
        self.note_ignored(node, &mut properties, &context);
        let is_boxed = self.resolve_transform(&mut properties, &context, position);
        match name {
            "path" | "polyline" | "polygon" | "line" | "rect" | "circle" | "ellipse" | "text"
            | "image" | "foreignObject" => self.shape(node, properties, &context)?,
            "use" => self.copy(node, properties, &context)?,
            "a" => self.container("g", node, properties, &context)?,
            "g" | "switch" => self.container(name, node, properties, &context)?,
            "svg" => self.viewport(node, properties, &context)?,
            "symbol" if outer.user.is_some() => self.viewport(node, properties, &context)?,
            "script" => self.losses.add(Loss::Script, position),
            _ if is_animation(node) => self.losses.add(Loss::Animation, position),
            // References go to the original of a definition, never to a copy.
            _ if context.is_copy() => {}
            _ => self.definition(node, properties, &context)?,
        }
        if is_boxed {
            self.text += "</g>";
        }
        Ok(())
    }

    fn note_ignored(
        &mut self,
        node: Node<'_, '_>,
        properties: &mut Properties<'a>,
        context: &Context<'a, 'i>,
    ) {
        let is_shape = matches!(
            node.tag_name().name(),
            "line" | "rect" | "circle" | "ellipse"
        );
        properties.resolve_numbers(is_shape, context.basis);
        for (name, value) in &properties.ignored {
            let cause = format!(
                "the {name} {} is not understood, and is ignored",
                quote(value)
            );
            match *name {
                _ if name.starts_with("background") => {
                    self.losses.add(Loss::Background, node.range().start)
                }
                _ if name.starts_with("animation") => {
                    self.losses.add(Loss::Animation, node.range().start)
                }
                _ => self.losses.describe(cause, Some(node.range().start)),
            }
        }
    }

    /// Leaves a plain matrix in `properties`, or else opens a group for it and says so.
    fn resolve_transform(
        &mut self,
        properties: &mut Properties<'a>,
        context: &Context<'a, 'i>,
        position: usize,
    ) -> bool {
        let Some(transform) = Transform::take(properties, "0 0") else {
            return false;
        };
        match transform.in_box(context.basis.viewport.to_rect()) {
            None => {
                let cause = format!(
                    "the transform {} is not understood, and is ignored",
                    quote(&transform.functions)
                );
                self.losses.describe(cause, Some(position));
            }
            Some(_) if transform.on_own_bounds => {
                let id = self.add(Numbered::Boxed(transform));
                let _ = write!(self.text, "<g id='{id}'>");
                return true;
            }
            Some(matrix) => properties.set("transform", matrix_text(matrix)),
        }
        false
    }

    fn container(
        &mut self,
        name: &str,
        node: Node<'a, 'i>,
        properties: Properties<'a>,
        context: &Context<'a, 'i>,
    ) -> Result<(), Error> {
        self.open(name, &properties);
        for child in node.children().filter(Node::is_element) {
            self.element(child, context)?;
        }
        let _ = write!(self.text, "</{name}>");
        Ok(())
    }

    fn open(&mut self, name: &str, properties: &Properties<'_>) {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "<{name}");
        for (name, value) in &properties.values {
            let _ = write!(self.text, " {name}='{}'", escape(value));
        }
        self.text.push('>');
    }

    /// The id that stands for `item`.
    fn add(&mut self, item: Numbered<'a, 'i>) -> String {
        self.numbered.push(item);
        format!("number {}", self.numbered.len() - 1)
    }
}

fn matrix_text(matrix: Affine) -> String {
    let [a, b, c, d, e, f] = matrix.as_coeffs();
    format!("matrix({a:?} {b:?} {c:?} {d:?} {e:?} {f:?})")
}
