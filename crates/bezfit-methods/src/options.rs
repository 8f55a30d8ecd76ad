//! Macros that declare options, so that those which methods share are written once.

/// Declares a `with_*` method for each field. An optional field is set to `Some`.
macro_rules! setters {
    ($($setter:ident($field:ident: $type:ty);)*) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $setter(mut self, $field: $type) -> Self {
            self.$field = $field.into();
            self
        }
    )*};
}
pub(crate) use setters;

/// Declares an outline method's `Options`: the fields that both methods have, and then its own.
macro_rules! outline_options {
    ($($(#[$doc:meta])* $field:ident: $type:ty = $default:expr, $setter:ident;)*) => {
        /// Settings for a trace or a fit.
        #[derive(Debug, Clone, PartialEq)]
        #[non_exhaustive]
        pub struct Options {
            /// The largest distance from a point to the curve at that point's parameter. By
            /// default 2 px in a trace, and 0.5% of the points' diagonal in a fit.
            pub tolerance: Option<f64>,
            /// Whether a segment beyond the tolerance is cut at its worst point. Default true.
            pub subdivide: bool,
            /// Whether the points of a fit form a ring. Default false.
            pub closed: bool,
            /// How a trace finds outlines.
            pub edges: Edges,
            /// In a trace, pixels below this level are dark. By default it is Otsu's threshold.
            pub threshold: Option<u8>,
            /// Whether the light pixels of a trace are the ink. Default false.
            pub invert: bool,
            /// The seed of the random numbers. Default 0.
            pub seed: u64,
            /// Hears how much is done, and can cancel the work. By default nobody watches.
            pub progress: $crate::Progress,
            $($(#[$doc])* pub $field: $type,)*
        }

        impl Default for Options {
            fn default() -> Self {
                Self {
                    tolerance: None,
                    subdivide: true,
                    closed: false,
                    edges: Edges::default(),
                    threshold: None,
                    invert: false,
                    seed: 0,
                    progress: $crate::Progress::default(),
                    $($field: $default,)*
                }
            }
        }

        impl Options {
            $crate::options::setters! {
                with_tolerance(tolerance: f64);
                with_subdivide(subdivide: bool);
                with_closed(closed: bool);
                with_edges(edges: Edges);
                with_threshold(threshold: u8);
                with_invert(invert: bool);
                with_seed(seed: u64);
                with_progress(progress: $crate::Progress);
                $($setter($field: $type);)*
            }
        }
    };
}
pub(crate) use outline_options;

/// The fields of a paper's `Options` that any pipeline takes.
macro_rules! shared_options {
    ($options:ident) => {
        $crate::pipeline::Options {
            tolerance: $options.tolerance,
            subdivide: $options.subdivide,
            closed: $options.closed,
            edges: $options.edges,
            threshold: $options.threshold,
            invert: $options.invert,
            seed: $options.seed,
            progress: $options.progress.clone(),
            in_pixels: false,
        }
    };
}
pub(crate) use shared_options;
