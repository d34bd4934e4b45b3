//! Killed processes, power cuts, and when the disk is waited for.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs::{self, File};
use std::process::{Child, Command};
use std::time::Duration;

use fastrand::Rng;

use crate::support::{Folder, Run, Running, in_project};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |number| number.parse().unwrap())
}

const LEDGER: &str = r#"ledger
post set me=$zcmdline lock +^desk(me) for i=1:1 do  write ^last(me),! hang 0
 . lock:i#2 +^ledger
 . tstart ():transactionid=$select(i#20:"batch",1:"")
 . set n=$increment(^ledger),^debit(n)=$justify(n,300),^credit(n)=n kill ^debit(n-200),^credit(n-200)
 . if $increment(^posted(me))
 . tcommit
 . lock -^ledger
 . set ^last(me)=^posted(me)
 . view:$random(40)=0 "epoch"
audit(me,printed) lock +^desk(me):0 else  quit "its lock is still held"
 lock +^ledger:60 else  quit "the ledger is still locked"
 lock
 if $get(^last(me))<printed quit "a write is lost"
 tstart ()
 set total=$get(^ledger),sum=0,fault=""
 for desk=0:1:2 set sum=sum+$get(^posted(desk))
 for n=total-199:1:total if n>0,$get(^debit(n))'=$justify($get(^credit(n)),300) set fault="half of entry "_n
 if sum'=+total set fault="half of a transaction"
 if total>200,$order(^debit(""))'=(total-199) set fault="a killed node is back"
 tcommit
 quit fault"#;

struct Clerk(Child);

impl Clerk {
    fn start(folder: &Folder, desk: usize) -> Clerk {
        let output = File::create(folder.path(&format!("printed{desk}"))).unwrap();
        Clerk(folder.mlite(&["--db", "db", "run", "post^ledger", &desk.to_string()]).stdout(output).spawn().unwrap())
    }
}

impl Drop for Clerk {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

/// `MLITE_KILLS` sets how many.
#[test]
fn killed_writers_lose_nothing_and_leave_no_lock() {
    let (folder, mut random) = (Folder::new().with("ledger.m", LEDGER), Rng::with_seed(3));
    let mut clerks: [Option<Clerk>; 3] = Default::default();
    let (mut kills, mut most_printed) = (0, 0);
    while kills < setting("MLITE_KILLS", 60) || most_printed == 0 {
        for (desk, clerk) in clerks.iter_mut().enumerate() {
            clerk.get_or_insert_with(|| Clerk::start(&folder, desk));
        }
        std::thread::sleep(Duration::from_micros(random.u64(..30_000)));
        // When all die, the next to come recovers the database. Otherwise the survivors do.
        let victims = if random.usize(..6) == 0 { vec![0, 1, 2] } else { vec![random.usize(..3)] };
        for &desk in &victims {
            assert_eq!(clerks[desk].take().unwrap().0.try_wait().unwrap(), None, "a writer ended by itself");
            kills += 1;
        }
        for desk in victims {
            let printed = fs::read_to_string(folder.path(&format!("printed{desk}"))).unwrap();
            let printed = printed.lines().map(|line| line.parse::<u64>().unwrap()).max().unwrap_or(0);
            assert_eq!(folder.exec(&format!("write $$audit^ledger({desk},{printed})")).ok(), "");
            most_printed = most_printed.max(printed);
        }
    }
}

/// A folder in which tests/fixtures/disk.c stands in for the disk.
fn watched_folder() -> Folder {
    let folder = Folder::new().with("events", "").with("images/keep", "");
    // Under an emulator, the machine's own compiler builds for the wrong processor.
    let mut compiler = folder.program(&std::env::var("MLITE_TEST_CC").unwrap_or("cc".into()));
    Run::of(compiler.args(["-shared", "-fPIC", "-o", "disk.so"]).arg(in_project("tests/fixtures/disk.c")), b"").ok();
    folder
}

fn watched(folder: &Folder, commands: &str) -> Command {
    let mut command = folder.mlite(&["--db", "db", "exec", commands]);
    command.env("LD_PRELOAD", folder.path("disk.so"));
    command
}

fn count_events(folder: &Folder, kind: &str) -> usize {
    fs::read_to_string(folder.path("events")).unwrap().lines().filter(|line| line.starts_with(kind)).count()
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "disk.c stands in for Linux's calls")]
fn only_a_commit_that_is_not_a_batch_waits_for_the_disk() {
    let folder = watched_folder();
    let syncs = |parameters: &str| {
        let before = count_events(&folder, "log");
        let commands = format!("for i=1:1:200 set ^b=i tstart (){parameters} set ^a=i tcommit");
        Run::of(&mut watched(&folder, &commands), b"").ok();
        count_events(&folder, "log") - before
    };
    assert!(syncs("") >= 200 && syncs(":transactionid=\"other\"") >= 200);
    assert!(syncs(":transactionid=\"BATCH\"") < 100 && syncs(":(serial:t=\"ba\")") < 100);
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "disk.c stands in for Linux's calls")]
fn a_write_that_nobody_waits_for_reaches_the_disk_while_its_process_is_idle() {
    let folder = watched_folder();
    let _idle = Running::of(&mut watched(&folder, "set ^a=1 read x"));
    for _ in 0..6000 {
        if count_events(&folder, "log") > 0 {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("the log was never synced");
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "disk.c stands in for Linux's calls")]
fn commits_that_wait_together_share_a_sync() {
    let folder = watched_folder();
    let commit = "if $increment(^ready) for  quit:^ready=8  hang .01\n for i=1:1:40 tstart () set ^own($job)=i tcommit";
    for mut child in [(); 8].map(|()| watched(&folder, commit).env("DISK_SLOW", "1").spawn().unwrap()) {
        assert!(child.wait().unwrap().success());
    }
    assert!(count_events(&folder, "log") < 240, "{} syncs for 320 commits", count_events(&folder, "log"));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "disk.c stands in for Linux's calls")]
