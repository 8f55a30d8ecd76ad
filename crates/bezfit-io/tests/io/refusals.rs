//! Refusals that name what a file is, or how to read it.

use bezfit_curve::ndarray::array;
use bezfit_io::points::{self, Options};
use bezfit_io::{Error, raster};

#[test]
fn files_for_machines_are_named() {
    for (text, kind) in [
        (
            "999\nnote\n  0\nSECTION\n  2\nENTITIES\n  0\nLINE\n 10\n1.0\n",
            "DXF",
        ),
        ("AutoCAD Binary DXF\r\n\x1a\0", "DXF"),
        (
            "%\n(part 1, 2)\nG21\nG0 X0 Y0\nG1 X10.5 Y-2 F300 ; cut\nX12 Y3\nM2\n",
            "G-code",
        ),
        ("n10g0x1y2\nn20g1x3y4\n", "G-code"),
        ("IN;SP1;PU0,0;PD10,10,20,5,30,9;PU;", "HPGL"),
        ("IN;\nPU 0,0;\nPD 10,10,20,5;\nPD 1,2,3,4;\n", "HPGL"),
        (
            "<?xml version='1.0'?>\n<gpx version='1.1'><trk/></gpx>",
            "GPX",
        ),
        ("<kml><Document/></kml>", "KML"),
    ] {
        let as_points = points::read(text.as_bytes(), &Options::default()).unwrap_err();
        for error in [as_points, raster::read(text.as_bytes()).unwrap_err()] {
            assert!(
                matches!(&error, Error::Unsupported(cause) if cause.contains(kind)),
                "{text}: {error}"
            );
        }
    }
    for table in [
        "G1,G2\n1,2\n",
        "G1 G2\n1 2\n",
        "PD1 1 2\n",
        "id,x,y\nPD1,1,2\n",
        "id;x;y\nPD1;1;2\n",
    ] {
        let points = points::read(table.as_bytes(), &Options::default()).unwrap();
        assert_eq!(points.series[0].points, array![[1.0, 2.0]], "{table}");
    }
}
