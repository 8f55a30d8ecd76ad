//! Gradients, markers and other elements that are drawn only where they are referred to.

use std::fmt::Write;

use roxmltree::Node;

use super::{Context, Plain};
use crate::svg::properties::Properties;
use bezfit_format::Error;
use bezfit_format::markup::escape;

/// The longest chain of gradients that borrow from each other. It ends a chain that is a circle.
const MOST_LINKS: usize = 16;

impl<'a, 'i> Plain<'a, 'i> {
    pub(super) fn definition(
        &mut self,
        node: Node<'a, 'i>,
        mut properties: Properties<'a>,
        context: &Context<'a, 'i>,
    ) -> Result<(), Error> {
        let (name, start) = (node.tag_name().name(), self.text.len());
        match name {
            "linearGradient" | "radialGradient" => {
                let chain = std::iter::successors(Some(node), |&it| self.links.target(it));
                let lender = self.links.target(node).and_then(|it| it.attribute("id"));
                properties.take("href");
                if let Some(id) =
                    lender.filter(|_| chain.take(MOST_LINKS + 1).count() <= MOST_LINKS)
                {
                    properties.set("href", format!("#{id}"));
                }
                let stops = node.children().filter(Node::is_element).count();
                self.cost.most_stops = self.cost.most_stops.max(stops);
                self.container(name, node, properties, context)?;
            }
            "marker" => {
                self.container(name, node, properties, context)?;
                self.cost.longest_marker = self.cost.longest_marker.max(self.text.len() - start);
            }
            "stop" | "clipPath" => self.container(name, node, properties, context)?,
            // Only its presence is of use, but it may hold other definitions.
            "pattern" => {
                let id = escape(properties.get("id").unwrap_or_default());
                let tile = "width='1' height='1'";
                let _ = write!(
                    self.text,
                    "<pattern id='{id}' {tile}><rect {tile}/></pattern>"
                );
                properties.take("id");
                self.container("defs", node, properties, context)?;
            }
            "defs" | "symbol" | "mask" => self.container("defs", node, properties, context)?,
            _ => {}
        }
        Ok(())
    }
}
