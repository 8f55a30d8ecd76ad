//! The W3C's Ink Markup Language.

use std::collections::HashMap;

use bezfit_curve::YAxis;
use roxmltree::{Document, Node};

use super::options::Options;
use super::select::find;
use super::series::{Kind, Points, Series};
use super::xml;
use crate::error::quote;
use crate::{Error, limits};

/// References followed from a trace to its format: context, ink source and format, with room.
const MOST_REFERENCES: usize = 8;

/// One channel's state along a trace. Values may be first or second differences.
#[derive(Clone, Copy, Default)]
struct Channel {
    value: f64,
    velocity: f64,
    acceleration: f64,
    /// 0 for plain values, 1 after `'` and 2 after `"`.
    order: u8,
}

pub(super) fn read(document: &Document<'_>, options: &Options) -> Result<Points, Error> {
    let elements = || document.descendants().filter(Node::is_element);
    let by_id: HashMap<&str, Node<'_, '_>> = elements()
        .filter_map(|node| Some((id(node)?, node)))
        .collect();
    let mut current = elements().find(|node| node.has_tag_name("traceFormat"));
    let (mut series, mut count) = (Vec::new(), 0);
    for node in elements() {
        let at_top = node
            .parent_element()
            .is_some_and(|parent| parent.has_tag_name("ink"));
        if at_top && (node.has_tag_name("context") || node.has_tag_name("traceFormat")) {
            current = format_of(node, &by_id).or(current);
        }
        if !node.has_tag_name("trace") || node.attribute("type") == Some("penUp") {
            continue;
        }
        let own = node
            .ancestors()
            .find(|node| node.has_attribute("contextRef"));
        let format = own
            .and_then(|own| follow(own, "contextRef", &by_id))
            .and_then(|context| format_of(context, &by_id));
        let names: Vec<&str> = match format.or(current) {
            Some(format) => format
                .descendants()
                .filter(|node| node.has_tag_name("channel"))
                .map(|node| node.attribute("name").unwrap_or_default())
                .collect(),
            None => vec!["X", "Y"],
        };
        let default = ["X", "Y"].map(String::from);
        let wanted = options.columns.as_deref().unwrap_or(&default);
        let channels = wanted
            .iter()
            .chain(&options.weights)
            .map(|wanted| find(&names, names.len(), wanted, "channel"));
        let channels: Vec<usize> = channels.collect::<Result<_, _>>()?;
        let text: String = node
            .children()
            .filter(Node::is_text)
            .filter_map(|child| child.text())
            .collect();
        count += text.split(',').count();
        limits::check_points(count)?;
        let values = read_trace(&text, &channels)
            .map_err(|cause| Error::malformed_at(xml::line(document, node.range().start), cause))?;
        let rows = || values.chunks_exact(channels.len());
        let coordinates = rows()
            .flat_map(|row| &row[..wanted.len()])
            .copied()
            .collect();
        series.push(Series {
            weights: options
                .weights
                .as_ref()
                .map(|_| rows().map(|row| row[wanted.len()]).collect()),
            ..Series::new(coordinates, wanted.len(), id(node).map(str::to_owned))
        });
    }
    Ok(Points {
        y_axis: YAxis::Down,
        ..Points::new(series, Kind::Pen, Vec::new())
    })
}

fn id<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attributes()
        .find(|attribute| attribute.name() == "id")
        .map(|attribute| attribute.value())
}

fn follow<'a, 'i>(
    node: Node<'a, 'i>,
    attribute: &str,
    by_id: &HashMap<&str, Node<'a, 'i>>,
) -> Option<Node<'a, 'i>> {
    by_id
        .get(node.attribute(attribute)?.trim_start_matches('#'))
        .copied()
}

fn format_of<'a, 'i>(
    mut node: Node<'a, 'i>,
    by_id: &HashMap<&str, Node<'a, 'i>>,
) -> Option<Node<'a, 'i>> {
    for _ in 0..MOST_REFERENCES {
        if let Some(format) = node
            .descendants()
            .find(|node| node.has_tag_name("traceFormat"))
        {
            return Some(format);
        }
        let references = ["traceFormatRef", "inkSourceRef", "contextRef"];
        node = references
            .iter()
            .find_map(|reference| follow(node, reference, by_id))?;
    }
    None
}

/// The values of the wanted channels, point after point.
fn read_trace(text: &str, wanted: &[usize]) -> Result<Vec<f64>, String> {
    let mut channels = vec![Channel::default(); wanted.iter().max().map_or(0, |last| last + 1)];
    let mut values = Vec::new();
    for (index, point) in text
        .split(',')
        .map(str::trim)
        .filter(|point| !point.is_empty())
        .enumerate()
    {
        let fault = || {
            format!(
                "point {} of this trace, {}, is not {} finite numbers",
                index + 1,
                quote(point),
                channels.len()
            )
        };
        let (mut rest, mut next) = (point, channels.clone());
        for channel in &mut next {
            rest = channel.advance(rest).ok_or_else(fault)?;
        }
        channels = next;
        values.extend(wanted.iter().map(|&channel| channels[channel].value));
    }
    Ok(values)
}

impl Channel {
    /// Takes one value from the start of `text`, and returns the rest.
    fn advance<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let mut text = text.trim_start();
        if let Some(order) = ['!', '\'', '"']
            .iter()
            .position(|&mark| text.starts_with(mark))
        {
            (self.order, text) = (order as u8, text[1..].trim_start());
        }
        let (given, rest) = match text.as_bytes().first()? {
            // As before: the same value, or the same difference.
            b'*' | b'?' => (
                [self.value, self.velocity, self.acceleration][usize::from(self.order)],
                &text[1..],
            ),
            b'T' => (1.0, &text[1..]),
            b'F' => (0.0, &text[1..]),
            b'#' => {
                let end = 1 + text[1..].bytes().take_while(u8::is_ascii_hexdigit).count();
                (
                    u64::from_str_radix(&text[1..end], 16).ok()? as f64,
                    &text[end..],
                )
            }
            _ => {
                let (number, rest) = text.split_at(number_length(text.as_bytes()));
                (number.parse().ok()?, rest)
            }
        };
        let velocity = match self.order {
            0 => given - self.value,
            1 => given,
            _ => self.velocity + given,
        };
        self.value = if self.order == 0 {
            given
        } else {
            self.value + velocity
        };
        (self.velocity, self.acceleration) = (velocity, velocity - self.velocity);
        self.value.is_finite().then_some(rest)
    }
}

/// A sign or a second point starts the next number, with no space before it.
fn number_length(text: &[u8]) -> usize {
    let (mut previous, mut has_point) = (b'e', false);
    let belongs = |byte: &&u8| {
        let belongs = match byte {
            b'0'..=b'9' | b'e' | b'E' => true,
            b'+' | b'-' => previous.eq_ignore_ascii_case(&b'e'),
            b'.' => !std::mem::replace(&mut has_point, true),
            _ => false,
        };
        previous = **byte;
        belongs
    };
    text.iter().take_while(belongs).count()
}
