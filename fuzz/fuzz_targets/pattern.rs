//! A pattern and a text.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut engine = mlite_fuzz::with_variables(mlite::Dialect::Gtm, data);
    // An alternative with this many characters keeps a pattern from the automaton, and so tries the other matcher.
    if engine.eval("b?@a").is_ok() && engine.eval(r#"a'["@""#).is_ok_and(|value| value == "1") {
        let answers = ["b?@a", r#"b?@("1("_a_",9999E)")"#].map(|test| engine.eval(test).ok());
        assert!(answers.contains(&None) || answers[0] == answers[1]);
    }
});
