//! As much of SQLite's file format as a GeoPackage needs: whole tables, read in order or written once.
//!
//! SQLite itself is not linked, since its symbols would clash with the copy that ns-3 and OMNeT++ bring.

pub(super) mod read;
pub(super) mod record;
pub(super) mod write;
