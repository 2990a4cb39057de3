//! Any bytes as a file: an error, or whole, finite positions. The first byte chooses the flags.
#![no_main]
#![allow(dead_code)]

#[path = "../../src/bin/inhomog/failure.rs"]
mod failure;
#[path = "../../src/bin/inhomog/read/mod.rs"]
mod read;
#[path = "../../src/bin/inhomog/text.rs"]
mod text;
#[path = "../../src/bin/inhomog/threads.rs"]
mod threads;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((flags, bytes)) = input.split_first() else {
        return;
    };
    let mut choices = read::Choices::default();
    let mut name = "sites";
    let text = String::from_utf8_lossy(bytes);
    match flags % 16 {
        1 => choices.conditions.push("name=a".parse().unwrap()),
        2 => (choices.x, choices.y) = (Some("2".into()), Some("y".into())),
        3 => choices.position = Some("geo_point".into()),
        4 => choices.degrees = true,
        5 => name = "walk.movements",
        6 => return drop(read::json::polygon(&text)),
        7 => {
            if let Ok(grid) = read::grid::read(&text) {
                assert_eq!(grid.weights.len(), grid.rows * grid.columns);
            }
            return;
        }
        8 => {
            if let Some((value, len)) = read::decimal::prefix(bytes) {
                assert_eq!(text[..len].parse().map(f64::to_bits), Ok(value.to_bits()));
            }
            return;
        }
        _ => {}
    }
    if let Ok(sites) = read::sites(bytes.to_vec(), name, &choices) {
        assert!((1..=3).contains(&sites.dimension));
        assert_eq!(sites.coords.len(), sites.lines.len() * sites.dimension);
        assert!(sites.coords.iter().all(|value| value.is_finite()));
        assert!(sites.exact.is_empty() || sites.exact.len() == sites.lines.len());
    }
});
