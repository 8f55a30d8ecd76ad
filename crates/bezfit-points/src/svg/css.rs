//! Style sheets as rules and declarations. simplecss matches the selectors, but its tokenizer
//! gives up at a custom property or a nested function.

use std::cell::Cell;
use std::collections::HashMap;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, PseudoClass, Selector};

/// simplecss does not know `:root`, so it becomes an attribute selector, which is as specific.
const ROOT: &str = "is-document-root";
/// The elements that one selector may visit for one match. Descendant combinators backtrack
/// exponentially; real selectors visit a few dozen.
const MOST_STEPS: u32 = 10_000;

#[derive(Debug, Clone, Copy)]
pub(super) struct Declaration<'a> {
    pub(super) name: &'a str,
    pub(super) value: &'a str,
    pub(super) important: bool,
}

struct Rule<'a> {
    selector: Selector<'a>,
    /// A class or id that the element must have, or nothing.
    required_name: &'a str,
    block: usize,
    layer: usize,
}

/// The layer of the rules outside any, which beat the others.
const UNLAYERED: usize = usize::MAX;

/// A document's rules.
#[derive(Default)]
pub(super) struct Sheet<'a> {
    /// Weakest first.
    rules: Vec<Rule<'a>>,
    /// The indices of the rules, by the class or id that they require of an element, or else by "".
    by_name: HashMap<&'a str, Vec<usize>>,
    /// The names of the cascade layers, weakest first.
    layers: Vec<&'a str>,
    blocks: Vec<Vec<Declaration<'a>>>,
    /// The text of every selector, whether or not it is understood.
    pub(super) selectors: Vec<&'a str>,
    /// The selector or at-rule, and the block, of each rule that cannot be applied.
    pub(super) unapplied: Vec<(&'a str, &'a str)>,
}

/// The text of all `<style>` elements, ready for [`Sheet::new`].
pub(super) fn text(document: &Document<'_>) -> String {
    let is_css = |node: &Node<'_, '_>| {
        let kind = node.attribute("type").unwrap_or_default();
        node.has_tag_name("style") && (kind.is_empty() || kind.eq_ignore_ascii_case("text/css"))
    };
    let mut text = String::new();
    for style in document.descendants().filter(is_css) {
        let parts = style.children().filter(Node::is_text);
        let own: String = parts.filter_map(|part| part.text()).collect();
        text += &match style.attribute("media").map(str::trim) {
            None | Some("") => own,
            Some(media) => format!("@media {media} {{{own}}}"),
        };
    }
    without_comments(&text).replace(":root", &format!("[{ROOT}]"))
}

/// Whether a node brings in a style sheet from another file.
pub(super) fn links_sheet(node: Node<'_, '_>) -> bool {
    node.has_tag_name("link") || node.pi().is_some_and(|pi| pi.target == "xml-stylesheet")
}

/// Whether one of a list of media queries always holds on a light screen.
fn is_for_screen(queries: &str) -> bool {
    let always = [
        "only",
        "all",
        "screen",
        "and",
        "(prefers-color-scheme:light)",
    ];
    list(queries, b",").any(|query| {
        list(query, b" \t\n").all(|word| {
            word.is_empty() || always.contains(&&*word.replace(' ', "").to_ascii_lowercase())
        })
    })
}

