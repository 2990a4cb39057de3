//! Tables as people write them, whichever kind of file they came in.
//!
//! `records` splits text into cells, `form` finds the header, `columns` and `unnamed` find the
//! `position` within a row, and `rows` reads them all.
//! `plain` is a quick way through a large, clean file.

mod angles;
mod columns;
mod form;
mod header;
pub(super) mod names;
pub(super) mod number;
pub(super) mod plain;
mod position;
pub(super) mod records;
pub(super) mod rows;
pub(super) mod sheets;
mod unnamed;
