//! The syntax `name:key=value,key=value`, which models, summaries, walks and theory share.

mod parameter;
mod values;
mod words;

pub use parameter::Parameter;
pub(crate) use values::{Reader, Settings, split};
#[cfg(feature = "formats")]
pub(crate) use words::nearest;
pub(crate) use words::{Exact, Quoted, Rounded, lookup, normalize, unknown};
