//! A sentence for the user, in parts that a caller may put into its own terms.

use std::fmt::{self, Display};

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Part {
    Text(String),
    /// The name of an option, which a command may spell as its flag.
    Keyword(String),
    /// The keyword of a rule that it speaks of. It reads as nothing.
    Rule(String),
    /// Reads "node 3".
    Node(usize),
    /// Reads "at row 1, column 2".
    Cell {
        row: usize,
        column: usize,
    },
    /// A length of time. If it is a bound, it may be rounded down, but must stay `above` that.
    Duration {
        length: f64,
        above: Option<f64>,
    },
    /// A route that takes at least `least` and leaves at `departure` misses the window of the node
    /// `closer`. That is the route's own end if `is_end`, and else the stop that closes last.
    ShortShift {
        least: f64,
        departure: f64,
        closer: usize,
        latest: f64,
        is_end: bool,
    },
}

impl Display for Part {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) | Self::Keyword(text) => formatter.write_str(text),
            Self::Rule(_) => Ok(()),
            Self::Node(node) => write!(formatter, "node {node}"),
            Self::Cell { row, column } => write!(formatter, "at row {row}, column {column}"),
            Self::Duration { length, .. } => formatter.write_str(&figure(*length)),
            Self::ShortShift { least, departure, closer, latest, is_end } => {
                let window = closing_window(*closer, *is_end);
                write!(
                    formatter,
                    "the route takes at least {least}, but it leaves at {departure}, and {window} \
                     closes at {latest}"
                )
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Message(Vec<Part>);

/// A [`Message`] from a text with `{}` for each of the messages or texts that follow, and `{node}`
/// for each node: `message!("{node} cannot come before {}"; a; why)`. The nodes come first.
/// One of the [`KEYWORDS`] that opens the text is a part of its own.
macro_rules! message {
    ($template:expr $(; $($node:expr),* $(; $($filling:expr),*)?)?) => {
        $crate::error::Message::filled(
            $template,
            &[$($($node as usize),*)?],
            vec![$($($($crate::error::Message::from($filling)),*)?)?],
        )
    };
}
pub(crate) use message;

const KEYWORDS: [&str; 3] = ["certificate", "initial_tour", "initial_plan"];

/// The window that a [`Part::ShortShift`] speaks of.
pub fn closing_window(closer: usize, is_end: bool) -> Message {
    match is_end {
        true => message!("the window of {node}"; closer),
        false => message!("the last window, that of {node},"; closer),
    }
}

impl Message {
    /// See [`message`].
    pub fn filled(template: &str, nodes: &[usize], fillings: Vec<Self>) -> Self {
        let (mut nodes, mut fillings, mut parts) = (nodes.iter(), fillings.into_iter(), Vec::new());
        let keyword = KEYWORDS.into_iter().find(|keyword| template.starts_with(keyword));
        parts.extend(keyword.map(|keyword| Part::Keyword(keyword.into())));
        for (at, stretch) in template[keyword.map_or(0, str::len)..].split("{node}").enumerate() {
            parts.extend((at > 0).then(|| Part::Node(*nodes.next().expect("a node for each"))));
            for (at, text) in stretch.split("{}").enumerate() {
                if at > 0 {
                    parts.extend(fillings.next().expect("a filling for each").0);
                }
                parts.extend((!text.is_empty()).then(|| Part::Text(text.into())));
            }
        }
        debug_assert!(nodes.next().is_none() && fillings.next().is_none());
        Self(parts)
    }

    pub fn joined(messages: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let separated = messages.into_iter().enumerate().flat_map(|(at, message)| {
            (at > 0).then(|| Part::Text(separator.into())).into_iter().chain(message.0)
        });
        Self(separated.collect())
    }

    /// It speaks of the rules with these keywords, as far as they are given.
    pub fn about(mut self, keywords: &[&str]) -> Self {
        self.0.extend(keywords.iter().map(|&keyword| Part::Rule(keyword.into())));
        self
    }

    /// It speaks of the same rules as the others.
    pub fn about_all(mut self, others: impl Iterator<Item = Self>) -> Self {
        for part in others.flat_map(|other| other.0) {
            if matches!(part, Part::Rule(_)) && !self.0.contains(&part) {
                self.0.push(part);
            }
        }
        self
    }

    pub fn parts(&self) -> &[Part] {
        &self.0
    }
}

impl From<Part> for Message {
    fn from(part: Part) -> Self {
        Self(vec![part])
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Part::Text(text).into()
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.parts().iter().try_for_each(|part| part.fmt(formatter))
    }
}

/// Such as "1 stop" or "2 stops".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Such as "4,100" or "0.25". Twelve digits hide the noise of adding floats.
pub fn figure(number: f64) -> String {
    let text = format!("{number:.11e}").parse().unwrap_or(number).to_string();
    let (sign, end) = (usize::from(number < 0.0), text.find('.').unwrap_or(text.len()));
    let with_comma = |(at, digit): (usize, char)| {
        let begins_group = at > sign && at < end && (end - at).is_multiple_of(3);
        begins_group.then_some(',').into_iter().chain([digit])
    };
    text.char_indices().flat_map(with_comma).collect()
}