fn a_commit_whose_log_cannot_be_synced_goes_to_the_data_file() {
    let folder = watched_folder();
    let mut writer = Running::of(watched(&folder, "tstart  set ^a=1 tcommit  write ! read x").env("DISK_BROKEN", "1"));
    writer.line();
    drop(writer);
    fs::remove_file(folder.path("db-log")).unwrap();
    assert_eq!(folder.nodes(), "^a=\"1\"\n");
}

const SECTOR: usize = 512;

/// What a file is sure to have on the disk, and then each later content that may have partly reached it.
#[derive(Clone)]
struct Versions(Vec<Vec<u8>>);

impl Versions {
    fn synced(content: Vec<u8>) -> Versions {
        Versions(vec![content])
    }

    fn after_power_cut(&self, random: &mut Rng) -> Vec<u8> {
        let mut content = random.choice(&self.0).unwrap().clone();
        // Sectors that mostly arrive leave a long good stretch, with stale or newer ones beyond a hole.
        let rarity = [1, 4, 30][random.usize(..3)];
        for (index, sector) in content.chunks_mut(SECTOR).enumerate() {
            if random.usize(..rarity) == 0 {
                let other = random.choice(&self.0).unwrap().iter().skip(index * SECTOR).chain(std::iter::repeat(&0));
                sector.iter_mut().zip(other).for_each(|(byte, other)| *byte = *other);
            }
        }
        content
    }
}

/// Makes three runs of random commits, one of which is killed, and gives each state that they pass through.
/// After a commit that waits for the disk, a run prints so many bytes that its output's length counts the commits.
fn record_history(folder: &Folder, random: &mut Rng) -> Vec<String> {
    let (mut model, mut states, mut printed) = (BTreeMap::new(), vec![String::new()], 0);
    for ending in ["", " if $zsigproc($job,9)", ""] {
        let mut commands = String::from(" use $principal:(nowrap)\n");
        for _ in 0..25 {
            let kind = random.usize(..4);
            commands += [" ", " tstart ():t=\"batch\" ", " tstart () ", " tstart () "][kind];
            for _ in 0..if kind == 0 { 1 } else { random.usize(1..5) } {
                let (key, width, step) = (random.usize(..12), random.usize(4..1500), states.len());
                if kind > 0 && random.usize(..4) == 0 {
                    write!(commands, "kill ^a({key}) ").unwrap();
                    model.remove(&key);
                } else {
                    write!(commands, "set ^a({key})=$justify({step},{width}) ").unwrap();
                    model.insert(key, format!("^a({key})=\"{step:width$}\"\n"));
                }
            }
            states.push(model.values().cloned().collect());
            commands += if kind == 0 { "\n" } else { "tcommit\n" };
            let view = ["flush", "epoch"].get(random.usize(..12));
            commands.extend(view.map(|view| format!(" view \"{view}\"\n")));
            if kind >= 2 || view.is_some() {
                writeln!(commands, " write $justify(\"\",{}) set $x=0 hang 0", states.len() - 1 - printed).unwrap();
                printed = states.len() - 1;
            }
        }
        let output = File::options().create(true).append(true).open(folder.path("printed")).unwrap();
        let status = watched(folder, &(commands + ending)).env("DISK_IMAGES", "1").stdout(output).status().unwrap();
        assert_eq!(status.success(), ending.is_empty());
    }
    assert_eq!(fs::metadata(folder.path("printed")).unwrap().len(), printed as u64);
    states
}

