//! Number syntax. Whatever parses must print, in both styles, as text that parses to the same.
#![no_main]

use htdpc_runtime::data::number::{Decimals, Number, Style};

/// Printing larger numbers only slows the search.
const LARGEST_SIZE: u64 = 2000;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let styles = [(Style::Plain, Decimals::Inexact), (Style::Teaching, Decimals::Exact)];
    for (radix, (style, decimals)) in [2, 10, 16].into_iter().flat_map(|r| styles.map(|s| (r, s))) {
        let Ok(Some(number)) = Number::parse(text, radix, decimals) else { continue };
        if number.size() > LARGEST_SIZE {
            continue;
        }
        let printed = number.printed(style).unwrap();
        assert_eq!(Number::parse(&printed, 10, decimals), Ok(Some(number)), "{printed}");
    }
});
