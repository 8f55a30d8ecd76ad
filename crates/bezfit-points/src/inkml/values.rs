//! The numbers of a trace.

use super::context::Channel;
use bezfit_format::quote;

/// One channel's state along a trace. Values may be first or second differences.
#[derive(Clone, Copy, Default)]
pub(super) struct Register {
    value: f64,
    velocity: f64,
    acceleration: f64,
    /// 0 for plain values, 1 after `'` and 2 after `"`.
    order: u8,
}

/// The values of the wanted channels, point after point. A continued trace goes on from the
/// `registers` that its prior one left.
pub(super) fn read(
    text: &str,
    channels: &[Channel<'_>],
    wanted: &[usize],
    registers: &mut Vec<Register>,
) -> Result<Vec<f64>, String> {
    registers.resize(
        wanted.iter().max().map_or(0, |last| last + 1),
        Register::default(),
    );
    registers.iter_mut().for_each(|register| register.order = 0);
    let points = text
        .split(',')
        .map(str::trim)
        .filter(|point| !point.is_empty());
    let (mut values, count) = (Vec::new(), registers.len());
    for (index, point) in points.enumerate() {
        let fault = || {
            format!(
                "point {} of this trace, {}, is not {count} finite numbers",
                index + 1,
                quote(point)
            )
        };
        let mut rest = point;
        for (register, channel) in registers.iter_mut().zip(channels) {
            if !(channel.is_intermittent && rest.is_empty()) {
                rest = register.advance(rest).ok_or_else(fault)?;
            }
        }
        values.extend(wanted.iter().map(|&channel| registers[channel].value));
    }
    Ok(values)
}

/// Whether the first point has more values than x and y.
pub(super) fn has_further_channels(text: &str) -> bool {
    let first = text.split(',').next();
    (0..3)
        .try_fold(first.unwrap_or_default(), |rest, _| {
            Register::default().advance(rest)
        })
        .is_some()
}

impl Register {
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
            // An intermittent channel has no new value.
            b'?' => return Some(&text[1..]),
            // As before: the same value, or the same difference.
            b'*' => (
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
