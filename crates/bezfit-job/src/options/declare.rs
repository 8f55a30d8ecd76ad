//! Declares options so that each is written once: its field, its setter and its name in a map.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, MapAccess, Visitor};

use super::quantity::Length;
use super::value::Raw;

/// Lets a library keep its own default where an option was not given.
pub(crate) trait Maybe: Sized {
    fn maybe<T>(self, value: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => set(self, value),
            None => self,
        }
    }
}

impl<Options> Maybe for Options {}

/// Options by their fields' names, with those of their groups.
pub(super) trait Named: Default {
    /// Sets an option, or gives `None` if there is none of this name.
    fn set(&mut self, name: &str, raw: &Raw) -> Option<Result<(), String>>;

    /// The flag that would give an option its value, unless that is the default.
    fn given(&self, name: &str) -> Option<String>;
}

/// Each line is `field: Type = setter(Argument);`. Groups are options of their own type, whose
/// names share the one flat map.
macro_rules! options {
    (
        $(#[$doc:meta])*
        $name:ident {$($(#[$field_doc:meta])* $field:ident: $type:ty = $setter:ident($argument:ty);)*}
        $(groups {$($(#[$group_doc:meta])* $group:ident: $group_type:ty = $group_setter:ident;)*})?
    ) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Default, PartialEq)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $type,)*
            $($($(#[$group_doc])* pub $group: $group_type,)*)?
        }

        impl $name {
            $($crate::options::declare::options!(@setter $setter, $field, $argument);)*
            $($($crate::options::declare::options!(@setter $group_setter, $group, $group_type);)*)?
        }

        impl $crate::options::declare::Named for $name {
            fn set(&mut self, name: &str, raw: &$crate::options::value::Raw) -> Option<Result<(), String>> {
                use $crate::options::value::Field;
                None$(.or_else(|| self.$field.assign(stringify!($field), name, raw)))*
                    $($(.or_else(|| self.$group.set(name, raw)))*)?
            }

            fn given(&self, name: &str) -> Option<String> {
                use $crate::options::value::Field;
                match name {
                    $(stringify!($field) => self.$field.flag(name),)*
                    _ => None$($(.or_else(|| self.$group.given(name)))*)?,
                }
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_map($crate::options::declare::FlatMap(std::marker::PhantomData))
            }
        }
    };
    (@setter $setter:ident, $field:ident, $argument:ty) => {
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $setter(mut self, $field: $argument) -> Self {
            self.$field = $field.into();
            self
        }
    };
}
pub(super) use options;

/// Reads options from a map. Serde's own `flatten` cannot refuse unknown keys, nor name a bad one.
pub(super) struct FlatMap<Options>(pub(super) PhantomData<Options>);

impl<'de, Options: Named> Visitor<'de> for FlatMap<Options> {
    type Value = Options;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a map from the names of options to their values")
    }

    fn visit_map<Map: MapAccess<'de>>(self, mut map: Map) -> Result<Options, Map::Error> {
        let mut options = Options::default();
        while let Some(key) = map.next_key::<String>()? {
            let refuse = |cause: &dyn fmt::Display| de::Error::custom(format!("{key:?}: {cause}"));
            let raw = map.next_value().map_err(|error| refuse(&error))?;
            let name = key.replace('-', "_");
            // A trace's tolerance is a number, so one with a unit has a field of its own.
            let has_unit = matches!(&raw, Raw::Text(text) if text.parse::<Length>().is_ok());
            let physical =
                (name == "tolerance" && has_unit).then(|| options.set("physical_tolerance", &raw));
            match physical.flatten().or_else(|| options.set(&name, &raw)) {
                Some(set) => set.map_err(|cause| refuse(&cause))?,
                None => return Err(refuse(&"there is no such option")),
            }
        }
        Ok(options)
    }
}
