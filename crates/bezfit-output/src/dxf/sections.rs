//! The records round the entities that readers require.

use bezfit_curve::kurbo::{Point, Rect};

use super::groups::{
    GROUP_DICTIONARY, Groups, NORMAL_PLOT_STYLE, PLOT_STYLES, ROOT_DICTIONARY, SPACES,
};
use super::layers::Layer;

/// Above every handle in a file.
const HANDLE_SEED: u64 = 0xffff_ffff;

impl Groups {
    /// Writes everything up to the first entity.
    pub(super) fn start(
        modern: bool,
        extent: Rect,
        in_millimeters: bool,
        layers: &[Layer],
    ) -> Self {
        let mut file = Self::new(modern);
        file.section("HEADER");
        file.put(9, "$ACADVER")
            .put(1, if modern { "AC1018" } else { "AC1009" });
        file.put(9, "$DWGCODEPAGE").put(3, "ANSI_1252");
        file.put(9, "$EXTMIN")
            .point(extent.origin())
            .put(9, "$EXTMAX")
            .point(Point::new(extent.x1, extent.y1));
        file.put(9, "$INSUNITS")
            .put(70, if in_millimeters { 4 } else { 0 });
        // R12 has neither this nor `$INSUNITS`, but without it Inkscape takes the units for inches.
        file.put(9, "$MEASUREMENT").put(70, 1);
        if modern {
            file.put(9, "$HANDSEED").handle(5, HANDLE_SEED);
            file.put(0, "ENDSEC").section("CLASSES");
        }
        file.put(0, "ENDSEC").section("TABLES");
        file.tables(layers);
        file.put(0, "ENDSEC").section("BLOCKS");
        for (owner, name) in SPACES.into_iter().filter(|_| modern) {
            file.record("BLOCK", owner)
                .class("AcDbEntity")
                .put(8, 0)
                .class("AcDbBlockBegin");
            file.put(2, name)
                .put(70, 0)
                .point(Point::ZERO)
                .put(3, name)
                .put(1, "");
            file.record("ENDBLK", owner)
                .class("AcDbEntity")
                .put(8, 0)
                .class("AcDbBlockEnd");
        }
        file.put(0, "ENDSEC").section("ENTITIES");
        file
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        if self.modern {
            self.put(0, "ENDSEC").section("OBJECTS");
            self.put(0, "DICTIONARY")
                .handle(5, ROOT_DICTIONARY)
                .handle(330, 0)
                .class("AcDbDictionary");
            self.put(3, "ACAD_GROUP")
                .handle(350, GROUP_DICTIONARY)
                .put(3, "ACAD_PLOTSTYLENAME")
                .handle(350, PLOT_STYLES);
            self.put(0, "DICTIONARY")
                .handle(5, GROUP_DICTIONARY)
                .handle(330, ROOT_DICTIONARY)
                .class("AcDbDictionary");
            self.put(0, "ACDBDICTIONARYWDFLT")
                .handle(5, PLOT_STYLES)
                .handle(330, ROOT_DICTIONARY)
                .class("AcDbDictionary");
            self.put(3, "Normal")
                .handle(350, NORMAL_PLOT_STYLE)
                .class("AcDbDictionaryWithDefault")
                .handle(340, NORMAL_PLOT_STYLE);
            self.put(0, "ACDBPLACEHOLDER")
                .handle(5, NORMAL_PLOT_STYLE)
                .handle(330, PLOT_STYLES);
        }
        self.put(0, "ENDSEC").put(0, "EOF");
        self.into_bytes()
    }
}
