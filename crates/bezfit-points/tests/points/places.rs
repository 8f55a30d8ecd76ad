//! GeoJSON, and longitude and latitude elsewhere.

use bezfit_curve::FillRule;
use bezfit_points::Kind;

use crate::{read, values};

#[test]
fn polygons_close_and_keep_their_holes_and_names() {
    let points = read(
        r#"{"type": "FeatureCollection", "bbox": [0, 0, 9, 9], "features": [
        {"type": "Feature", "properties": {"NAME": "isles", "grid": [[7, 7], [8, 8]]}, "geometry":
            {"type": "MultiPolygon", "coordinates": [
                [[[0, 0], [6, 0], [0, 6], [0, 0]], [[1, 1], [2, 1], [1, 2], [1, 1]]],
                [[[8, 8], [9, 8], [8, 9], [8, 8]]]]}},
        {"type": "Feature", "properties": null, "geometry": null},
        {"type": "Feature", "id": 7, "geometry": {"type": "GeometryCollection", "geometries": [
            {"type": "Point", "coordinates": [3, 3]},
            {"type": "LineString", "coordinates": [[5, 5], [6, 7], [5, 5]]}]}}]}"#,
    );
    assert_eq!(values(&points)[1], [1.0, 1.0, 2.0, 1.0, 1.0, 2.0]);
    let drawing = points.original().unwrap();
    let closed = Vec::from_iter(drawing.paths().map(|path| path.is_closed()));
    assert_eq!(closed, [true, true, true, false]);
    let shapes = drawing
        .shapes
        .iter()
        .map(|it| (it.name.as_deref().unwrap(), it.paths.len()));
    assert!(shapes.eq([("isles", 3), ("7", 1)]));
    assert_eq!(drawing.shapes[0].fill_rule, FillRule::EvenOdd);
    assert!(matches!(&points.warnings[..], [only] if only.cause.contains("Point")));
}

#[test]
fn altitude_is_z_where_every_position_has_it() {
    let line = |positions| {
        read(format!(
            r#"{{"type": "LineString", "coordinates": {positions}}}"#
        ))
    };
    let high = line("[[0, 5, 90, 1], [1, 6, 80, 2], [2, 7, 85, 3]]");
    assert_eq!(
        values(&high),
        [[0.0, 5.0, 90.0, 1.0, 6.0, 80.0, 2.0, 7.0, 85.0]]
    );
    assert_eq!((high.kind, high.warnings.len()), (Kind::Map, 0));
    let quoted = line(r#"[["0", "5", "90"], ["1", "6", "80"], ["2", "7", "85"]]"#);
    assert_eq!(values(&quoted), values(&high));
    let unknown = line(r#"[[0, 5, "NaN"], [1, 6, "NaN"]]"#);
    assert_eq!(values(&unknown), [[0.0, 5.0, 1.0, 6.0]]);
    let partly = line("[[0, 5, 90], [1, 6]]");
    assert_eq!(
        (values(&partly), partly.warnings.len()),
        (vec![vec![0.0, 5.0, 1.0, 6.0]], 1)
    );
}

#[test]
fn longitude_is_x_under_any_usual_name() {
    for [north, east] in [
        ["lat", "lng"],
        ["LAT", "LON"],
        ["Lat (°)", "Long (°)"],
        ["decimalLatitude", "decimalLongitude"],
        ["gps_lat_deg", "gps_lon_deg"],
        ["GPSLatitude", "GPSLongitude"],
        ["Northing", "Easting"],
    ] {
        for text in [
            format!("time,{north},{east}\n10:00,50,8\n10:01,51,9\n"),
            format!(r#"[{{"{north}": 50, "{east}": 8}}, {{"{north}": 51, "{east}": 9}}]"#),
            format!(r#"{{"{north}": [50, 51], "{east}": [8, 9]}}"#),
        ] {
            let points = read(&text);
            assert_eq!(values(&points), [[8.0, 50.0, 9.0, 51.0]], "{text}");
            assert_eq!(
                (points.kind, points.warnings.len()),
                (Kind::Map, 0),
                "{text}"
            );
        }
    }
    assert_eq!(values(&read("lat_acc,long_acc\n1,2\n")), [[1.0, 2.0]]);
}
