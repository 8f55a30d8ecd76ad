//! Where an element's geometry stands in the document's text.

use bezfit_curve::kurbo::Affine;
use roxmltree::Node;
use simplecss::StyleSheet;

use super::properties;
use crate::markup::escape;
use crate::points::source::Element;

/// `None` for an element whose geometry cannot be replaced by path data.
pub(super) fn locate(
    node: Node<'_, '_>,
    transform: Affine,
    sheet: &StyleSheet<'_>,
) -> Option<Element> {
    let (name, range, text) = (
        node.tag_name().name(),
        node.range(),
        node.document().input_text(),
    );
    // An element that comes from an entity may be drawn many times.
    if range.start < node.document().root_element().range().start {
        return None;
    }
    let data = match name {
        "path" => node.attribute_node("d")?.range(),
        "polyline" | "polygon" => node.attribute_node("points")?.range(),
        _ => return None,
    };
    let mut edits = Vec::new();
    if name != "path" {
        let tag = text.get(range.clone())?;
        let closing = if tag.ends_with("/>") {
            None
        } else {
            tag.rfind(name)
        };
        let opening = tag
            .find(|letter: char| letter.is_whitespace())?
            .checked_sub(name.len());
        for at in opening.into_iter().chain(closing) {
            edits.push((
                range.start + at..range.start + at + name.len(),
                "path".to_owned(),
            ));
        }
        // Rules that select the old name would no longer apply, so they move into `style`.
        if sheet
            .rules
            .iter()
            .any(|rule| rule.selector.to_string().contains(name))
        {
            let mut inline: String = properties::declared(node, sheet)
                .map(|rule| format!("{}:{};", rule.name, rule.value))
                .collect();
            inline += node.attribute("style").unwrap_or_default();
            let old = node
                .attribute_node("style")
                .map_or(data.end..data.end, |style| style.range());
            edits.push((old, format!(" style=\"{}\"", escape(&inline))));
        }
    }
    Some(Element {
        data,
        edits,
        to_local: transform.inverse(),
    })
}
