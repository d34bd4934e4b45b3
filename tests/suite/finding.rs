//! Code is found by the names that it declares, in any layout and in exports.

use mlite::{Dialect, Engine, ErrorKind};

use crate::support::{Folder, in_project};

fn class(name: &str, answer: &str) -> String {
    format!("Class {name}\n{{\nClassMethod Get()\n{{\n quit {answer}\n}}\n}}\n")
}

#[track_caller]
fn value(folder: &Folder, expression: &str) -> String {
    folder.run(&["--dialect", "objectscript", "eval", expression]).ok().trim_end().into()
}

#[test]
fn classes_include_files_and_routines_lie_anywhere() {
    let description = "/// A long description.\n".repeat(500);
    let folder = Folder::new()
        .with("a/b/one.cls", format!("Include App.Macros\n{description}{}", class("App.Base", "$$$Answer")))
        .with("c/two.CLS", "\u{feff}Class App.Child Extends Base\r\n{\r\nClassMethod Twice() { quit 2*$$$Answer }\r\n}")
        .with("inc/macros.inc", "ROUTINE App.Macros [Type=INC]\n#define Answer 21\n")
        .with("mac/x.mac", "ROUTINE App.Tools\nseven() quit 7\n")
        .with("mac/Plain.mac", "eight() quit 8\n");
    assert_eq!(value(&folder, "##class(App.Child).Get()_##class(App.Child).Twice()"), "2142");
    assert_eq!(value(&folder, "$$seven^App.Tools()_$$eight^Plain()"), "78");
    assert_eq!(folder.run(&["check", "--format", "short", "c"]).ok(), "");
}

#[test]
fn m_finds_a_routine_only_by_its_file_name() {
    let folder = Folder::new().with("below/DEEP.m", "DEEP quit\n");
    assert_eq!(folder.run(&["eval", r#"$text(^DEEP)="""#]).ok(), "1\n");
}

#[test]
fn of_two_files_with_one_name_the_likelier_wins() {
    let export = r#"<Export><Class name="P.A"><Parameter name="X"/></Class></Export>"#;
    let folder = Folder::new().with("all.xml", export).with("z/A copy.cls", class("P.A", "1"));
    let answer = || value(&folder, "##class(P.A).Get()");
    assert_eq!(answer(), "1");
    folder.write("z/z/z/A.cls", class("P.A", "2"));
    assert_eq!(answer(), "2");
    folder.write("z/z/A.cls", class("P.A", "3"));
    assert_eq!(answer(), "3");
    folder.write("z/a/A.cls", class("P.A", "0"));
    assert_eq!(answer(), "3");
    folder.write("P/A.cls", class("Other.A", "4"));
    assert_eq!(answer(), "3");
    folder.write("P.A.cls", class("P.A", "5"));
    assert_eq!(answer(), "5");
}

#[test]
#[cfg(unix)] // It makes a FIFO and a symbolic link.
fn the_walk_passes_over_what_is_no_source() {
    let folder = Folder::new()
        .with(".git/a.cls", class("P.A", "1"))
        .with("node_modules/a.cls", class("P.A", "1"))
        .with("src/paper.cls", "\\NeedsTeXFormat{LaTeX2e}\n")
        .with("src/broken.xml", "<Export><Class name=")
        .with("src/z.cls", class("P.Z", "26"));
    std::os::unix::fs::symlink("..", folder.path("src/loop")).unwrap();
    folder.shell("mkfifo src/pipe.cls").ok();
    assert_eq!(value(&folder, "##class(P.Z).Get()"), "26");
    folder.run(&["--dialect", "objectscript", "eval", "##class(P.A).Get()"]).failed(1, "is not in any");
}

#[test]
fn the_walk_is_under_the_limits_and_only_for_a_miss() {
    let folder = Folder::new().with("P/Near.cls", class("P.Near", "1"));
    for number in 0..300 {
        folder.write(&format!("far/{number}.cls"), class(&format!("P.C{number}"), "2"));
    }
    let builder = Engine::builder().dialect(Dialect::ObjectScript).routines(folder.path("")).max_steps(10_000);
    let mut m = builder.build().unwrap();
    assert_eq!(m.eval("##class(P.Near).Get()_##class(%Exception.General).%New().Code").unwrap(), "1");
    assert_eq!(m.eval("##class(P.C7).Get()").unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn an_export_has_classes_and_routines_escaped_or_not() {
    let folder = Folder::new().with("dist/all.xml", std::fs::read(in_project("tests/fixtures/export.xml")).unwrap());
    assert_eq!(value(&folder, "$$less^Shop.Tools(1,2)"), "1<2");
    assert_eq!(value(&folder, "##class(Shop.Item).%New().Describe(.n)_n"), r#"a "b":9:007:12:35"#);
    let run = folder.run(&["--dialect", "objectscript", "eval", "##class(Shop.Item).Fail()"]);
    run.failed(1, "all.xml:54");
    assert_eq!(folder.run(&["check", "--format", "short", "dist"]).ok(), "");
}
