//! The trace format that is in force for a trace.

use std::collections::HashMap;

use roxmltree::{Document, Node};

use crate::xml;
use bezfit_format::Error;
use bezfit_format::quote;

/// The contexts that one may be based on in turn. It ends a chain that is a circle.
const MOST_REFERENCES: usize = 32;

/// One coordinate or other quantity of a trace's points.
#[derive(Debug, Clone, Copy)]
pub(super) struct Channel<'a> {
    pub(super) name: &'a str,
    /// Whether it grows against its usual direction, which is rightwards for X and down for Y.
    pub(super) is_reversed: bool,
    /// Whether a point may leave it out.
    pub(super) is_intermittent: bool,
    /// The length of one step, if that is stated.
    pub(super) millimeters: Option<f64>,
}

/// The elements that a context is made of. Without a format, the channels are X and Y.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Context<'a, 'i> {
    pub(super) format: Option<Node<'a, 'i>>,
    source: Option<Node<'a, 'i>>,
    pub(super) canvas_transform: Option<Node<'a, 'i>>,
}

pub(super) struct Ids<'a, 'i>(HashMap<&'a str, Node<'a, 'i>>);

pub(super) fn id<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let mut attributes = node.attributes();
    attributes
        .find(|attribute| attribute.name() == "id")
        .map(|attribute| attribute.value())
}

pub(super) fn fault(node: Node<'_, '_>, cause: impl ToString) -> Error {
    Error::malformed_at(xml::line(node.document(), node.range().start), cause)
}

fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    node.children().find(|child| child.has_tag_name(name))
}

impl<'a, 'i> Ids<'a, 'i> {
    pub(super) fn new(document: &'a Document<'i>) -> Self {
        Self(
            document
                .descendants()
                .filter_map(|node| Some((id(node)?, node)))
                .collect(),
        )
    }

    /// The element that an attribute refers to, if a node has that attribute.
    pub(super) fn follow(&self, node: Node<'_, '_>, attribute: &str) -> Option<Node<'a, 'i>> {
        self.0
            .get(node.attribute(attribute)?.trim_start_matches('#'))
            .copied()
    }

    /// The context that a `contextRef` names, or else `otherwise`.
    pub(super) fn referred(
        &self,
        node: Node<'_, '_>,
        otherwise: Context<'a, 'i>,
    ) -> Result<Context<'a, 'i>, Error> {
        let Some(reference) = node.attribute("contextRef") else {
            return Ok(otherwise);
        };
        let first = self.follow(node, "contextRef");
        if first.is_none() && !reference.ends_with("DefaultContext") {
            return Err(fault(
                node,
                format!("the context {} is not in this file", quote(reference)),
            ));
        }
        let chain = std::iter::successors(first, |&context| self.follow(context, "contextRef"));
        let chain = Vec::from_iter(chain.take(MOST_REFERENCES));
        Ok(chain
            .into_iter()
            .rfold(Context::default(), |base, own| self.changed(base, own)))
    }

    /// `base` with the parts that a `<context>` holds or refers to.
    pub(super) fn changed(&self, base: Context<'a, 'i>, node: Node<'a, 'i>) -> Context<'a, 'i> {
        let part =
            |name: &str| child(node, name).or_else(|| self.follow(node, &format!("{name}Ref")));
        let is_reset = |name: &str| {
            node.attribute(name)
                .is_some_and(|it| it.starts_with("#Default"))
        };
        let source = part("inkSource");
        let format = part("traceFormat").or(source.and_then(|source| child(source, "traceFormat")));
        Context {
            format: format.or(base.format.filter(|_| !is_reset("traceFormatRef"))),
            source: source.or(base.source),
            canvas_transform: part("canvasTransform").or(base
                .canvas_transform
                .filter(|_| !is_reset("canvasTransformRef"))),
        }
    }
}

impl<'a> Context<'a, '_> {
    pub(super) fn channels(self) -> Vec<Channel<'a>> {
        let plain = |name| Channel {
            name,
            is_reversed: false,
            is_intermittent: false,
            millimeters: None,
        };
        let Some(format) = self.format else {
            return vec![plain("X"), plain("Y")];
        };
        let channel = |node: Node<'a, '_>| {
            let name = node.attribute("name").unwrap_or_default();
            Channel {
                is_reversed: node.attribute("orientation") == Some("-ve"),
                is_intermittent: node
                    .parent()
                    .is_some_and(|it| it.has_tag_name("intermittentChannels")),
                millimeters: self
                    .step(name)
                    .or(node.attribute("units").and_then(millimeters)),
                ..plain(name)
            }
        };
        format
            .descendants()
            .filter(|node| node.has_tag_name("channel"))
            .map(channel)
            .collect()
    }

    /// A device's step in millimetres, from a resolution such as 1000 in `1/cm`.
    fn step(self, channel: &str) -> Option<f64> {
        let mut properties = child(self.source?, "channelProperties")?.children();
        let resolution = properties.find(|it| {
            [it.attribute("channel"), it.attribute("name")] == [Some(channel), Some("resolution")]
        })?;
        let unit = millimeters(resolution.attribute("units")?.strip_prefix("1/")?)?;
        Some(unit / resolution.attribute("value")?.parse::<f64>().ok()?)
            .filter(|step| step.is_normal() && *step > 0.0)
    }
}

fn millimeters(unit: &str) -> Option<f64> {
    Some(match unit {
        "m" => 1000.0,
        "cm" => 10.0,
        "mm" => 1.0,
        "himetric" => 0.01,
        "in" => 25.4,
        "pc" => 25.4 / 6.0,
        "pt" => 25.4 / 72.0,
        _ => return None,
    })
}
