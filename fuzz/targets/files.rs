//! Any bytes as a file: an error, or a layout that is written and read back the same as a layout
//! file. The first byte chooses the options.
#![no_main]

use inhomog::Layout;
use inhomog::io::{GenerateOptions, Generator, ReadOptions, WriteOptions};

const OPTIONS: [&[(&str, &str)]; 10] = [
    &[],
    &[("where", "name=a")],
    &[("x", "2"), ("y", "y")],
    &[("position", "geo_point")],
    &[("degrees", "true")],
    &[("keep", "name")],
    &[("window", "100x100"), ("merge", "1")],
    &[("metres", "true")],
    &[("z", "height")],
    &[("sheet", "a")],
];

/// Outlines and maps of weights are read from paths only.
fn read_as_map(bytes: &[u8], is_outline: bool) {
    let path = std::env::temp_dir().join(format!("inhomog-fuzz-{}.json", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    let mut options = GenerateOptions::default();
    options.set("model", "inhomogeneous_poisson").unwrap();
    options
        .set(
            if is_outline { "window" } else { "weights" },
            path.to_str().unwrap(),
        )
        .unwrap();
    let _ = Generator::new(&options);
    std::fs::remove_file(path).unwrap();
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else {
        return;
    };
    if matches!(choice % 16, 13 | 14) {
        return read_as_map(bytes, choice % 16 == 13);
    }
    let mut options = ReadOptions::default();
    options.any_window = true;
    let chosen = OPTIONS.get(usize::from(choice % 16)).copied();
    for (key, value) in chosen.unwrap_or_default() {
        options.set(key, value).unwrap();
    }
    let name = if choice % 16 == 15 {
        "walk.movements"
    } else {
        "sites"
    };
    let Ok(layout) = Layout::from_bytes(bytes.to_vec(), name, &options) else {
        return;
    };
    // Ranges in an ini file make many nodes from few bytes, and writing them would slow the search.
    if layout.pattern().count() > 1000 {
        return;
    }
    let mut writing = WriteOptions::default();
    writing.format = Some("json".into());
    let mut text = Vec::new();
    layout.write(&mut text, &writing).unwrap();
    let back = Layout::from_bytes(text, name, &ReadOptions::default()).unwrap();
    assert_eq!(back.pattern().coords(), layout.pattern().coords());
    assert_eq!(back.heights(), layout.heights());
    assert_eq!(back.columns().len(), layout.columns().len());
});
