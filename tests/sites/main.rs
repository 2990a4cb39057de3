//! Published site files: other people's data, which lie beside the checkout and never enter it.
//!
//! Plain `cargo test` leaves this target out. `scripts/test sites` runs it, and a missing file
//! fails its test.

mod cities;
#[expect(dead_code, reason = "the command's own tests use the rest")]
#[path = "../cli/support.rs"]
mod command;
#[path = "../fit/support.rs"]
mod fitting;
mod maps;
mod paris;
mod real_files;

use std::path::{Path, PathBuf};

/// The path of a published file, in the folder `INHOMOG_SITES` or else in `../shared/sites`.
#[track_caller]
fn path(name: &str) -> PathBuf {
    let folder = std::env::var_os("INHOMOG_SITES").unwrap_or("../shared/sites".into());
    let path = Path::new(command::CHECKOUT).join(folder).join(name);
    assert!(
        path.exists(),
        "{} is missing. INHOMOG_SITES names another folder",
        path.display()
    );
    path
}

/// The same as one word of a shell's line.
#[track_caller]
fn quoted_path(name: &str) -> String {
    format!("'{}'", path(name).display())
}
