//! The decoder and the checker: no panic, and whatever is accepted has the rank that the solver finds.

#![no_main]

use ncrank::{Error, Limits, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    for (name, value) in [("work", 0), ("memory", 1 << 20), ("nodes", 2000), ("size", 2000)] {
        limits.set(name, value).unwrap();
    }
    if let Ok(certificate) = ncrank::check(bytes, &limits) {
        assert!(certificate.encode() == bytes);
        let statement = certificate.statement();
        let printed =
            ncrank::Statement::read(statement.to_string().as_bytes(), None, &Limits::default());
        // The reader writes powers out, so a few bytes of a certificate can be too much for it.
        if printed.as_ref().is_err_and(|error| error.limit.is_some()) {
            return;
        }
        assert_eq!(printed.unwrap().cols(), statement.cols());
        let mut options = Options::default();
        options.time_limit = Some(std::time::Duration::from_millis(200));
        match ncrank::solve(statement.clone(), &options) {
            // Not every proof or point that the checker accepts is one that the solver can find.
            Err(Error::Undecided(_) | Error::Stopped { .. } | Error::TooLarge(_)) => {}
            solved => assert_eq!(solved.unwrap().certificate.rank(), certificate.rank()),
        }
    }
});
