//! The W3C's Ink Markup Language.

mod context;
mod values;
mod view;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use bezfit_curve::YAxis;
use context::{Channel, Context, Ids, fault, id};
use roxmltree::{Document, Node, NodeId};
use values::Register;
use view::View;

use crate::options::Options;
use crate::select::find;
use crate::series::{Kind, Points, Series};
use crate::xml;
use bezfit_format::{Error, Warning, limits};

/// A trace with those that continue it.
#[derive(Default)]
struct Stroke<'a> {
    name: Option<&'a str>,
    /// The wanted channels, point after point.
    values: Vec<f64>,
    registers: Vec<Register>,
}

struct Reader<'a, 'i> {
    ids: Ids<'a, 'i>,
    /// The channels of the coordinates, and then of any weight.
    wanted: Vec<&'a str>,
    /// The document's first format, for files that define one and never refer to it.
    first_format: Option<Node<'a, 'i>>,
    /// The first X and Y, whose unit and direction all traces are brought to.
    reference: Option<[Channel<'a>; 2]>,
    strokes: Vec<Stroke<'a>>,
    /// The stroke of each trace that was drawn to its end.
    stroke_of: HashMap<NodeId, usize>,
    /// The first trace whose canvas transform was not applied.
    transformed: Option<Node<'a, 'i>>,
    count: usize,
}

pub(crate) fn read(document: &Document<'_>, options: &Options) -> Result<Points, Error> {
    let default = ["X", "Y"].map(String::from);
    let coordinates = options.columns.as_deref().unwrap_or(&default);
    let mut reader = Reader {
        ids: Ids::new(document),
        wanted: coordinates
            .iter()
            .chain(&options.weights)
            .map(String::as_str)
            .collect(),
        first_format: document
            .descendants()
            .find(|node| node.has_tag_name("traceFormat")),
        reference: None,
        strokes: Vec::new(),
        stroke_of: HashMap::new(),
        transformed: None,
        count: 0,
    };
    for ink in document
        .descendants()
        .filter(|node| node.has_tag_name("ink"))
    {
        reader.members(ink, Context::default())?;
    }
    let (dimension, width) = (coordinates.len(), reader.wanted.len());
    let series = reader.strokes.iter().map(|stroke| {
        let rows = || stroke.values.chunks_exact(width);
        let values = rows().flat_map(|row| &row[..dimension]).copied().collect();
        Series {
            weights: (width > dimension).then(|| rows().map(|row| row[dimension]).collect()),
            ..Series::new(values, dimension, stroke.name.map(str::to_owned))
        }
    });
    let warnings = reader.transformed.map(|trace| {
        let cause = "a canvas transform was not applied, so traces keep the device's coordinates";
        Warning::new(Some(xml::line(document, trace.range().start)), cause, None)
    });
    Ok(Points {
        y_axis: match reader.reference {
            Some([_, y]) if y.is_reversed => YAxis::Up,
            _ => YAxis::Down,
        },
        ..Points::new(series.collect(), Kind::Pen, Vec::from_iter(warnings))
    })
}

impl<'a, 'i> Reader<'a, 'i> {
    /// Draws the ink in an element. A context among it holds for what follows; definitions have
    /// no effect until they are referred to.
    fn members(&mut self, parent: Node<'a, 'i>, mut current: Context<'a, 'i>) -> Result<(), Error> {
        for node in parent.children() {
            match node.tag_name().name() {
                "context" => current = self.ids.changed(self.ids.referred(node, current)?, node),
                "traceFormat" => current.format = Some(node),
                "traceGroup" => self.members(node, self.ids.referred(node, current)?)?,
                "trace" => self.trace(node, self.ids.referred(node, current)?, 0..=usize::MAX)?,
                "traceView" => self.view(node, self.ids.referred(node, current)?)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Draws what a view takes from the definitions. Other ink is drawn where it stands, and its
    /// views only annotate it.
    fn view(&mut self, view: Node<'a, 'i>, context: Context<'a, 'i>) -> Result<(), Error> {
        for (trace, range) in View::new(view, &self.ids, 0, &mut self.count)?.traces() {
            if trace.ancestors().any(|it| it.has_tag_name("definitions")) {
                let owner = trace.ancestors().find(|it| it.has_attribute("contextRef"));
                self.trace(
                    trace,
                    self.ids.referred(owner.unwrap_or(trace), context)?,
                    range,
                )?;
            }
        }
        Ok(())
    }

    fn trace(
        &mut self,
        node: Node<'a, 'i>,
        mut context: Context<'a, 'i>,
        range: RangeInclusive<usize>,
    ) -> Result<(), Error> {
        if node.attribute("type") == Some("penUp") {
            return Ok(());
        }
        let text: String = node
            .children()
            .filter(Node::is_text)
            .filter_map(|child| child.text())
            .collect();
        self.count += text.split(',').count();
        limits::check_points(self.count)?;
        if context.format.is_none() && values::has_further_channels(&text) {
            context.format = self.first_format;
        }
        let mappings = context.canvas_transform.iter().flat_map(Node::children);
        if mappings
            .filter_map(|it| it.attribute("type"))
            .any(|kind| kind != "identity")
        {
            self.transformed.get_or_insert(node);
        }
        let channels = context.channels();
        let names = Vec::from_iter(channels.iter().map(|channel| channel.name));
        let wanted = self
            .wanted
            .iter()
            .map(|name| find(&names, names.len(), name, "channel"));
        let wanted: Vec<usize> = wanted.collect::<Result<_, _>>()?;
        let factors = self.factors(&channels, &wanted);
        let index = self
            .continued(node)
            .filter(|_| *range.start() == 0)
            .unwrap_or(self.strokes.len());
        if index == self.strokes.len() {
            self.strokes.push(Stroke {
                name: id(node),
                ..Stroke::default()
            });
        }
        let stroke = &mut self.strokes[index];
        let values = values::read(&text, &channels, &wanted, &mut stroke.registers)
            .map_err(|cause| fault(node, cause))?;
        let rows = values.chunks_exact(wanted.len());
        if rows.len() <= range.end().saturating_add(1) {
            self.stroke_of.insert(node.id(), index);
        }
        for (_, row) in rows.enumerate().filter(|(index, _)| range.contains(index)) {
            for (value, factor) in row.iter().zip(&factors) {
                let value = Some(value * factor).filter(|value| value.is_finite());
                stroke
                    .values
                    .push(value.ok_or_else(|| fault(node, "a coordinate is not finite"))?);
            }
        }
        Ok(())
    }

    /// The stroke that a trace goes on with: that of its `priorRef`, or else the last.
    fn continued(&self, node: Node<'a, 'i>) -> Option<usize> {
        node.attribute("continuation")
            .filter(|&part| part != "begin")?;
        match self.ids.follow(node, "priorRef") {
            Some(prior) => self.stroke_of.get(&prior.id()).copied(),
            None => self.strokes.len().checked_sub(1),
        }
    }

    /// What each wanted channel is multiplied by, for X to grow rightwards, Y as the first Y does,
    /// and both to count in the steps of the first X.
    fn factors(&mut self, channels: &[Channel<'a>], wanted: &[usize]) -> Vec<f64> {
        let [x, y] = *self
            .reference
            .get_or_insert([channels[wanted[0]], channels[wanted[1]]]);
        let factor = |channel: Channel<'_>| {
            let is_turned = match channel.name {
                "X" => channel.is_reversed,
                "Y" => channel.is_reversed != y.is_reversed,
                _ => return 1.0,
            };
            let scale = channel
                .millimeters
                .zip(x.millimeters)
                .map_or(1.0, |(own, unit)| own / unit);
            if is_turned { -scale } else { scale }
        };
        wanted
            .iter()
            .map(|&index| factor(channels[index]))
            .collect()
    }
}
