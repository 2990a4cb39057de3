//! Whatever the library writes, it reads: for any texts, heights and positions.

use inhomog::io::{ReadOptions, WriteOptions};
use inhomog::{Column, Layout, Model, Values};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Texts of all that has a meaning in a table. Readers trim cells, so none begins or ends with a space.
const TEXT: &str = "([=+@'\"#%,;|\\\\a1é-][ \n\t=,;'\"#a1.]{0,6}['\",a1])?";

fn round_trip(layout: &Layout, format: &str) -> Layout {
    let mut writing = WriteOptions::default();
    writing.format = Some(format.into());
    let mut bytes = Vec::new();
    layout.write(&mut bytes, &writing).unwrap();
    let mut reading = ReadOptions::default();
    reading.keep = vec!["name".into()];
    reading.window = Some(layout.pattern().window().to_string());
    Layout::from_bytes(bytes, "layout", &reading).unwrap()
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn texts_and_heights_come_back(nodes in prop::collection::vec((TEXT, 0.5..300.0), 1..6), seed: u64) {
        check_round_trips(nodes, seed);
    }
}

fn check_round_trips(nodes: Vec<(String, f64)>, seed: u64) {
    let (texts, heights): (Vec<_>, Vec<_>) = nodes.into_iter().unzip();
    let model: Model = "uniform".parse().unwrap();
    let layout = Layout::generate(
        &model,
        &"-500..500,0..900".parse().unwrap(),
        Some(texts.len()),
        seed,
    )
    .unwrap();
    let layout = layout.with_heights(heights).unwrap();
    let layout = layout
        .with_column(Column::new("name", Values::Texts(texts.clone())))
        .unwrap();
    for format in ["csv", "json", "geojson"] {
        let back = round_trip(&layout, format);
        assert_eq!(
            back.pattern().coords(),
            layout.pattern().coords(),
            "{format}"
        );
        assert_eq!(back.heights(), layout.heights(), "{format}");
        let column = back.column("name").unwrap();
        let read = Vec::from_iter((0..texts.len()).filter_map(|node| column.text(node)));
        assert_eq!(read, texts, "{format}");
    }
}
