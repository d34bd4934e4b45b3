//! A database as people deploy it: read-only, and after mishaps to its files.

use std::fs::{self, File};

use mlite::Engine;

use crate::support::{Folder, written};

#[test]
fn read_only_writes_to_no_file_and_refuses_each_kind_of_write() {
    let folder = Folder::new();
    folder.run(&["--db", "db", "--read-only", "eval", "1"]).failed(1, "no database");
    folder.run(&["--read-only", "eval", "1"]).failed(2, "--db");
    folder.exec("set ^a=1 view \"epoch\" set ^b=2 if $zsigproc($job,9)");
    let files = || {
        let paths = folder.names().lines().map(|name| folder.path(name)).collect::<Vec<_>>();
        Vec::from_iter(paths.iter().map(|path| (fs::read(path).unwrap(), path.metadata().unwrap().modified().unwrap())))
    };
    let (before, read_only) = (files(), |commands| folder.run(&["--db", "db", "--read-only", "exec", commands]));
    assert_eq!(read_only("lock +^a tstart  write ^a,^b tcommit  view \"epoch\"").ok(), "12\n");
    for write in ["set ^a=1", "kill ^a", "zkill ^a", "if $increment(^a)", "merge ^c=^a", "tstart  set ^a=1"] {
        read_only(write).failed(1, "DBPRIVERR");
    }
    folder.feed(&["--db", "db", "--read-only", "import", "-"], "^a=1\n").failed(1, "DBPRIVERR");
    assert!(files() == before);
}

#[test]
fn a_read_only_engine_keeps_up_with_writers() {
    let folder = Folder::new();
    let mut writer = folder.engine();
    let mut reader = Engine::builder().database(folder.path("db")).read_only(true).capture_output().build().unwrap();
    for round in 0..6 {
        writer.exec(format!("set ^a={round} view:{round}#2 \"epoch\"")).unwrap();
        assert_eq!(written(&mut reader, "write ^a"), round.to_string());
    }
    reader.exec("tstart  set x=^a").unwrap();
    writer.exec("for i=1:1:5 set ^a=0 view \"epoch\"").unwrap();
    assert_eq!(written(&mut reader, "write ^a tcommit"), "5");
    assert_eq!(reader.exec("lock +^a").unwrap_err().code(), "DBPRIVERR");
}

fn cut(folder: &Folder, name: &str, keep: impl Fn(u64) -> u64) {
    let file = File::options().write(true).open(folder.path(name)).unwrap();
    file.set_len(keep(file.metadata().unwrap().len())).unwrap();
}

#[test]
fn a_file_cut_short_is_refused() {
    let folder = Folder::new();
    folder.exec("for i=1:1:20000 set ^a(i)=\"a value \"_i").ok();
    let whole = fs::read(folder.path("db")).unwrap();
    // On Windows the file has room after its last page.
    let used = if cfg!(windows) { whole.iter().rposition(|&byte| byte != 0).unwrap() } else { whole.len() };
    for length in [used - 1, used - 4096, used * 95 / 100, 8192, 4096, 100] {
        folder.write("db", &whole[..length]);
        folder.run(&["--db", "db", "export"]).failed(1, "cut short");
        folder.exec("write ^a(20000)").failed(1, "cut short");
    }
}

#[test]
#[cfg_attr(windows, ignore = "Windows lets nobody cut a file that is mapped")]
fn a_file_cut_short_under_an_idle_engine_is_an_error() {
    for name in ["db", "db-log", "db-index", "db-locks"] {
        let folder = Folder::new();
        let mut engine = folder.engine();
        engine
            .exec("lock +^a for i=1:1:2000 set ^a(i)=$justify(i,99) view:i=1000 \"epoch\"\n view \"flush\" hang .01")
            .unwrap();
        cut(&folder, name, |length| length / 8);
        for commands in ["write ^a(900),^a(2000)", "lock +^b", "set ^a=1"] {
            assert!(engine.exec(commands).unwrap_err().message().contains("cut short"), "{name}");
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "a symbolic link takes a privilege there")]
fn a_second_name_or_a_removed_side_file_is_refused_while_others_have_the_database() {
    let folder = Folder::new();
    let mut engine = folder.engine();
    engine.exec("set ^a=1").unwrap();
    folder.shell("ln -s db link; ln db other").ok();
    assert_eq!(folder.run(&["--db", "link", "eval", "^a"]).ok(), "1\n");
    folder.run(&["--db", "other", "eval", "^a"]).failed(1, "second name");
    folder.shell("rm db-*").ok();
    folder.exec("set ^a=2").failed(1, "not beside it");
    engine.close().unwrap();
    assert_eq!(folder.nodes(), "^a=\"1\"\n");
}
