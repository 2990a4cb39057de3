//! Why the command stopped, and with which exit status.

use std::fmt::Display;

use inhomog::{Error, ErrorKind, Note};

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The call itself is wrong: exit status 2.
    Usage(String),
    /// The call is fine, but its file or its work failed: exit status 1.
    Work(String),
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    /// For library calls whose arguments all come from the command line.
    pub fn of_call(error: Error) -> Self {
        match error.kind() {
            ErrorKind::InvalidArgument | ErrorKind::Unsupported => {
                Self::Usage(error.worded(Note::as_flag))
            }
            _ => error.into(),
        }
    }

    /// Puts the name of a file or flag before the message.
    pub fn about(self, subject: impl Display) -> Self {
        match self {
            Self::Usage(message) => Self::Usage(format!("{subject}: {message}")),
            Self::Work(message) => Self::Work(format!("{subject}: {message}")),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Work(error.worded(Note::as_flag))
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Work(error.to_string())
    }
}
