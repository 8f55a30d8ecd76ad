//! `<use>`, and the viewports that `<svg>` and `<symbol>` open.

use bezfit_curve::kurbo::Size;
use roxmltree::Node;

use super::{Context, Plain};
use crate::svg::page::view_box;
use crate::svg::properties::Properties;
use bezfit_format::Error;

impl<'a, 'i> Plain<'a, 'i> {
    /// Writes a `<use>` as a group around its target.
    pub(super) fn copy(
        &mut self,
        node: Node<'a, 'i>,
        mut properties: Properties<'a>,
        context: &Context<'a, 'i>,
    ) -> Result<(), Error> {
        let mut inner = context.clone();
        inner.users.push(node);
        let holds_user = |target: Node<'_, '_>| {
            let mut around = inner.users.iter().flat_map(Node::ancestors);
            around.any(|ancestor| ancestor == target)
        };
        let Some(target) = self.links.target(node).filter(|&it| !holds_user(it)) else {
            let cause = "a <use> is dropped, as it refers to itself or to nothing in this file";
            self.losses
                .describe(cause.to_owned(), Some(node.range().start));
            return Ok(());
        };
        let [x, y] = lengths(&properties, ["x", "y"], context).map(Option::unwrap_or_default);
        inner.user = Some(lengths(&properties, ["width", "height"], context));
        let own = properties.take("transform").unwrap_or_default();
        properties.set("transform", format!("{own} translate({x:?} {y:?})"));
        self.open("g", &properties);
        self.element(target, &inner)?;
        self.text += "</g>";
        Ok(())
    }

    pub(super) fn viewport(
        &mut self,
        node: Node<'a, 'i>,
        mut properties: Properties<'a>,
        context: &Context<'a, 'i>,
    ) -> Result<(), Error> {
        let [width, height] = lengths(&properties, ["width", "height"], context);
        let (outer, [given_width, given_height]) = (context.basis.viewport, context.given_size);
        let size = Size::new(
            given_width.or(width).unwrap_or(outer.width),
            given_height.or(height).unwrap_or(outer.height),
        );
        properties.set("width", format!("{:?}", size.width));
        properties.set("height", format!("{:?}", size.height));
        if node.has_tag_name("symbol") {
            properties.take("display");
        }
        let mut inner = context.clone();
        inner.basis.viewport = view_box(&properties).map_or(size, |view| view.size());
        self.container("svg", node, properties, &inner)
    }
}

fn lengths(
    properties: &Properties<'_>,
    [x, y]: [&str; 2],
    context: &Context<'_, '_>,
) -> [Option<f64>; 2] {
    [
        properties
            .get(x)
            .and_then(|text| context.basis.horizontal(text)),
        properties
            .get(y)
            .and_then(|text| context.basis.vertical(text)),
    ]
}
