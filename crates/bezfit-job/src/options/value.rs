//! From the loose values of JSON, Python or a form to those of the options.

use bezfit_curve::Color;
use bezfit_finish::Recoloring;

/// A value as it was given.
#[derive(Debug, serde::Deserialize)]
#[serde(untagged, expecting = "expected a number, a boolean, text or a list")]
pub(super) enum Raw {
    Null,
    Switch(bool),
    Whole(u64),
    Number(f64),
    Text(String),
    List(Vec<Raw>),
}

/// What an option can hold.
pub(super) trait Value: Sized {
    /// From text as the command takes it.
    fn parse(text: &str) -> Result<Self, String>;

    /// Floats print so that they read back exactly, and whole ones without a fraction.
    fn read(raw: &Raw) -> Result<Self, String> {
        match raw {
            Raw::Switch(on) => Self::parse(&on.to_string()),
            Raw::Whole(number) => Self::parse(&number.to_string()),
            Raw::Number(number) => Self::parse(&number.to_string()),
            Raw::Text(text) => Self::parse(text),
            Raw::Null | Raw::List(_) => Err("expected one value".to_owned()),
        }
    }

    /// The value that `no-NAME` stands for, in an option that can be forced on or off.
    fn off() -> Option<Self> {
        None
    }
}

macro_rules! parsed_values {
    ($($type:ty: $expected:literal,)*) => {$(
        impl Value for $type {
            fn parse(text: &str) -> Result<Self, String> {
                text.trim().parse().map_err(|_| concat!("expected ", $expected).to_owned())
            }
        }
    )*};
}

parsed_values! {
    u8: "a whole number up to 255",
    u64: "a whole number",
    usize: "a whole number",
    f64: "a number such as 0.5",
    Color: "a colour such as ff8800",
    Recoloring: "a colour and its replacement, such as f2a900=0055ff or f2a900=none",
}

impl Value for bool {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse()
            .map_err(|_| "expected true or false".to_owned())
    }

    fn off() -> Option<Self> {
        Some(false)
    }
}

impl Value for String {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(text.to_owned())
    }
}

impl<Item: Value> Value for Vec<Item> {
    fn parse(text: &str) -> Result<Self, String> {
        text.split(',').map(Item::parse).collect()
    }

    fn read(raw: &Raw) -> Result<Self, String> {
        match raw {
            Raw::List(items) => items.iter().map(Item::read).collect(),
            Raw::Text(text) => Self::parse(text),
            one => Ok(vec![Item::read(one)?]),
        }
    }
}

impl<Given: Value> Value for Option<Given> {
    fn parse(text: &str) -> Result<Self, String> {
        Given::parse(text).map(Some)
    }

    fn read(raw: &Raw) -> Result<Self, String> {
        Given::read(raw).map(Some)
    }

    fn off() -> Option<Self> {
        Given::off().map(Some)
    }
}

/// What the field of any option can do.
pub(super) trait Field: Value + Default + PartialEq {
    /// Takes the value if `name` is the field's `own` or its `no_` form.
    fn assign(&mut self, own: &str, name: &str, raw: &Raw) -> Option<Result<(), String>> {
        let value = if name == own {
            Self::or_default(raw)
        } else if name.strip_prefix("no_") == Some(own) {
            let off = Self::off().filter(|off| *off != Self::default())?;
            bool::or_default(raw).map(|negated| if negated { off } else { Self::default() })
        } else {
            return None;
        };
        Some(value.and_then(|value| {
            if *self == Self::default() {
                *self = value;
            } else if value != Self::default() && value != *self {
                return Err("was already given another value".to_owned());
            }
            Ok(())
        }))
    }

    /// The flag that would give the field this value, unless that is the default.
    fn flag(&self, name: &str) -> Option<String> {
        let prefix = if Self::off().as_ref() == Some(self) {
            "no-"
        } else {
            ""
        };
        (*self != Self::default()).then(|| format!("--{prefix}{}", name.replace('_', "-")))
    }

    fn or_default(raw: &Raw) -> Result<Self, String> {
        match raw {
            Raw::Null => Ok(Self::default()),
            _ => Self::read(raw),
        }
    }
}

impl<Held: Value + Default + PartialEq> Field for Held {}
