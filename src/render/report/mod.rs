//! A fit's outcome, for the terminal, for programs and for the browser.

mod html;
mod plain;

pub use html::report_html;
pub use plain::{report_json, report_text};
