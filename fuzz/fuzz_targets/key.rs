//! Subscripts, whose keys must read back, and sort as a local array does.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for dialect in [mlite::Dialect::Gtm, mlite::Dialect::ObjectScript] {
        let mut engine = mlite_fuzz::engine(dialect, data);
        for part in data.split(|&byte| byte == b'\n') {
            // Both the text and the number that it starts with; either may be refused.
            let _ = engine.set("k", part).and_then(|()| engine.exec("set (^a(k,k),a(k,k))=1,(^a(+k),a(+k))=1"));
        }
        assert_eq!(engine.variable("^a").children().unwrap(), engine.variable("a").children().unwrap());
    }
});
