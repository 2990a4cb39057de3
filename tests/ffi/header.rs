//! The committed header is the one that the source gives.

use crate::{read, root};
use std::{env, fs};

#[test]
fn committed_header_is_current() {
    let config = cbindgen::Config::from_file(root().join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let bindings = builder
        .with_src(root().join("src/ffi/mod.rs"))
        .generate()
        .unwrap();
    let mut generated = Vec::new();
    bindings.write(&mut generated);

    let path = root().join("include/inhomog.h");
    if env::var_os("INHOMOG_UPDATE_HEADER").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    assert!(
        fs::read(&path).unwrap() == generated,
        "include/inhomog.h is stale. Run: INHOMOG_UPDATE_HEADER=1 cargo test --test ffi header"
    );
}

#[test]
fn every_function_is_wrapped_for_cpp_and_tried_with_null() {
    let words = |path| -> Vec<String> {
        let text = read(path);
        let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        words.map(str::to_owned).collect()
    };
    let header = read("include/inhomog.h");
    let functions: Vec<_> = (header
        .split('(')
        .filter_map(|before| before.rsplit([' ', '*', '\n']).next()))
    .filter(|name| name.starts_with("inhomog_") && !name.ends_with(')'))
    .collect();
    assert!(functions.len() > 80, "only {} functions", functions.len());
    for path in ["cpp/inhomog.hpp", "tests/c/nulls.c"] {
        let used = words(path);
        let missing: Vec<_> = functions
            .iter()
            .filter(|&name| !used.iter().any(|word| word == name))
            .collect();
        assert!(missing.is_empty(), "{path} lacks {missing:?}");
    }
}
