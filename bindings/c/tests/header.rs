//! The header is kept in the repository, so that a C project needs no generator.

#[test]
fn the_header_is_what_the_source_gives() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let bindings = cbindgen::Builder::new().with_src("src/lib.rs").with_config(config).generate().unwrap();
    assert!(!bindings.write_to_file("include/mlite.h"), "include/mlite.h was out of date, and has been written anew");
}
