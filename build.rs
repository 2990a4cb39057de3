//! Gives the shared library its soname.

use std::{env, path::Path};

/// The number is the ABI version, which changes only if a C program must be rebuilt.
const SONAME: &str = "libinhomog.so.1";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("CARGO_CFG_TARGET_OS").as_deref() != Ok("linux") {
        return;
    }
    // `nodelete` keeps the library mapped after `dlclose`, so that its few tables are built once and
    // strings that it has lent for the life of the process stay valid.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME},-z,nodelete");

    // A program linked straight against cargo's output asks the loader for the soname.
    let out_dir = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    if let Some(output) = Path::new(&out_dir).ancestors().nth(3) {
        // The link is a convenience, and is already there on every build but the first.
        #[cfg(unix)]
        let _ = std::os::unix::fs::symlink("libinhomog.so", output.join(SONAME));
    }
}
