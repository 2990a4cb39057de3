//! Window text: an error, or a window that prints as it parses and can hold nodes.
#![no_main]

use inhomog::{Model, Window};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(window) = text.parse::<Window>() else {
        return;
    };
    assert_eq!(window.to_string().parse().as_ref(), Ok(&window));
    assert!(window.volume() > 0.0 && window.volume().is_finite());
    let uniform: Model = "uniform".parse().unwrap();
    if let Ok(pattern) = uniform.generate(&window, Some(3), 1) {
        assert!(pattern.points().all(|point| window.contains(point)));
    }
});
