//! The C interface as files: the header, clients built with the system's compilers, and the manual.
//! What the functions answer is tested from C and C++, by CTest.

mod clients;
mod excerpts;
mod header;

use std::path::Path;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(path: impl AsRef<Path>) -> String {
    let path = root().join(path);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
