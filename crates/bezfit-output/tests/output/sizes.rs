//! The physical size of a page.

use bezfit_curve::Drawing;
use bezfit_output::{self as output, Format, Options, Size};

use crate::pictures::scene;
use crate::read;

#[test]
fn svg_output_keeps_the_physical_size() {
    let root = |drawing: &Drawing, options: &Options<'_>| {
        let svg = String::from_utf8(output::write(drawing, Format::Svg, options).unwrap()).unwrap();
        svg.split(" viewBox")
            .next()
            .unwrap()
            .split_once("width")
            .unwrap()
            .1
            .to_owned()
    };
    let part =
        read("<svg width='30cm' viewBox='0 0 100 50'><rect x='5' width='40' height='20'/></svg>");
    let cropped = Options::default().with_points(&part).with_crop(true);
    assert_eq!(
        root(&part.original().unwrap(), &cropped),
        r#"="120mm" height="60mm""#
    );
    for (dpi, size) in [
        ([200.0, 100.0], r#"="12.7mm" height="25.4mm""#),
        ([254.0; 2], r#"="10mm" height="10mm""#),
        ([72.0; 2], r#"="100" height="100""#),
    ] {
        assert_eq!(root(&scene().with_dpi(dpi), &Options::default()), size);
    }
}

#[test]
fn a_long_pdf_page_has_a_user_unit() {
    let pdf = |millimeters| {
        let options = Options::default().with_size(Size::Width(millimeters));
        String::from_utf8_lossy(&output::write(&scene(), Format::Pdf, &options).unwrap())
            .into_owned()
    };
    let long = pdf(12_700.0);
    assert!(
        long.starts_with("%PDF-1.6")
            && long.contains("/UserUnit 3")
            && long.contains("[0 0 12000 12000]")
    );
    assert!(!pdf(5000.0).contains("UserUnit"));
}
