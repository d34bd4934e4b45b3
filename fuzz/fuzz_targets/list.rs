//! Bytes that may be a `$LIST`.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let commands = [
        "set x=$listlength(d),x=$listtostring(d,\",\",1)",
        "set x=$listget(d,a),x=$list(d,a,*),x=$listdata(d,b),x=$listfind(d,c)",
        "set at=0 for  quit:'$listnext(d,at,x)",
        "set x=d,$list(x,a)=b,$list(x,a,b)=d,x=$listsame(x,d),x=$listupdate(d,a,c)",
        "zwrite d",
    ];
    // A list's bytes are characters, which in UTF-8 are spelled otherwise.
    let characters: String = data.iter().map(|&byte| char::from(byte)).collect();
    [data, characters.as_bytes()].into_iter().for_each(|data| mlite_fuzz::try_each(&commands, data));
});
