//! Text that may be JSON, which once it is read must write and read back the same.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut engine = mlite_fuzz::engine(mlite::Dialect::ObjectScript, data);
    if engine.set("text", data).and_then(|()| engine.exec("set text=[].%FromJSON(text).%ToJSON()")).is_ok() {
        assert_eq!(engine.eval("[].%FromJSON(text).%ToJSON()=text").expect("it was read once"), "1");
    }
});
