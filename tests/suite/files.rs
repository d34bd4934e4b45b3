//! Files as people save them behave like the clean one.

use crate::support::Folder;

/// `text` in each form that changes nothing but its encoding and its line ends.
fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let wide = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let (windows, marked) = (text.replace('\n', "\r\n"), format!("\u{feff}{text}"));
    vec![
        ("clean", text.into()),
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", wide(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("UTF-16BE", wide(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", wide(text, u16::to_le_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&windows).0.into()),
    ]
}

const ROUTINE: &str = "greet ; a greeting\n set name=\"Zoë €\"\n do\n . write name,$length(name),!\n quit\n";

#[test]
fn a_routine_runs_in_any_encoding_and_layout() {
    let layouts = [
        ("tabs", ROUTINE.replace("\n ", "\n\t")),
        ("trailing blanks", ROUTINE.replace('\n', " \t \n")),
        ("empty lines", format!("\n{}\n\n", ROUTINE.replace("\n set", "\n\n set"))),
        ("#! line", format!("#!/usr/bin/env mlite\n{ROUTINE}")),
    ];
    for (form, bytes) in forms(ROUTINE).into_iter().chain(layouts.map(|(form, text)| (form, text.into()))) {
        for name in ["greet.m", "greet.mac"] {
            assert_eq!(Folder::new().with(name, &bytes).run(&[name]).ok(), "Zoë €5\n", "{form} in {name}");
        }
    }
}

#[test]
fn a_file_runs_under_any_name() {
    for name in ["my folder/café.m", "GREET.M", "2-greet (copy).m", "greet"] {
        assert_eq!(Folder::new().with(name, ROUTINE).run(&[name]).ok(), "Zoë €5\n", "{name}");
    }
    assert_eq!(Folder::new().with("GREET.M", ROUTINE).run(&["exec", "do ^GREET"]).ok(), "Zoë €5\n");
    assert_eq!(Folder::new().with("Sum.MAC", " write 1 + 1").run(&["Sum.MAC"]).ok(), "2\n");
}

#[test]
fn map_and_import_read_the_same_forms() {
    for (form, bytes) in forms("one\nZoë €\n") {
        assert_eq!(Folder::new().feed(&["map", "line_$length(line)"], bytes).ok(), "one3\nZoë €5\n", "{form}");
    }
    for (form, bytes) in forms("^a(1)=1\n^a(\"ë\")=\"€\"\n") {
        let folder = Folder::new().with("my data.ZWR", bytes);
        folder.run(&["--db", "db", "import", "my data.ZWR"]).ok();
        assert_eq!(folder.run(&["--db", "db", "eval", "^a(1)_^a(\"ë\")"]).ok(), "1€\n", "{form}");
    }
}

#[test]
fn stray_bytes_in_utf8_are_kept() {
    let folder = Folder::new().with("mixed.m", b" write $zlength(\"\xc3\xa9\xff\"),$length(\"\xc3\xa9\xff\")");
    assert_eq!(folder.run(&["mixed.m"]).ok(), "32\n");
}

#[test]
fn archives_can_be_checked_and_searched() {
    let lines = "Routines\n21-DEC-2026\nONE\nONE write 1 do ^TWO\n\nTWO\nTWO write 2 quit\n set =\n\n\n";
    let xml = "<?xml version=\"1.0\"?>\n<Export>\n<Routine name=\"ONE\" type=\"MAC\"><![CDATA[\nONE write 1 + 11 quit\n set =\n]]></Routine>\n</Export>";
    for (name, text, place) in [("all.ro", lines, "all.ro:8:"), ("all.xml", xml, "all.xml:5:")] {
        let folder = Folder::new().with(name, text);
        assert_eq!(folder.run(&["-I", name, "run", "ONE"]).ok(), "12\n");
        assert!(folder.run(&["check", "--format", "short", name]).failed(1, "").starts_with(place));
    }
    Folder::new()
        .with("other.xml", "<a/>")
        .run(&["-I", "other.xml", "eval", "1"])
        .failed(1, "no <Routine> or <Class> element");
}

#[test]
fn classes_and_include_files_are_found_in_the_routine_folders() {
    let base = "Include Units\nClass Lab.Base {\nParameter SCALE = 10;\nProperty Name As %String;\n\
                ClassMethod Scaled(n = 1) As %Integer { quit n * ..#SCALE _ $$$Unit }\nMethod Show() { write ..Name }\n}";
    let folder = Folder::new()
        .with("Lab/Base.cls", base)
        .with("Lab.Fine.cls", "Class Lab.Fine Extends Lab.Base {\nParameter SCALE = 1000;\n}")
        .with("Units.inc", "ROUTINE Units [Type=INC]\n#define Unit \"mg\"\n");
    let eval = |expression| folder.run(&["--dialect", "objectscript", "eval", expression]);
    assert_eq!(eval("##class(Lab.Base).Scaled() _ $classmethod(\"Lab.Fine\", \"Scaled\", 2)").ok(), "10mg2000mg\n");
    eval("##class(Lab.Base).%New()").failed(1, "instances");
    folder.run(&["check", "--format", "short", "."]).ok();
}

#[test]
#[cfg_attr(windows, ignore = "it needs the shell and tools of Unix")]
fn closing_a_pipe_ends_its_input_and_lets_the_process_finish_writing() {
    for (command, status) in [("cat", "0"), ("cat; echo late; exit 3", "3"), ("cat; echo late >&2; exit 3", "3")] {
        let script = format!(r#"open "p":(command="{command}")::"PIPE" close "p":timeout=20 write $zclose"#);
        assert_eq!(Folder::new().exec(&script).ok().trim_end(), status, "{command}");
    }
}