pub(super) fn without_comments(mut text: &str) -> String {
    let mut out = String::new();
    while let Some((before, comment)) = text.split_once("/*") {
        out += before;
        text = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    out + text
}

impl<'a> Sheet<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut sheet = Self::default();
        sheet.add(text, Some(UNLAYERED), 0);
        sheet
            .rules
            .sort_by_key(|rule| (rule.layer, rule.selector.specificity()));
        for (index, rule) in sheet.rules.iter().enumerate() {
            sheet
                .by_name
                .entry(rule.required_name)
                .or_default()
                .push(index);
        }
        sheet
    }

    /// `layer` is `None` for rules that do not apply.
    fn add(&mut self, mut text: &'a str, layer: Option<usize>, depth: u64) {
        while !text.trim().is_empty() {
            let (prelude, rest) = split_outside_brackets(text, b"{;");
            let has_block = text[prelude.len()..].starts_with('{');
            let (prelude, mut block) = (prelude.trim(), "");
            text = rest;
            if has_block {
                (block, text) = split_outside_brackets(rest, b"}");
            }
            let Some(at_rule) = prelude.strip_prefix('@') else {
                self.add_rule(prelude, block, layer);
                continue;
            };
            let (kind, rest) = at_rule.split_at(
                at_rule
                    .find([' ', '\t', '\n', '(', '"', '\''])
                    .unwrap_or(at_rule.len()),
            );
            let inner = match kind {
                "layer" => list(rest, b",")
                    .map(|name| self.layer(name))
                    .last()
                    .or(Some(self.layers.len())),
                "media" if is_for_screen(rest) => layer,
                _ => None,
            };
            let always = inner.is_some();
            if !(always || matches!(kind, "font-face" | "charset" | "namespace" | "page")) {
                self.unapplied.push((prelude, block));
            }
            if depth < bezfit_format::limits::MAX_NESTING && (always || block.contains('{')) {
                self.add(block, layer.and(inner), depth + 1);
            }
        }
    }

    fn layer(&mut self, name: &'a str) -> usize {
        /// More than any sheet has, and few enough to search.
        const MOST: usize = 256;
        let known = self.layers.iter().position(|&it| it == name);
        if known.is_none() && self.layers.len() < MOST {
            self.layers.push(name);
        }
        known.unwrap_or(self.layers.len() - 1)
    }

    fn add_rule(&mut self, selectors: &'a str, block: &'a str, layer: Option<usize>) {
        for text in list(selectors, b",") {
            self.selectors.push(text);
            let Some(layer) = layer else { continue };
            match Selector::parse(text).filter(|_| !block.contains('{')) {
                Some(selector) => self.rules.push(Rule {
                    selector,
                    required_name: required_name(text),
                    block: self.blocks.len(),
                    layer,
                }),
                None => self.unapplied.push((text, block)),
            }
        }
        self.blocks.push(declarations(block).collect());
    }

    /// The declarations of the rules that select an element, least specific first.
    pub(super) fn declared(&self, node: Node<'_, '_>) -> impl Iterator<Item = Declaration<'a>> {
        let selects = move |rule: &&Rule<'a>| {
            let steps = &Cell::new(MOST_STEPS);
            rule.selector.matches(&Element { node, steps })
        };
        // Editors write a class for each shape, so trying every rule would take quadratic time.
        let classes = node
            .attribute("class")
            .unwrap_or_default()
            .split_whitespace();
        let names = classes.chain(node.attribute("id")).chain([""]);
        let mut candidates = Vec::from_iter(
            names
                .filter_map(|name| self.by_name.get(name))
                .flatten()
                .copied(),
        );
        candidates.sort_unstable();
        candidates.dedup();
        let rules = candidates
            .into_iter()
            .map(|index| &self.rules[index])
            .filter(selects);
        rules.flat_map(|rule| self.blocks[rule.block].iter().copied())
    }
}

/// The class or id that a selector ends in, or else nothing.
fn required_name(selector: &str) -> &str {
    let is_plain = |name: &&str| {
        name.chars()
            .all(|it| it.is_alphanumeric() || "-_".contains(it))
    };
    selector
        .rsplit_once(['.', '#'])
        .map(|it| it.1)
        .filter(is_plain)
        .unwrap_or_default()
}

pub(super) fn declarations(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    list(block, b";").filter_map(|text| {
        let (name, value) = text.split_once(':')?;
        let flagged = value.rsplit_once('!');
        let flagged = flagged.filter(|(_, flag)| flag.trim().eq_ignore_ascii_case("important"));
        Some(Declaration {
            name: name.trim(),
            value: flagged.map_or(value, |(value, _)| value).trim(),
            important: flagged.is_some(),
        })
    })
}

/// The trimmed items between separators that stand outside brackets and quotes.
fn list<'a>(mut text: &'a str, separators: &[u8]) -> impl Iterator<Item = &'a str> {
    std::iter::from_fn(move || {
        let (item, rest) = split_outside_brackets(text, separators);
        (!std::mem::replace(&mut text, rest).is_empty()).then_some(item.trim())
    })
}

/// The text before and after the first of the ASCII `separators` outside brackets and quotes.
pub(super) fn split_outside_brackets<'a>(text: &'a str, separators: &[u8]) -> (&'a str, &'a str) {
    let (mut depth, mut quote) = (0_usize, None);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if quote == Some(byte) => quote = None,
            _ if quote.is_some() => {}
            _ if depth == 0 && separators.contains(&byte) => return (&text[..at], &text[at + 1..]),
            b'"' | b'\'' => quote = Some(byte),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    (text, "")
}

struct Element<'a, 'i> {
    node: Node<'a, 'i>,
    steps: &'a Cell<u32>,
}

impl<'a, 'i> Element<'a, 'i> {
    fn step_to(&self, node: Option<Node<'a, 'i>>) -> Option<Self> {
        self.steps.set(self.steps.get().checked_sub(1)?);
        node.map(|node| Self { node, ..*self })
    }
}

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.step_to(self.node.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step_to(self.node.prev_sibling_element())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        match self.node.attribute(name) {
            Some(value) => operator.matches(value),
            None => name == ROOT && self.node.parent_element().is_none(),
        }
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
