//! A database among the users and containers of Unix.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::support::{BINARY, Folder, Run, Running};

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
