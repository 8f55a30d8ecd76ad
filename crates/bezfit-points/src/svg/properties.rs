//! The cascade: an element's attributes, with the CSS declarations that win over them.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;
use std::str::FromStr;

use roxmltree::Node;
use svgtypes::{Length, LengthUnit};

use super::colors;
use super::css::{self, Declaration, Sheet};
use super::length::Basis;

/// The properties that bear on a shape's outline or paint, with the initial values of those that
/// are inherited.
#[rustfmt::skip]
const PROPERTIES: [(&str, &str); 44] = [
    ("color", "black"), ("fill", "black"), ("fill-opacity", "1"), ("fill-rule", "nonzero"),
    ("font-size", "16"), ("marker-end", "none"), ("marker-mid", "none"), ("marker-start", "none"),
    ("paint-order", "normal"), ("shape-rendering", "auto"), ("stroke", "none"),
    ("stroke-dasharray", "none"), ("stroke-linecap", "butt"), ("stroke-linejoin", "miter"),
    ("stroke-miterlimit", "4"), ("stroke-opacity", "1"), ("stroke-width", "1"),
    ("visibility", "visible"), ("clip-path", ""), ("cx", ""), ("cy", ""), ("d", ""),
    ("display", ""), ("filter", ""), ("height", ""), ("mask", ""), ("mix-blend-mode", ""),
    ("opacity", ""), ("overflow", ""), ("r", ""), ("rotate", ""), ("rx", ""), ("ry", ""),
    ("scale", ""), ("stop-color", ""), ("stop-opacity", ""), ("transform", ""),
    ("transform-box", ""), ("transform-origin", ""), ("translate", ""), ("vector-effect", ""),
    ("width", ""), ("x", ""), ("y", ""),
];
/// Properties that change what a browser shows, and that a drawing cannot hold.
#[rustfmt::skip]
const UNHELD: [&str; 12] = [
    "-webkit-mask", "-webkit-mask-image", "all", "animation", "animation-name", "clip",
    "color-interpolation", "mask-image", "offset", "offset-path", "outline", "zoom",
];
/// The same for the root, which alone has a box of its own.
#[rustfmt::skip]
const UNHELD_ON_ROOT: [&str; 6] = [
    "background", "background-color", "background-image", "border", "border-radius", "padding",
];
pub(super) const MARKERS: [&str; 3] = ["marker-start", "marker-mid", "marker-end"];
/// The `var()` references followed for one value. It ends a cycle, and a value that doubles.
const MOST_REFERENCES: usize = 64;
/// The longest value, in bytes, that references may build. No paint or transform comes near.
const LONGEST_VALUE: usize = 4096;

/// The custom properties of an element, and those that it inherits.
#[derive(Default)]
pub(super) struct Variables {
    own: HashMap<String, String>,
    inherited: Option<Rc<Variables>>,
}

impl Variables {
    /// `value` with each `var()` replaced, or `None` if one has neither a value nor a fallback.
    fn substitute(&self, mut value: &str, references: &mut usize) -> Option<String> {
        let mut out = String::new();
        while let Some((before, call)) = value.split_once("var(") {
            *references = references.checked_sub(1)?;
            let (arguments, after) = css::split_outside_brackets(call, b")");
            let (name, fallback) = css::split_outside_brackets(arguments, b",");
            let mut scopes = std::iter::successors(Some(self), |it| it.inherited.as_deref());
            let found = scopes.find_map(|scope| Some((scope, scope.own.get(name.trim())?)));
            let found = found.and_then(|(scope, value)| scope.substitute(value, references));
            out += before;
            out += &found.or_else(|| self.substitute(fallback.trim(), references))?;
            value = after;
        }
        let length = out.len() + value.len();
        (1..=LONGEST_VALUE).contains(&length).then(|| out + value)
    }
}

/// One value for each attribute and property of an element.
pub(super) struct Properties<'a> {
    pub(super) values: Vec<(&'a str, Cow<'a, str>)>,
    pub(super) variables: Rc<Variables>,
    /// Each property, with its value, that a browser may show and that is ignored here.
    pub(super) ignored: Vec<(&'a str, String)>,
}

impl<'a> Properties<'a> {
    pub(super) fn new(node: Node<'a, '_>, sheet: &Sheet<'_>, inherited: &Rc<Variables>) -> Self {
        let inline = css::without_comments(node.attribute("style").unwrap_or_default());
        let mut declared: Vec<Declaration<'_>> = sheet.declared(node).collect();
        declared.extend(css::declarations(&inline));
        declared.sort_by_key(|declaration| declaration.important);
        let custom = declared.iter().filter(|it| it.name.starts_with("--"));
        let own = HashMap::from_iter(custom.map(|it| (it.name.to_owned(), it.value.to_owned())));
        let inherited = Rc::clone(inherited);
        let mut properties = Self {
            values: Vec::new(),
            ignored: Vec::new(),
            variables: match own.is_empty() {
                true => inherited,
                false => Rc::new(Variables {
                    own,
                    inherited: Some(inherited),
                }),
            },
        };
        for attribute in node.attributes().filter(|it| it.namespace().is_none()) {
            match attribute.name() {
                "style" | "class" => {}
                name @ "color-interpolation" => {
                    properties.note_if_unheld(name, attribute.value(), node)
                }
                name if property(name).is_some() => {
                    properties.declare(name, attribute.value().into())
                }
                name => properties.values.push((name, attribute.value().into())),
            }
        }
        for Declaration { name, value, .. } in declared {
            properties.note_if_unheld(name, value, node);
            if name.eq_ignore_ascii_case("font")
                && let Some(size) = size_in_font(value)
            {
                properties.declare("font-size", size.to_owned().into());
            }
            let shorthand = MARKERS.into_iter().filter(|_| name == "marker");
            for name in shorthand.chain(property(name).map(|(name, _)| name)) {
                properties.declare(name, value.to_owned().into());
            }
        }
        properties
    }

