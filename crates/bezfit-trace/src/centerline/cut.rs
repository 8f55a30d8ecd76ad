//! Cuts centrelines into parts, on which the others still land.

use bezfit_skeleton::Centerline;

/// The first point of a stretch of a line, and its pen.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stretch {
    pub start: usize,
    pub pen: usize,
}

/// The lines, each cut into at least one stretch, and the pen of each part.
pub(crate) fn cut(
    lines: &[Centerline],
    mut stretches: impl FnMut(&Centerline) -> Vec<Stretch>,
) -> (Vec<Centerline>, Vec<usize>) {
    let (mut parts, mut pen_of_part) = (Vec::new(), Vec::new());
    // For each line, the first point and the index of each of its parts.
    let mut starts: Vec<Vec<(usize, usize)>> = Vec::new();
    for line in lines {
        let stretches = stretches(line);
        starts.push(
            stretches
                .iter()
                .map(|stretch| stretch.start)
                .zip(parts.len()..)
                .collect(),
        );
        pen_of_part.extend(stretches.iter().map(|stretch| stretch.pen));
        parts.extend((0..stretches.len()).map(|index| part(line, &stretches, index)));
    }
    for landing in parts
        .iter_mut()
        .flat_map(|part| &mut part.landings)
        .flatten()
    {
        let (count, starts) = (lines[landing.line].widths.len(), &starts[landing.line]);
        // The last part of a ring goes on through the ring's first point.
        let holder = starts
            .iter()
            .rfind(|start| start.0 <= landing.point)
            .or(starts.last());
        if let Some(&(start, part)) = holder {
            (landing.line, landing.point) = (part, (landing.point + count - start) % count);
        }
    }
    (parts, pen_of_part)
}

fn part(line: &Centerline, stretches: &[Stretch], index: usize) -> Centerline {
    let (mut part, count) = (line.clone(), line.widths.len());
    if stretches.len() == 1 {
        return part;
    }
    let last = if line.contour.closed {
        count + stretches[0].start
    } else {
        count - 1
    };
    let end = stretches.get(index + 1).map_or(last, |next| next.start);
    let points = || (stretches[index].start..=end).map(|point| point % count);
    part.contour.closed = false;
    part.contour.points = points().map(|point| line.contour.points[point]).collect();
    part.widths = points().map(|point| line.widths[point]).collect();
    part.deviations = points().map(|point| line.deviations[point]).collect();
    part.landings = [
        line.landings[0].filter(|_| index == 0),
        line.landings[1].filter(|_| index + 1 == stretches.len()),
    ];
    part
}
