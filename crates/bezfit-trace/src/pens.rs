//! Writing on paper in several colours: one layer of ink for each pen.
//!
//! The light is evened out, and the ink of all pens is found at once, as black ink is. The colours
//! along its ridges are grouped into pens, each pixel of ink goes to one of them, and each pen's
//! pixels are outlined alone. Centrelines are found in all the ink, and then given their pens.

mod choice;
mod groups;
mod layers;
mod owners;
mod page;
mod seeds;
mod shade;
mod sheet;

use bezfit_curve::{Color, Shape};
use bezfit_edges::ink::Ink;
use kurbo::Point;
use ndarray::ArrayView3;

use crate::cubics::rectangle;
use crate::limit::ink_within_limit;
use crate::{Error, Options, Trace, centerline, mono, pixels};
use choice::{Palette, Pen};
use layers::Layers;
use owners::Owners;
use page::Page;
pub(crate) use sheet::is_writing;

pub(crate) fn trace(pixels: ArrayView3<'_, u8>, options: &Options) -> Result<Trace, Error> {
    if let Some(count) = options.regions.choice().invalid_count() {
        return Err(Error::InvalidOption {
            name: "the number of colours",
            range: "from 1 to 255",
            value: count as f64,
        });
    }
    let page = Page::new(pixels);
    let ink = ink_within_limit(page.levels().view(), &options.clone().with_invert(false))?;
    let seeds = seeds::find(&page, &ink);
    let palette = Palette::new(&seeds, &page, options);
    let owners = Owners::new(&page, &ink, &seeds, &palette.pen_of_seed);
    drop(seeds);

    let mut trace = match options.centerline {
        true => centerline::trace_ink(
            &ink,
            Some(&Colored {
                owners: &owners,
                pens: &palette.pens,
            }),
            options,
        )?,
        false => outlines(ink, &page, &owners, &palette.pens, options)?,
    };
    let is_used = |pen: &Pen| {
        let mut shapes = trace.drawing.shapes.iter();
        shapes.any(|shape| shape.color() == Some(pen.color))
    };
    let mut used: Vec<Pen> = palette.pens.into_iter().filter(is_used).collect();
    used.sort_by_key(|pen| std::cmp::Reverse(pen.seeds));
    trace.palette = palette
        .paper
        .into_iter()
        .chain(used.iter().map(|pen| pen.color))
        .collect();

    let bounds = pixels::page(pixels);
    if let Some(paper) = palette.paper.filter(|_| !options.without_background) {
        trace
            .drawing
            .shapes
            .insert(0, Shape::new(vec![rectangle(bounds)?]).with_fill(paper));
    }
    trace.drawing.page = Some(bounds);
    trace.inverted = page.is_negative;
    Ok(trace)
}

struct Colored<'a> {
    owners: &'a Owners,
    pens: &'a [Pen],
}

impl centerline::Pens for Colored<'_> {
    fn colors(&self) -> Vec<Color> {
        self.pens.iter().map(|pen| pen.color).collect()
    }

    fn at(&self, place: Point) -> Option<(usize, bool)> {
        self.owners.at(place)
    }
}

/// Takes at least one pen, and stacks their outlines in order.
fn outlines(
    mut ink: Ink,
    page: &Page,
    owners: &Owners,
    pens: &[Pen],
    options: &Options,
) -> Result<Trace, Error> {
    let all = &std::mem::take(&mut ink.coverage);
    let layers = Layers {
        page,
        all,
        owners,
        overlap: !options.cutout,
    };
    let mut layer = |pen: usize| {
        ink.coverage = layers.coverage(pen as u8);
        let mut layer = mono::trace_ink(&ink, options)?;
        layer
            .drawing
            .shapes
            .iter_mut()
            .for_each(|shape| shape.repaint(pens[pen].color));
        Ok::<_, Error>(layer)
    };
    let mut trace = layer(0)?;
    for pen in 1..pens.len() {
        add_layer(&mut trace, layer(pen)?);
    }
    Ok(trace)
}

fn add_layer(whole: &mut Trace, layer: Trace) {
    whole.drawing.shapes.extend(layer.drawing.shapes);
    whole.tolerance = whole.tolerance.max(layer.tolerance);
    // The layers cover different pixels, so their differences add up.
    let mean_difference = whole.fidelity.mean_difference + layer.fidelity.mean_difference;
    let missed = whole.fidelity.missed + layer.fidelity.missed;
    let artwork = whole.fidelity.artwork + layer.fidelity.artwork;
    if layer.fidelity.worst_difference > whole.fidelity.worst_difference {
        whole.fidelity = layer.fidelity;
    }
    whole.fidelity.mean_difference = mean_difference;
    whole.fidelity.missed = missed;
    whole.fidelity.artwork = artwork;
}
