//! A database as people deploy it: among users and containers, read-only, and after mishaps to its files.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::process::Command;

use mlite::Engine;

use crate::support::{BINARY, Folder, Run, Running, written};

const GROUP: u32 = 61_000;
const ALICE: u32 = 61_001;
const BOB: u32 = 61_002;

/// A folder that belongs to a group and has its own mlite. Only root can act as other users, so others get none.
fn shared_folder() -> Option<Folder> {
    if !rustix::process::geteuid().is_root() {
        eprintln!("skipped: this test needs root");
        return None;
    }
    let folder = Folder::new();
    // A child that another test forks must not inherit the copy while it is open for writing.
    Run::of(folder.program("install").args([BINARY, "mlite"]), b"").ok();
    chown(folder.path(""), None, Some(GROUP)).unwrap();
    fs::set_permissions(folder.path(""), Permissions::from_mode(0o775)).unwrap();
    Some(folder)
}

fn as_user(folder: &Folder, user: u32, words: &[&str]) -> Command {
    let mut command = folder.program("sh");
    command.args(["-c", "umask 002; exec ./mlite --db db \"$@\"", "sh"]).args(words).uid(user).gid(GROUP);
    command
}

fn exec_as(folder: &Folder, user: u32, commands: &str) -> Run {
    Run::of(&mut as_user(folder, user, &["exec", commands]), b"")
}

#[test]
fn two_users_in_one_group_share_a_database() {
    let Some(folder) = shared_folder() else { return };
    let mut alice = Running::of(&mut as_user(&folder, ALICE, &["exec", "set ^a=1 lock +^l write ! read x"]));
    alice.line();
    assert_eq!(exec_as(&folder, BOB, "lock +^l:0 write $test,$increment(^a)").ok(), "02\n");
    drop(alice);
    assert_eq!(exec_as(&folder, BOB, "lock +^l:0 write $test,$increment(^a)").ok(), "13\n");
    assert_eq!(exec_as(&folder, ALICE, "write ^a").ok(), "3\n");
}

#[test]
fn root_does_not_lock_the_owner_out() {
    let Some(folder) = shared_folder() else { return };
    exec_as(&folder, ALICE, "set ^a=1").ok();
    fs::set_permissions(folder.path("db"), Permissions::from_mode(0o600)).unwrap();
    assert_eq!(folder.nodes(), "^a=\"1\"\n");
    let mut root = folder.start("set ^a=2 lock +^l write ! read x");
    root.line();
    assert_eq!(exec_as(&folder, ALICE, "lock +^l:0 write $test,^a").ok(), "02\n");
    drop(root);
    assert_eq!(exec_as(&folder, ALICE, "write ^a").ok(), "2\n");
    exec_as(&folder, BOB, "write ^a").failed(1, "ermission denied");
}

#[test]
fn a_copy_that_may_not_be_written_can_be_read_with_its_log() {
    let Some(folder) = shared_folder() else { return };
    folder.exec("set ^a=1 view \"epoch\" set ^b=2 if $zsigproc($job,9)");
    folder.shell("chmod 444 db* && chmod 555 .").ok();
    exec_as(&folder, BOB, "write ^a").failed(1, "--read-only");
    assert_eq!(Run::of(&mut as_user(&folder, BOB, &["--read-only", "eval", "^a_^b"]), b"").ok(), "12\n");
}

#[test]
fn two_containers_that_are_both_process_1_share_a_database() {
    let folder = Folder::new();
    let contained = |commands: &str| {
        let mut command = folder.program("unshare");
        command.args(["--user", "--map-root-user", "--pid", "--kill-child", "mlite", "--db", "db", "exec", commands]);
        command
    };
    if !contained("").output().is_ok_and(|probe| probe.status.success()) {
        return eprintln!("skipped: this test needs namespaces");
    }
    let mut first = Running::of(&mut contained("lock +^l set ^a=1 write $job,! read x"));
    assert_eq!(first.line(), "1");
    let second = "lock +^l:0 write $test,^a,\" \",$job,\" \",$zgetjpi($job,\"isprocalive\")";
    assert_eq!(Run::of(&mut contained(second), b"").ok(), "01 10000001 1\n");
    drop(first);
    assert_eq!(Run::of(&mut contained("lock +^l:60 write $test,^a"), b"").ok(), "11\n");
}

#[test]
fn read_only_writes_to_no_file_and_refuses_each_kind_of_write() {
    let folder = Folder::new();
    folder.run(&["--db", "db", "--read-only", "eval", "1"]).failed(1, "no database");
    folder.run(&["--read-only", "eval", "1"]).failed(2, "--db");
    folder.exec("set ^a=1 view \"epoch\" set ^b=2 if $zsigproc($job,9)");
    let files = || folder.shell("(ls -l --full-time || ls -lT) 2>/dev/null; cksum db*").ok();
    let (before, read_only) = (files(), |commands| folder.run(&["--db", "db", "--read-only", "exec", commands]));
    assert_eq!(read_only("lock +^a tstart  write ^a,^b tcommit  view \"epoch\"").ok(), "12\n");
    for write in ["set ^a=1", "kill ^a", "zkill ^a", "if $increment(^a)", "merge ^c=^a", "tstart  set ^a=1"] {
        read_only(write).failed(1, "DBPRIVERR");
    }
    folder.feed(&["--db", "db", "--read-only", "import", "-"], "^a=1\n").failed(1, "DBPRIVERR");
    assert_eq!(files(), before);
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
    for length in [whole.len() - 1, whole.len() - 4096, whole.len() * 95 / 100, 8192, 4096, 100] {
        folder.write("db", &whole[..length]);
        folder.run(&["--db", "db", "export"]).failed(1, "cut short");
        folder.exec("write ^a(20000)").failed(1, "cut short");
    }
}

#[test]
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
