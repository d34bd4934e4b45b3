//! What differs on Windows: names, line ends, the shell, a database's growth, and the errors for what it lacks.

use mlite::Engine;

use crate::support::{Folder, written};

#[test]
fn a_name_has_a_drive_and_either_slash() {
    let folder = Folder::new().with("Sub/One.TXT", "").with("Sub/two.m", "");
    let parts = r#"for part="DIRECTORY","NAME" write $zparse("C:\a/b\..\c.txt",part,,,"SYNTAX_ONLY"),!"#;
    assert_eq!(folder.exec(parts).ok(), "C:\\a\\\nc\n");
    let search =
        r#"set $zdirectory="Sub" write $zdirectory?1a1":\".e1"\Sub\",$zsearch("*.txt")=($zdirectory_"One.TXT")"#;
    assert_eq!(folder.exec(search).ok(), "11\n");
}

#[test]
fn the_file_class_knows_drives_and_shares() {
    let routine = r#" for name="C:/a\..\b","D:\","\\host\share\a\.." write ##class(%File).NormalizeFilename(name),!
 write ##class(%File).GetFilename("C:\a\b.txt")," ",##class(%File).ParentDirectoryName("C:\a\b"),!
 write ##class(%File).Construct("C:","a","b")," ",##class(%File).SubDirectoryName("D:\a","\b"),!"#;
    let output = Folder::new().with("r.mac", routine).run(&["r.mac"]).ok();
    assert_eq!(output, "C:\\b\nD:\\\n\\\\host\\share\\\nb.txt C:\\a\\\nC:\\a\\b D:\\b\n");
}

#[test]
fn a_routines_name_keeps_its_case_and_is_never_a_device() {
    let folder = Folder::new().with("Near.m", " write 1");
    assert_eq!(folder.exec("do ^Near").ok(), "1\n");
    assert_eq!(folder.exec("write $text(^NEAR),$text(^CON),$text(^NUL),0").ok(), "0\n");
}

#[test]
fn a_search_path_may_have_semicolons_and_then_spaces() {
    let folder = Folder::new().with("my code/a.m", " write 1").with("more/b.m", " write 2");
    assert_eq!(folder.exec(r#"set $zroutines="my code;more" do ^a,^b"#).ok(), "12\n");
    assert_eq!(folder.run(&["-I", "my code", "exec", "set $zroutines=$zroutines do ^a"]).ok(), "1\n");
}

#[test]
fn a_line_may_end_in_cr_lf() {
    let commands = "read a,b write $length(a),$length(b)";
    assert_eq!(Folder::new().feed(&["--charset", "bytes", "exec", commands], "ab\r\nc\n").ok(), "21\n");
}

#[test]
fn the_shell_is_cmd() {
    let folder = Folder::new();
    assert_eq!(folder.exec(r#"zsystem "echo ""a b""&exit 3" write $zsystem"#).ok(), "\"a b\"\r\n3\n");
    let filter = r#"open "p":(command="mlite map line_1")::"PIPE" use "p" write "é",!,/eof read x close "p" write x"#;
    assert_eq!(folder.exec(filter).ok(), "é1\n");
}

#[test]
fn the_time_limit_reaches_a_pipe_that_is_silent_or_full() {
    for commands in ["read x", "for  write $justify(1,10000),!"] {
        let script = format!(r#"open "p":(command="mlite exec ""hang 3""")::"PIPE" use "p" {commands}"#);
        Folder::new().run(&["--timeout", "1", "exec", &script]).failed(1, "TIMELIMIT");
    }
}

#[test]
fn what_windows_lacks_is_an_error_that_says_so() {
    for commands in [r#"open "f":fifo"#, r#"open "f":(newversion:world="r")"#, "if $zsigproc($job,19)"] {
        Folder::new().exec(commands).failed(1, "Windows has no");
    }
}

#[test]
fn the_null_device_has_both_names() {
    let folder = Folder::new();
    folder.exec(r#"for name="nul","/dev/null" open name use name write 1,! close name"#).ok();
    assert!(folder.names().lines().all(|name| name == "db"));
}

#[test]
fn a_database_grows_with_its_data_and_its_readers_follow() {
    let folder = Folder::new();
    let (mut writer, mut member) = (folder.engine(), folder.engine());
    let reader = Engine::builder().database(folder.path("db")).read_only(true);
    let mut reader = reader.capture_output().build().unwrap();
    for round in 1..=20 {
        writer.exec(format!("set ^a({round})=$justify({round},100000) view \"epoch\"")).unwrap();
        for engine in [&mut member, &mut reader] {
            assert_eq!(written(engine, &format!("write +$translate(^a({round}),\" \")")), round.to_string());
        }
    }
    assert!(folder.path("db").metadata().unwrap().len() < 4 << 20);
}