/// `MLITE_POWER_CUTS` sets the number of histories. Each is cut twice at each sync.
#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "disk.c stands in for Linux's calls")]
fn a_power_cut_leaves_a_prefix_with_every_commit_that_waited() {
    for seed in 0..setting("MLITE_POWER_CUTS", 1) {
        let (folder, mut random) = (watched_folder(), Rng::with_seed(seed));
        let states = record_history(&folder, &mut random);
        let (mut data, mut log) = (Versions::synced(Vec::new()), Versions::synced(Vec::new()));
        // Until the folder is synced, a name may be missing, or still be that of a log that has been removed.
        let (mut is_data_named, mut is_log_named, mut old_logs) = (false, false, Vec::<Versions>::new());
        for (number, event) in fs::read_to_string(folder.path("events")).unwrap().lines().enumerate() {
            let [kind, offset, printed] = event.split_whitespace().collect::<Vec<_>>()[..] else { panic!("{event}") };
            let image = |suffix| fs::read(folder.path(&format!("images/{number}{suffix}"))).unwrap_or_default();
            data.0.push(image(""));
            log.0.push(image("-log"));
            for _ in 0..2 {
                let remains = Folder::new();
                if is_data_named || random.bool() {
                    remains.write("db", data.after_power_cut(&mut random));
                }
                let named = if is_log_named || random.bool() { Some(&log) } else { random.choice(&old_logs) };
                if let Some(named) = named {
                    remains.write("db-log", named.after_power_cut(&mut random));
                }
                let place = format!("seed {seed}, event {number}");
                check_remains(&remains, &states[printed.parse().unwrap()..], &place);
            }
            match kind {
                "data" => data = Versions::synced(image("")),
                "log" => log = Versions::synced(image("-log")),
                "sector" => {
                    let start = offset.parse::<usize>().unwrap() / SECTOR * SECTOR;
                    let sector = &image("")[start..start + SECTOR];
                    data.0.iter_mut().for_each(|version| version[start..start + SECTOR].copy_from_slice(sector));
                }
                "folder" => {
                    (is_data_named, is_log_named) = (true, folder.path(&format!("images/{number}-log")).exists());
                    old_logs.clear();
                }
                "unlink" => {
                    old_logs.push(std::mem::replace(&mut log, Versions::synced(Vec::new())));
                    is_log_named = false;
                }
                _ => panic!("{event}"),
            }
        }
    }
}

/// A reader and a writer must find the same state, which must be one of those allowed, and be able to go on from it.
fn check_remains(remains: &Folder, allowed: &[String], place: &str) {
    let found = if remains.path("db").exists() { remains.nodes() } else { String::new() };
    assert!(allowed.contains(&found), "{place}");
    remains.engine().exec("set ^b=1").expect(place);
    assert_eq!(remains.nodes(), found + "^b=\"1\"\n", "{place}");
}

#[test]
fn records_beyond_a_torn_one_do_not_come_back() {
    let folder = Folder::new();
    folder.exec("set ^kept=1,^a=\"first\",^b=\"second\" if $zsigproc($job,9)");
    folder.write("db-log", bstr::ByteSlice::replace(&*fs::read(folder.path("db-log")).unwrap(), "first", "\0\0\0\0\0"));
    folder.exec("set ^a=\"first\" if $zsigproc($job,9)");
    assert_eq!(folder.nodes(), "^a=\"first\"\n^kept=\"1\"\n");
}
