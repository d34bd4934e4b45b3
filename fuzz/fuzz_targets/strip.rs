//! The actions of `$ZSTRIP`, the operands of `$STRIP`, and their kin.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let commands = [
        "set x=$zstrip(b,a,c,d)",
        "set x=$strip(b,a)",
        "set x=$translate(b,c,d,a),x=$ztranslate(b,c,d,a)",
        "set x=$change(b,c,d,a,-a)",
        "set x=b convert c to d in x<a,2>[a,3]",
        "set x=$zconvert(b,a,c)",
    ];
    mlite_fuzz::try_each(&commands, data);
});
