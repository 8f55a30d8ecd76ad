//! TEMPORARY
#[inline]
pub(crate) fn t(name: &str, default: f64) -> f64 {
    static ALL: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        std::env::var("T")
            .unwrap_or_default()
            .split(',')
            .filter_map(|s| {
                let (a, b) = s.split_once('=')?;
                Some((a.to_owned(), b.parse().ok()?))
            })
            .collect()
    });
    ALL.iter().find(|p| p.0 == name).map_or(default, |p| p.1)
}
