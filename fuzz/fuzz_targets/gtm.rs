//! A routine in M.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    mlite_fuzz::run_source(mlite::Dialect::Gtm, "case.m", "do ^case", data);
});
