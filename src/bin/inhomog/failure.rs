//! Why the command stopped, and with which exit status.

use std::fmt::Display;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The call itself is wrong: exit status 2.
    Usage(String),
    /// The call is fine, but its file or its work failed: exit status 1.
    Work(String),
    /// Whoever read our output has gone. That is no fault, so nothing is printed.
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    pub fn work(message: impl Display) -> Self {
        Self::Work(message.to_string())
    }

    /// For library calls whose arguments all come from the command line.
    pub fn of_call(error: inhomog::Error) -> Self {
        match error.kind() {
            inhomog::ErrorKind::InvalidArgument | inhomog::ErrorKind::Unsupported => {
                Self::usage(error)
            }
            _ => Self::work(error),
        }
    }

    /// Puts the name of a file or flag before the message.
    pub fn about(self, subject: impl Display) -> Self {
        match self {
            Self::Usage(message) => Self::Usage(format!("{subject}: {message}")),
            Self::Work(message) => Self::Work(format!("{subject}: {message}")),
            Self::ClosedPipe => Self::ClosedPipe,
        }
    }
}

impl From<inhomog::Error> for Failure {
    fn from(error: inhomog::Error) -> Self {
        Self::work(error)
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::work(error),
        }
    }
}

impl From<std::collections::TryReserveError> for Failure {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::work("there is not enough memory to hold it")
    }
}
