//! References between elements.

use std::collections::{HashMap, HashSet};

use roxmltree::{Document, Node, NodeId};

const XLINK: &str = "http://www.w3.org/1999/xlink";

pub(super) struct Links<'a, 'i> {
    by_id: HashMap<&'a str, Node<'a, 'i>>,
    /// The elements that an `href` copies, follows or animates.
    pub(super) targets: HashSet<NodeId>,
}

impl<'a, 'i> Links<'a, 'i> {
    pub(super) fn new(document: &'a Document<'i>) -> Self {
        // Of two elements with one id, the first counts.
        let named = document.descendants().rev();
        let mut links = Self {
            by_id: named
                .filter_map(|node| Some((node.attribute("id")?, node)))
                .collect(),
            targets: HashSet::new(),
        };
        let users = document
            .descendants()
            .filter(|node| !node.has_tag_name("a"));
        links.targets = users
            .filter_map(|node| Some(links.target(node)?.id()))
            .collect();
        links
    }

    /// The element of this document that a node's `href` names.
    pub(super) fn target(&self, node: Node<'_, '_>) -> Option<Node<'a, 'i>> {
        let link = node.attribute("href").or(node.attribute((XLINK, "href")))?;
        self.by_id.get(link.trim().strip_prefix('#')?).copied()
    }
}

pub(super) fn is_animation(node: Node<'_, '_>) -> bool {
    let name = node.tag_name().name();
    name == "set" || name.starts_with("animate")
}
