//! The tables of line types, layers and styles.

use super::groups::{Groups, NORMAL_PLOT_STYLE, SPACES};
use super::layers::Layer;

impl Groups {
    /// A table of named records; `details` adds what follows each one's name.
    fn table(
        &mut self,
        kind: &str,
        class: &str,
        names: &[&str],
        details: impl Fn(&mut Self, usize),
    ) {
        let table = self.new_handle();
        self.put(0, "TABLE")
            .put(2, kind)
            .handle(5, table)
            .handle(330, 0)
            .class("AcDbSymbolTable")
            .put(70, names.len().min(i16::MAX as usize));
        if kind == "DIMSTYLE" {
            self.class("AcDbDimStyleTable");
        }
        for (index, name) in names.iter().enumerate() {
            match kind {
                "BLOCK_RECORD" => self
                    .put(0, kind)
                    .handle(5, SPACES[index].0)
                    .handle(330, table),
                _ => self.record(kind, table),
            };
            self.class("AcDbSymbolTableRecord")
                .class(class)
                .put(2, name)
                .put(70, 0);
            details(self, index);
        }
        self.put(0, "ENDTAB");
    }

    pub(super) fn tables(&mut self, layers: &[Layer]) {
        if self.modern {
            self.table("VPORT", "", &[], |_, _| {});
        }
        let line_types: &[&str] = if self.modern {
            &["ByBlock", "ByLayer", "CONTINUOUS"]
        } else {
            &["CONTINUOUS"]
        };
        self.table("LTYPE", "AcDbLinetypeTableRecord", line_types, |file, _| {
            file.put(3, "").put(72, 65).put(73, 0).real(40, 0.0);
        });
        let names: Vec<&str> = layers.iter().map(|layer| layer.name.as_str()).collect();
        self.table("LAYER", "AcDbLayerTableRecord", &names, |file, index| {
            file.color(&layers[index])
                .put(6, "CONTINUOUS")
                .handle(390, NORMAL_PLOT_STYLE);
        });
        if self.modern {
            self.table(
                "STYLE",
                "AcDbTextStyleTableRecord",
                &["Standard"],
                |file, _| {
                    file.real(40, 0.0).real(41, 1.0).put(3, "txt");
                },
            );
            self.table("VIEW", "", &[], |_, _| {});
            self.table("UCS", "", &[], |_, _| {});
            self.table("APPID", "AcDbRegAppTableRecord", &["ACAD"], |_, _| {});
            self.table(
                "DIMSTYLE",
                "AcDbDimStyleTableRecord",
                &["Standard"],
                |_, _| {},
            );
            self.table(
                "BLOCK_RECORD",
                "AcDbBlockTableRecord",
                &SPACES.map(|(_, name)| name),
                |_, _| {},
            );
        }
    }
}
