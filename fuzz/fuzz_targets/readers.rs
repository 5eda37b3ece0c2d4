//! Every reader: no panic, and whatever is read comes back from its native notation.

#![no_main]

use ncrank::{Format, Limits, Pattern, ReadOptions, Statement};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    for (name, value) in [("bytes", 1 << 16), ("digits", 300), ("nodes", 2000), ("size", 2000)] {
        options.limits.set(name, value).unwrap();
    }
    match bytes.len() % 8 {
        0 => options.field = "7".parse().ok(),
        1 => options.pattern = Pattern::Tutte,
        2 | 3 => options.format = Some(Format::Identity),
        _ => {}
    }
    if let Ok(statement) = ncrank::read(bytes, &options) {
        let printed = statement.to_string();
        assert!(
            Statement::read(printed.as_bytes(), None, &Limits::none()) == Ok(statement),
            "{printed}"
        );
    }
});
