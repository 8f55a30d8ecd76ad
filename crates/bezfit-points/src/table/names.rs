//! The coordinates that a header names.

/// Headers of a column that only numbers the rows; pandas leaves it empty.
pub(super) const INDEX_NAMES: [&str; 11] = [
    "", "#", "i", "id", "idx", "index", "no", "nr", "point", "row", "pt",
];
/// The names of the axes of a map: east, then north.
const LONGITUDES: [&str; 8] = [
    "lon",
    "lng",
    "long",
    "longitude",
    "longitud",
    "longitudine",
    "längengrad",
    "经度",
];
const LATITUDES: [&str; 6] = [
    "lat",
    "latitude",
    "latitud",
    "latitudine",
    "breitengrad",
    "纬度",
];
const EASTINGS: [&str; 3] = ["easting", "eastings", "rechtswert"];
const NORTHINGS: [&str; 3] = ["northing", "northings", "hochwert"];
/// Words that make `lat` and `long` lateral and longitudinal, or make a column an error.
const NOT_PLACES: [&str; 10] = [
    "acc",
    "accel",
    "acceleration",
    "g",
    "vel",
    "velocity",
    "speed",
    "force",
    "err",
    "error",
];

/// A header's words in lower case, without a unit in brackets.
pub(super) fn words(name: &str) -> Vec<String> {
    let bare = name.split(['(', '[']).next().unwrap_or_default();
    let words = bare
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

/// The columns of the coordinates, if a header names them.
pub(crate) fn coordinates(names: &[impl AsRef<str>]) -> Option<Vec<usize>> {
    cartesian(names).or_else(|| geographic(names))
}

/// Whether these columns are east and north on a map.
pub(super) fn are_geographic(names: &[impl AsRef<str>], columns: &[usize]) -> bool {
    geographic(names).is_some_and(|own| columns.starts_with(&own))
}

/// The columns called x, y and, if there is one, z. `X [mm]`, `x/c` and `pos_x` count as x.
fn cartesian(names: &[impl AsRef<str>]) -> Option<Vec<usize>> {
    let names: Vec<Vec<String>> = names.iter().map(|name| words(name.as_ref())).collect();
    let axis = |axis: &str| find(&names, &[axis], 2);
    let (x, y) = (axis("x")?, axis("y")?);
    let like_x =
        |column: &usize| names[*column].len() == names[x].len() && ![x, y].contains(column);
    (x != y).then(|| [x, y].into_iter().chain(axis("z").filter(like_x)).collect())
}

/// Longitude and latitude, or easting and northing. `gps_lon_deg` and `decimalLongitude` count.
pub(crate) fn geographic(names: &[impl AsRef<str>]) -> Option<Vec<usize>> {
    let place_words = |name: &str| {
        let (mut spaced, mut after_lower) = (String::new(), false);
        for letter in name.chars() {
            spaced.extend((after_lower && letter.is_uppercase()).then_some(' '));
            spaced.push(letter);
            after_lower = letter.is_lowercase();
        }
        let words = words(&spaced.replace("GPS", "gps "));
        let is_place = !words.iter().any(|word| NOT_PLACES.contains(&word.as_str()));
        if is_place { words } else { Vec::new() }
    };
    let names: Vec<Vec<String>> = names
        .iter()
        .map(|name| place_words(name.as_ref()))
        .collect();
    let pair = |east: &[&str], north: &[&str], most_words: usize| {
        let (x, y) = (
            find(&names, east, most_words)?,
            find(&names, north, most_words)?,
        );
        (x != y).then(|| vec![x, y])
    };
    pair(&LONGITUDES, &LATITUDES, 3).or_else(|| pair(&EASTINGS, &NORTHINGS, 2))
}

/// The only column that is called one of `wanted` or, failing that, has it among a few words.
fn find(names: &[Vec<String>], wanted: &[&str], most_words: usize) -> Option<usize> {
    let only = |most_words: usize| {
        let is_wanted = |word: &String| wanted.contains(&word.as_str());
        let matches = |column: &usize| {
            names[*column].len() <= most_words && names[*column].iter().any(is_wanted)
        };
        let mut matching = (0..names.len()).filter(matches);
        matching.next().filter(|_| matching.next().is_none())
    };
    only(1).or_else(|| only(most_words))
}
