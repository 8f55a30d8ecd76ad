/// Why a file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The content is not of a kind that this reader knows.
    #[error("{0}")]
    Unsupported(String),
    /// The content breaks the rules of its format.
    #[error("{}{cause}", at(*line))]
    #[non_exhaustive]
    Malformed {
        /// The line or spreadsheet row, from 1, where the format has them.
        line: Option<usize>,
        /// What is wrong.
        cause: String,
    },
    /// The content can be read in more than one way, and an option must say which.
    #[error("{}{cause}", at(*line))]
    #[non_exhaustive]
    Ambiguous {
        /// The line or spreadsheet row, from 1, that shows the doubt.
        line: Option<usize>,
        /// What is in doubt.
        cause: String,
        /// The option that settles it: `columns` stands for `Options::with_columns`.
        option: &'static str,
    },
    /// The content is past one of the [`limits`](crate::limits).
    #[error("more than the limit of {limit} {what}")]
    #[non_exhaustive]
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// How many are allowed.
        limit: u64,
    },
    /// An option, or a number in a drawing, has a value that cannot be used.
    #[error("{0}")]
    InvalidValue(String),
}

impl Error {
    #[doc(hidden)]
    pub fn malformed(cause: impl ToString) -> Self {
        Self::Malformed {
            line: None,
            cause: one_line(cause),
        }
    }

    #[doc(hidden)]
    pub fn malformed_at(line: usize, cause: impl ToString) -> Self {
        Self::Malformed {
            line: Some(line),
            cause: one_line(cause),
        }
    }

    #[doc(hidden)]
    pub fn ambiguous(line: Option<usize>, cause: impl ToString, option: &'static str) -> Self {
        Self::Ambiguous {
            line,
            cause: cause.to_string(),
            option,
        }
    }
}

/// Something that a reader assumed or left out, which the user should hear of.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The line or spreadsheet row, from 1, where there is one.
    pub line: Option<usize>,
    /// What was assumed or left out.
    pub cause: String,
    /// The option that changes it, named as in [`Error::Ambiguous`].
    pub option: Option<&'static str>,
}

impl Warning {
    #[doc(hidden)]
    pub fn new(line: Option<usize>, cause: impl ToString, option: Option<&'static str>) -> Self {
        Self {
            line,
            cause: cause.to_string(),
            option,
        }
    }
}

impl std::fmt::Display for Warning {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}{}", at(self.line), self.cause)
    }
}

/// A piece of a user's file, shortened and made safe for a one-line message.
#[doc(hidden)]
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The parsers of other crates put the offending character in their messages as it is.
fn one_line(cause: impl ToString) -> String {
    cause.to_string().replace(char::is_control, " ")
}

fn at(line: Option<usize>) -> String {
    line.map(|line| format!("line {line}: "))
        .unwrap_or_default()
}
