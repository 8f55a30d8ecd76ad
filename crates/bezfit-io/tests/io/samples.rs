//! Small files of each kind, and the means to make them.

use std::io::{Cursor, Write};

use bezfit_io::image::{DynamicImage, GrayImage, ImageFormat};

pub(crate) const SELIG: &str =
    "Test 12\n1.0 0.0\n0.5 0.08\n0.1 0.05\n0.0 0.0\n0.1 -0.03\n0.5 -0.04\n1.0 0.0\n";
pub(crate) const LEDNICER: &str = "Test 12\n 4. 4.\n\n0.0 0.0\n0.1 0.05\n0.5 0.08\n1.0 0.0\n\n0.0 0.0\n0.1 -.03\n0.5 -.04\n1.0 0.0\n";
pub(crate) const DATASETS: &str = "\"a, b\",,c,\nX,Y,X,Y\n1,2,10,20\n3,4,30,40\n,,50,60\n";
pub(crate) const INKML: &str = r#"<ink xmlns="http://www.w3.org/2003/InkML">
<traceFormat><channel name="T"/><channel name="X"/><channel name="Y"/></traceFormat>
<trace>0 10 20, '1'2'-1, "0"1"1</trace><trace type="penUp">3 0 0</trace><trace>4 5.5 6, 5 7 8</trace></ink>"#;
pub(crate) const SVG: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 100 100">
<style>polygon { fill: #00f }</style><!-- kept -->
<g transform="translate(10 10) scale(2)"><polygon class="a" points="0,0 5,0 10,0 10,10 0,10"/></g>
<path fill="none" stroke="red" stroke-width="4" d="m10 60h20q10 0 10 10t10 10c5 0 9-9 9-20s9-9 9-9a12 8 30 0 1 20 9"/>
<rect x="50" y="5" width="30" height="20" rx="6" fill="green" opacity=".5"/></svg>"##;

/// A workbook with a sheet of notes, and then one of these rows. `date 1` is a serial number
/// that is formatted as a date.
pub(crate) fn workbook(rows: &[[&str; 2]]) -> Vec<u8> {
    let sheet = |rows: &[[&str; 2]]| {
        let cell = |place: String, value: &str| match value.parse::<f64>() {
            Ok(_) => format!(r#"<c r="{place}"><v>{value}</v></c>"#),
            Err(_) if value.starts_with("date ") => {
                format!(r#"<c r="{place}" s="1"><v>{}</v></c>"#, &value[5..])
            }
            Err(_) => format!(r#"<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>"#),
        };
        let rows = rows.iter().zip(2..).map(|([x, y], line)| {
            format!(
                r#"<row r="{line}">{}{}</row>"#,
                cell(format!("B{line}"), x),
                cell(format!("C{line}"), y)
            )
        });
        format!(
            "<worksheet><sheetData>{}</sheetData></worksheet>",
            rows.collect::<String>()
        )
    };
    let link = |id: &str, kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(r#"<Relationship Id="{id}" Type="{kind}" Target="{target}"/>"#)
    };
    let links = |links: String| format!("<Relationships>{links}</Relationships>");
    let index = r#"<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="Notes" sheetId="1" r:id="a"/><sheet name="Data" sheetId="2" r:id="b"/></sheets></workbook>"#;
    let parts = [
        (
            "_rels/.rels",
            links(link("w", "officeDocument", "xl/workbook.xml")),
        ),
        ("xl/workbook.xml", index.to_owned()),
        (
            "xl/_rels/workbook.xml.rels",
            links(
                link("a", "worksheet", "worksheets/a.xml")
                    + &link("b", "worksheet", "worksheets/b.xml"),
            ),
        ),
        ("xl/worksheets/a.xml", sheet(&[["measured", "by hand"]])),
        (
            "xl/styles.xml",
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#
                .to_owned(),
        ),
        ("xl/worksheets/b.xml", sheet(rows)),
    ];
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive
            .start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(crate) fn encode(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut out = Cursor::new(Vec::new());
    image.into().write_to(&mut out, format).unwrap();
    out.into_inner()
}

/// A little-endian TIFF file of one strip, unless the tags place its data. Each tag has shorts for its values.
pub(crate) fn tiff((width, height): (u32, u32), tags: &[(u16, &[u16])], strip: &[u8]) -> Vec<u8> {
    let sizes = [[width as u16], [height as u16], [8], [strip.len() as u16]];
    let mut tags = tags.to_vec();
    let is_placed = tags.iter().any(|(tag, _)| [273, 324].contains(tag));
    let own = [256, 257, 273, 279]
        .into_iter()
        .take(if is_placed { 2 } else { 4 });
    tags.extend(own.zip(sizes.iter().map(|size| &size[..])));
    tags.sort();
    let (mut file, mut entries) = ([b"II*\0\0\0\0\0", strip].concat(), Vec::new());
    for (tag, values) in &tags {
        let mut bytes: Vec<u8> = values
            .iter()
            .flat_map(|value| value.to_le_bytes())
            .collect();
        if bytes.len() > 4 {
            let offset = (file.len() as u32).to_le_bytes().to_vec();
            file.extend(std::mem::replace(&mut bytes, offset));
        }
        bytes.resize(4, 0);
        entries.extend(
            [*tag, 3, values.len() as u16, 0]
                .into_iter()
                .flat_map(u16::to_le_bytes)
                .chain(bytes),
        );
    }
    let directory = (file.len() as u32).to_le_bytes();
    file[4..8].copy_from_slice(&directory);
    [
        &file[..],
        &(tags.len() as u16).to_le_bytes(),
        &entries,
        &[0; 4],
    ]
    .concat()
}

/// A Group 4 TIFF file, by the `fax` crate's encoder.
pub(crate) fn group_4(image: &GrayImage, reversed: bool) -> Vec<u8> {
    let mut encoder = fax::encoder::Encoder::new(fax::VecWriter::new());
    for row in image.rows() {
        let colors = row.map(|pixel| {
            if pixel[0] == 0 {
                fax::Color::Black
            } else {
                fax::Color::White
            }
        });
        encoder.encode_line(colors, image.width() as u16).unwrap();
    }
    let mut strip = encoder.finish().unwrap().finish();
    strip
        .iter_mut()
        .filter(|_| reversed)
        .for_each(|byte| *byte = byte.reverse_bits());
    tiff(
        image.dimensions(),
        &[(259, &[4]), (262, &[0]), (266, &[1 + u16::from(reversed)])],
        &strip,
    )
}

pub(crate) fn pbm(image: &GrayImage) -> Vec<u8> {
    let mut file = format!("P4\n# a comment\n{} {}\n", image.width(), image.height()).into_bytes();
    for pixels in image
        .chunks(image.width() as usize)
        .flat_map(|row| row.chunks(8))
    {
        file.push(
            pixels
                .iter()
                .zip(0..)
                .map(|(&level, bit)| (!level & 0x80) >> bit)
                .sum(),
        );
    }
    file
}
