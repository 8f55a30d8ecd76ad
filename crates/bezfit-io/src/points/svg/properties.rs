//! An element's properties, from its attributes and from CSS.

use std::str::FromStr;

use bezfit_curve::Color;
use bezfit_curve::kurbo::Affine;
use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, StyleSheet};

struct Element<'a, 'i>(Node<'a, 'i>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Element)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Element)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0
            .attribute(name)
            .is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}

pub(super) fn sheet<'a>(document: &'a Document<'_>) -> StyleSheet<'a> {
    let mut sheet = StyleSheet::new();
    let styles = document
        .descendants()
        .filter(|node| node.has_tag_name("style"));
    styles
        .filter_map(|node| node.text())
        .for_each(|text| sheet.parse_more(text));
    sheet
}

/// The style sheet's declarations for an element, weakest first.
pub(super) fn declared<'s, 'a>(
    node: Node<'s, '_>,
    sheet: &'s StyleSheet<'a>,
) -> impl Iterator<Item = Declaration<'a>> {
    let rules = sheet
        .rules
        .iter()
        .filter(move |rule| rule.selector.matches(&Element(node)));
    rules.flat_map(|rule| rule.declarations.iter().copied())
}

/// An element's own properties, weakest first: attributes, the style sheet, then `style`.
pub(super) fn of<'a>(node: Node<'a, '_>, sheet: &StyleSheet<'a>) -> Vec<(&'a str, &'a str)> {
    let attributes = node
        .attributes()
        .filter(|attribute| attribute.namespace().is_none());
    let inline = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
    let declarations = declared(node, sheet)
        .chain(inline)
        .map(|declaration| (declaration.name, declaration.value));
    attributes
        .map(|attribute| (attribute.name(), attribute.value()))
        .chain(declarations)
        .collect()
}

pub(super) fn transform(properties: &[(&str, &str)]) -> Affine {
    let mut transforms = properties
        .iter()
        .rev()
        .filter(|(name, _)| *name == "transform");
    transforms
        .find_map(|(_, text)| matrix(text))
        .unwrap_or_default()
}

pub(super) fn matrix(text: &str) -> Option<Affine> {
    let m = svgtypes::Transform::from_str(text).ok()?;
    Some(Affine::new([m.a, m.b, m.c, m.d, m.e, m.f]))
}

pub(super) fn color(parsed: svgtypes::Color) -> Color {
    Color::rgba(parsed.red, parsed.green, parsed.blue, parsed.alpha)
}
