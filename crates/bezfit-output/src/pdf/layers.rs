//! Layers as optional content, which a viewer lists and can hide.

use std::collections::HashMap;

use bezfit_curve::Drawing;
use pdf_writer::writers::{Catalog, Resources};
use pdf_writer::{Finish, Name, Pdf, Ref, TextStr};

pub(super) struct Layers<'a> {
    /// The name and the object of each, from the bottom up.
    groups: Vec<(&'a str, Ref)>,
    by_name: HashMap<&'a str, Ref>,
}

fn property(group: Ref) -> String {
    format!("L{}", group.get())
}

impl<'a> Layers<'a> {
    /// Takes object numbers from the first `free` one.
    pub(super) fn new(drawing: &'a Drawing, free: &mut Ref) -> Self {
        let mut groups = Vec::new();
        let mut by_name = HashMap::new();
        for name in drawing.shapes.iter().filter_map(|it| it.layer.as_deref()) {
            by_name
                .entry(name)
                .or_insert_with(|| groups.push_mut((name, free.bump())).1);
        }
        Self { groups, by_name }
    }

    /// The least minor version of PDF that holds them.
    pub(super) fn version(&self) -> u8 {
        if self.groups.is_empty() { 4 } else { 5 }
    }

    pub(super) fn list_in(&self, catalog: &mut Catalog<'_>) {
        if self.groups.is_empty() {
            return;
        }
        let groups = self.groups.iter().map(|group| group.1);
        let mut properties = catalog.insert(Name(b"OCProperties")).dict();
        properties
            .insert(Name(b"OCGs"))
            .array()
            .items(groups.clone());
        // Editors list the top layer first.
        let mut view = properties.insert(Name(b"D")).dict();
        view.insert(Name(b"Order")).array().items(groups.rev());
        view.finish();
    }

    pub(super) fn write(&self, pdf: &mut Pdf) {
        for &(name, group) in &self.groups {
            pdf.indirect(group)
                .dict()
                .pair(Name(b"Type"), Name(b"OCG"))
                .pair(Name(b"Name"), TextStr(name));
        }
    }

    pub(super) fn add_properties(&self, resources: &mut Resources<'_>) {
        if self.groups.is_empty() {
            return;
        }
        let mut properties = resources.insert(Name(b"Properties")).dict();
        for &(_, group) in &self.groups {
            properties.pair(Name(property(group).as_bytes()), group);
        }
    }

    /// Leaves the `current` layer of a page's content, and enters the one of some name.
    pub(super) fn change(
        &self,
        content: &mut Vec<u8>,
        current: &mut Option<Ref>,
        name: Option<&str>,
    ) {
        let next = name.and_then(|name| self.by_name.get(name).copied());
        if next == *current {
            return;
        }
        if current.is_some() {
            content.extend(b"EMC\n");
        }
        if let Some(group) = next {
            content.extend(format!("/OC /{} BDC\n", property(group)).bytes());
        }
        *current = next;
    }
}
