//! What the library has to say beside a result. It never prints; each face shows these its own way.

use std::ffi::{CStr, CString};
use std::fmt;

/// A remark on a result: how it came about, or why it may not be what the caller wants.
///
/// ```
/// let model: inhomog::Model = "uniform".parse()?;
/// let pattern = model.generate(&"100x100".parse()?, Some(50), 1)?;
/// for note in pattern.notes().iter().filter(|note| note.is_warning()) {
///     eprintln!("warning: {note}");
/// }
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    is_warning: bool,
    /// It ends in NUL, so that a pattern can lend it to C.
    message: CString,
}

impl Note {
    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self {
            is_warning: true,
            message: CString::new(message.into().replace('\0', "")).unwrap_or_default(),
        }
    }

    /// Whether it casts doubt on the result, and so should reach the user in any case.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }

    pub(crate) fn as_c_str(&self) -> &CStr {
        &self.message
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message.to_string_lossy())
    }
}
