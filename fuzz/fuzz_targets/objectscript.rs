//! A routine or a class in ObjectScript.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let is_class = data.starts_with(b"Class");
    let (name, entry) = if is_class { ("A.B.cls", "do ##class(A.B).Run()") } else { ("case.mac", "do ^case") };
    mlite_fuzz::run_source(mlite::Dialect::ObjectScript, name, entry, data);
});
