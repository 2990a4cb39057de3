//! Model text, and the other texts of its syntax: an error, or a value that prints as it parses.
#![no_main]

use inhomog::Model;
use inhomog::summaries::Summary;
use inhomog::theory::Quantity;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Model>() {
        Ok(model) => assert_eq!(model.to_string().parse(), Ok(model)),
        // The message passes through C strings.
        Err(error) => assert!(!error.to_string().contains('\0')),
    }
    if let Ok(summary) = text.parse::<Summary>() {
        assert_eq!(summary.to_string().parse(), Ok(summary));
    }
    if let Ok(quantity) = text.parse::<Quantity>() {
        let printed = quantity.to_string();
        assert_eq!(printed.parse::<Quantity>().unwrap().to_string(), printed);
    }
});
