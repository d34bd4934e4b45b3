//! A file that may be ZWR or GO, which once it is imported must export and import the same.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let round = |file: &[u8]| {
        let (mut engine, mut export) = (mlite_fuzz::engine(mlite::Dialect::Gtm, data), Vec::new());
        engine.import("input", file).and_then(|_| engine.export(&[], &mut export)).ok().map(|_| export)
    };
    let nodes = |export: &[u8]| export.splitn(3, |&byte| byte == b'\n').last().map(<[u8]>::to_vec);
    if let Some(first) = round(data) {
        assert_eq!(nodes(&first), nodes(&round(&first).expect("an export can be imported")));
    }
});