    fn note_if_unheld(&mut self, name: &str, value: &str, node: Node<'_, '_>) {
        let on_root = UNHELD_ON_ROOT
            .into_iter()
            .filter(|_| node.parent_element().is_none());
        let Some(name) = UNHELD
            .into_iter()
            .chain(on_root)
            .find(|it| it.eq_ignore_ascii_case(name))
        else {
            return;
        };
        self.ignored.retain(|it| it.0 != name);
        if !["none", "transparent", "auto", "0", "sRGB"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(value))
        {
            self.ignored.push((name, value.to_owned()));
        }
    }

    fn declare(&mut self, name: &'a str, mut value: Cow<'a, str>) {
        if value.contains("var(") {
            let substituted = self.variables.substitute(&value, &mut { MOST_REFERENCES });
            value = substituted.map_or("unset".into(), Cow::Owned);
        }
        if name != "d" && !value.contains("url(") {
            let lower = value.trim().to_ascii_lowercase();
            // The transform attribute is not CSS, and its `skewX` has a capital.
            let cased = [
                ("currentcolor", "currentColor"),
                ("skewx", "skewX"),
                ("skewy", "skewY"),
            ];
            value = cased
                .iter()
                .fold(lower, |it, (from, to)| it.replace(from, to))
                .into();
        }
        let initial = property(name).map_or("", |(_, initial)| initial);
        let is_paint = matches!(name, "fill" | "stroke" | "stop-color" | "color");
        let is_function = value.contains('(') && !value.starts_with("url(");
        if is_paint
            && is_function
            && let Some(hex) = colors::as_hex(&value)
        {
            value = hex.into();
        }
        match &*value {
            "initial" if !initial.is_empty() => self.set(name, initial),
            "inherit" if initial.is_empty() => self.set(name, value),
            "inherit" | "initial" | "unset" | "revert" | "" => drop(self.take(name)),
            "currentColor" if name == "color" => drop(self.take(name)),
            paint if is_paint && svgtypes::Paint::from_str(paint).is_err() => {
                // A browser too falls back on the value before, unless it knows the function.
                if is_function || self.get(name).is_none() {
                    self.ignored.push((name, paint.to_owned()));
                }
            }
            _ => self.set(name, value),
        }
    }

    /// Works out the numbers that usvg would not, and sets aside the lengths that nobody can.
    pub(super) fn resolve_numbers(&mut self, is_shape: bool, basis: Basis) {
        const GEOMETRY: [&str; 13] = [
            "x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "x1", "y1", "x2", "y2",
        ];
        self.values.retain_mut(|(name, value)| {
            let number = match *name {
                _ if ["auto", "inherit"].contains(&&**value) => return true,
                "stroke-width" => basis.diagonal(value).filter(|&width| width >= 0.0),
                "opacity" | "fill-opacity" | "stroke-opacity" | "stop-opacity" => {
                    basis.parse(value, 1.0)
                }
                _ if is_shape && GEOMETRY.contains(name) => basis.diagonal(value),
                _ => return true,
            };
            match number {
                Some(number) if value.contains('(') && !GEOMETRY.contains(name) => {
                    *value = number.to_string().into()
                }
                Some(_) => {}
                None => self.ignored.push((name, value.to_string())),
            }
            number.is_some()
        });
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        let entry = self.values.iter().find(|(own, _)| *own == name);
        entry.map(|(_, value)| &**value)
    }

    pub(super) fn take(&mut self, name: &str) -> Option<Cow<'a, str>> {
        let index = self.values.iter().position(|(own, _)| *own == name)?;
        Some(self.values.swap_remove(index).1)
    }

    pub(super) fn set(&mut self, name: &'a str, value: impl Into<Cow<'a, str>>) {
        self.take(name);
        self.values.push((name, value.into()));
    }
}

/// The size within the `font` shorthand, such as `bold 12px/1.5 serif`. A number alone is a weight.
fn size_in_font(font: &str) -> Option<&str> {
    let has_unit = |word: &&str| Length::from_str(word).is_ok_and(|it| it.unit != LengthUnit::None);
    let before_line_height = font.split('/').next()?;
    before_line_height.split_whitespace().find(has_unit)
}

/// A property's name and initial value, if it bears on outlines or paint.
pub(super) fn property(name: &str) -> Option<(&'static str, &'static str)> {
    let mut all = PROPERTIES.into_iter();
    all.find(|(known, _)| known.eq_ignore_ascii_case(name))
}
