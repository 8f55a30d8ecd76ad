//! Small files of each kind, and the means to make them.

use std::io::{Cursor, Write};

pub(crate) const SELIG: &str =
    "Test 12\n1.0 0.0\n0.5 0.08\n0.1 0.05\n0.0 0.0\n0.1 -0.03\n0.5 -0.04\n1.0 0.0\n";
pub(crate) const LEDNICER: &str = "Test 12\n 4. 4.\n\n0.0 0.0\n0.1 0.05\n0.5 0.08\n1.0 0.0\n\n0.0 0.0\n0.1 -.03\n0.5 -.04\n1.0 0.0\n";
pub(crate) const DATASETS: &str = "\"a, b\",,c,\nX,Y,X,Y\n1,2,10,20\n3,4,30,40\n,,50,60\n";
pub(crate) const INKML: &str = r#"<ink xmlns="http://www.w3.org/2003/InkML">
<traceFormat><channel name="T"/><channel name="X"/><channel name="Y"/></traceFormat>
<trace>0 10 20, '1'2'-1, "0"1"1</trace><trace type="penUp">3 0 0</trace><trace>4 5.5 6, 5 7 8</trace></ink>"#;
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
