use bezfit_curve::Color;

/// `#rrggbb`, without the opacity.
pub fn opaque_hex(color: Color) -> String {
    format!("#{:02x}{:02x}{:02x}", color.r, color.g, color.b)
}

/// `#rrggbb`, or `#rrggbbaa` for a colour that is not opaque.
pub fn hex(color: Color) -> String {
    match color.a {
        255 => opaque_hex(color),
        alpha => format!("{}{alpha:02x}", opaque_hex(color)),
    }
}

/// Red, green, blue and alpha.
pub fn channels(Color { r, g, b, a }: Color) -> [f64; 4] {
    [r, g, b, a].map(f64::from)
}

/// The nearest colour to these [`channels`].
pub fn from_channels(channels: [f64; 4]) -> Color {
    let [r, g, b, a] = channels.map(|level| level.round() as u8);
    Color::rgba(r, g, b, a)
}

/// The colour a share of the way from one to another, channel by channel.
pub fn between(from: Color, to: Color, share: f64) -> Color {
    let [from, to] = [from, to].map(channels);
    from_channels(std::array::from_fn(|at| {
        from[at] + (to[at] - from[at]) * share
    }))
}

/// The opaque colour whose red, green and blue are weighted means; black if nothing has weight.
pub fn mean(weighted: impl Iterator<Item = (Color, f64)>) -> Color {
    let (mut sums, mut total) = ([0.0; 4], 0.0);
    for (color, weight) in weighted {
        let levels = channels(color);
        sums = std::array::from_fn(|at| sums[at] + weight * levels[at]);
        total += weight;
    }
    let mean = from_channels(sums.map(|sum| sum / f64::max(total, f64::MIN_POSITIVE)));
    Color { a: u8::MAX, ..mean }
}

/// The inverse of [`hex`].
pub fn from_hex(text: &str) -> Option<Color> {
    let digits = text.strip_prefix('#')?;
    if !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return None;
    }
    let value = u32::from_str_radix(digits, 16).ok()?;
    let [r, g, b, a] = match digits.len() {
        6 => (value << 8 | 0xff).to_be_bytes(),
        8 => value.to_be_bytes(),
        _ => return None,
    };
    Some(Color::rgba(r, g, b, a))
}
