//! The `inhomog` command, run as its users run it.

mod geography;
mod habits;
mod manual;
mod pictures;
mod reading;
mod real_files;
mod support;
mod writing;
