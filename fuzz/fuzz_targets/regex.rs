//! A regex, a text, options and a replacement.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let commands = [
        "set x=$match(b,a),x=$locate(b,a,2,.end,.value)",
        "set x=$regexreplace(b,a,d,c)",
        "kill x set y=$regexcapture(b,a,.x,c,.status)",
    ];
    mlite_fuzz::try_each(&commands, data);
});
