//! Globals that last and are shared.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Duration;

use mlite::Engine;

use crate::support::{Folder, Run, in_project};

impl Folder {
    fn exec(&self, commands: &str) -> Run {
        self.run(&["--db", "db", "exec", commands])
    }

    /// The export, without its heading.
    fn nodes(&self) -> String {
        self.run(&["--db", "db", "export"]).ok().split_inclusive('\n').skip(2).collect()
    }
}

const COUNT: &str = "for i=1:1:500 lock +^locked set ^locked=$get(^locked)+1 lock -^locked \
                     if $increment(^incremented) tstart () set ^committed=$get(^committed)+1 tcommit";

#[test]
fn four_processes_lose_no_update() {
    let folder = Folder::new();
    std::thread::scope(|scope| drop([(); 4].map(|()| scope.spawn(|| folder.exec(COUNT).ok()))));
    assert_eq!(folder.nodes(), "^committed=\"2000\"\n^incremented=\"2000\"\n^locked=\"2000\"\n");
}

#[test]
fn four_engines_in_one_process_lose_no_update() {
    let folder = Folder::new();
    let count = || Engine::builder().database(folder.path("db")).build().unwrap().exec(COUNT).unwrap();
    std::thread::scope(|scope| drop([(); 4].map(|()| scope.spawn(count))));
    assert_eq!(folder.nodes(), "^committed=\"2000\"\n^incremented=\"2000\"\n^locked=\"2000\"\n");
}

/// `MLITE_KILLS` sets the number of rounds.
#[test]
fn a_killed_writer_leaves_whole_transactions_and_no_lock() {
    let writer = "lock +^ledger for  tstart () set n=$increment(^ledger),^debit(n)=$justify(n,300),^credit(n)=n tcommit  \
                  set ^loose(n)=n write n,! hang 0";
    let audit = "lock +^ledger:0 write $test,\" \",+$get(^ledger),\" \",+$order(^debit(\"\"),-1),\" \",+$order(^credit(\"\"),-1) \
                 for n=1:1:$get(^ledger) if ^debit(n)'=$justify(^credit(n),300) zhalt 9";
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(3));
    let mut acknowledged = 0;
    for _ in 0..std::env::var("MLITE_KILLS").map_or(12, |rounds| rounds.parse().unwrap()) {
        let mut child = folder.mlite(&["--db", "db", "exec", writer]).stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(|line| line.unwrap().parse().unwrap());
        // Half are killed about when they open the file, and half amid their commits.
        acknowledged = lines.by_ref().take(random.usize(..2)).fold(acknowledged, u64::max);
        std::thread::sleep(Duration::from_micros(random.u64(..20_000)));
        child.kill().and_then(|()| child.wait()).unwrap();
        acknowledged = lines.fold(acknowledged, u64::max);
        let found: Vec<u64> = folder.exec(audit).ok().split_whitespace().map(|word| word.parse().unwrap()).collect();
        assert!(found[0] == 1 && found[1] >= acknowledged && found[2..] == [found[1]; 2], "{found:?}, {acknowledged}");
    }
    assert!(acknowledged > 0);
}

#[test]
fn a_job_gets_its_arguments_and_files_and_is_seen_by_a_polling_loop() {
    let routine = "main job child(\"a b\",2):(input=\"in\":output=\"out\":error=\"err\"):5 write $test
 for  quit:$data(^pid)
 write ^pid=$zjob,$zgetjpi($zjob,\"ISPROCALIVE\") lock +^held:0 write $test set ^go=1 lock +^held write ^heard
 for  quit:'$zgetjpi($zjob,\"ISPROCALIVE\")  hang .01
 quit
child(text,n) lock +^held(1) read line set ^heard=line,^pid=$job write text,n for  quit:$data(^go)
 write missing";
    let folder = Folder::new().with("main.m", routine).with("in", "hello\n");
    assert_eq!(folder.run(&["--db", "db", "--timeout", "60", "main.m"]).ok(), "1110hello\n");
    assert_eq!(folder.shell("cat out; grep -c UNDEF err").ok(), "a b2\n1\n");
    folder.run(&["main.m"]).failed(1, "--db");
}

#[test]
fn keys_and_values_reach_their_limits() {
    let folder = Folder::new();
    folder.exec("set ^a($justify(1,1000))=$justify(2,1048576)").ok();
    assert_eq!(folder.exec("write $length(^a($order(^a(\"\"))))").ok(), "1048576\n");
    folder.exec("set ^a($justify(1,1020))=1").failed(1, "GVSUBOFLOW");
}

#[test]
fn a_version_1_database_opens_whole() {
    let fixture = |name: &str| std::fs::read(in_project("tests/fixtures").join(name)).unwrap();
    let folder = Folder::new().with("db", fixture("version-1.db"));
    assert_eq!(folder.nodes().into_bytes(), fixture("version-1.zwr"));
    let kinds = "write ^kinds(1) / 3, $isvaliddouble(^kinds(2)), $listbuild(^kinds(1)) = $listbuild(1), $listbuild(^kinds(2)) = $listbuild($double(.1))";
    assert_eq!(
        folder.run(&["--db", "db", "--dialect", "objectscript", "exec", kinds]).ok(),
        ".3333333333333333333111\n"
    );
    // Keys that are made today must find those that were written then.
    folder.exec("set name=\"^keys\" for  set name=$query(@name) quit:name=\"\"  zhalt:$data(@name)#2=0 9").ok();
}

#[test]
fn import_reads_what_each_system_writes() {
    let nodes = "^a(-1.5)=\"2\"\n^a(\"x\"_$C(0))=\"say \"\"hi\"\"\"_$C(10)_$ZCH(255)\n";
    let bare = "^a(\"-1.5\")=2\r\n^a(\"x\"_$c(0))=\"say \"\"hi\"\"\"_$char(10)_$zch(255)\r\n\r\n";
    for text in [nodes, bare, &format!("GT.M MUPIP EXTRACT UTF-8\n21-DEC-2026  10:00:00 ZWR\n{nodes}")] {
        let folder = Folder::new();
        folder.feed(&["--db", "db", "import", "-"], text).ok();
        assert_eq!(folder.nodes(), nodes);
    }
    let folder = Folder::new().with("a.go", "Transfer\n21-DEC-2026\n^a(1)\n^not a name\n^b\n\n\n\n");
    folder.run(&["--db", "db", "import", "a.go"]).ok();
    assert_eq!(folder.nodes(), "^a(1)=\"^not a name\"\n^b=\"\"\n");
    assert!(folder.run(&["--db", "db", "export", "^b"]).ok().ends_with("ZWR\n^b=\"\"\n"));
}

#[test]
fn a_bad_line_is_named_and_nothing_of_its_file_is_stored() {
    for line in ["^b(2)=$increment(^ran)", "^b(x)=1", "^b(2)=1 set ^ran=1", "^b(2)=\"open", "b=1", "^b(\"\")=1"] {
        let folder = Folder::new().with("good.zwr", "^a=1\n").with("bad.zwr", format!("^b(1)=1\n{line}\n"));
        folder.run(&["--db", "db", "import", "good.zwr", "bad.zwr"]).failed(1, "bad.zwr:2");
        assert_eq!(folder.nodes(), "^a=\"1\"\n");
    }
}

#[test]
fn a_file_that_cannot_be_used_is_refused_and_left_alone() {
    let old = std::fs::read(in_project("tests/fixtures/version-1.db")).unwrap();
    let newer = bstr::ByteSlice::replace(&*old, "format1", "format2");
    let cut = old[..old.len() / 2].to_vec();
    for (content, words) in [(b"a letter".to_vec(), "not an mlite database"), (newer, "version 2"), (cut, "cut short")]
    {
        let folder = Folder::new().with("db", &content);
        folder.exec("set ^a=1").failed(1, words);
        assert_eq!(std::fs::read(folder.path("db")).unwrap(), content);
    }
    Folder::new().run(&["--db", "none/db", "eval", "1"]).failed(1, "none/db");
    // Nobody, root included, may create a file there.
    Folder::new().run(&["--db", "/proc/db", "eval", "1"]).failed(1, "DBFILERR");
}

#[test]
fn a_full_disk_is_an_error_and_loses_nothing_committed() {
    let folder = Folder::new();
    folder.exec("set ^kept=1").ok();
    let fill = "trap '' XFSZ; ulimit -f 2048; mlite --db db exec 'tstart  set (^a,^b,^c,^d)=$justify(1,1E6) tcommit'";
    folder.shell(fill).failed(1, "OUTOFSPACE");
    assert_eq!(folder.nodes(), "^kept=\"1\"\n");
}

#[test]
fn outgrowing_the_address_space_is_an_error_and_loses_nothing_committed() {
    let routine = " set ^kept=1,s=$justify(1,1E6),$etrap=\"write $zstatus,! set $ecode=\"\"\"\"\" do fill,read quit
fill for i=1:1:500 set ^a(i)=s hang 0
read write ^kept";
    let folder = Folder::new().with("fill.m", routine);
    let output = folder.shell("ulimit -v 200000; mlite --db db fill.m").ok();
    assert_eq!(output.matches("outgrown the address space").count(), 2, "{output}");
    assert_eq!(folder.exec("write ^kept,$order(^a(\"\"),-1)>50").ok(), "11\n");
}

#[test]
fn a_shell_inherits_no_file_of_the_database() {
    let files = Folder::new().exec("set ^a=1 lock +^a zsystem \"ls -l /proc/self/fd\"").ok();
    assert!(files.contains("/fd") && !files.contains("/db"), "{files}");
}

#[test]
fn growing_under_a_reader_on_the_same_thread_is_refused() {
    struct Meddler(Engine, Option<mlite::Error>);
    impl std::io::Write for Meddler {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            let grow =
                || self.0.exec("set s=$justify(1,1E6) tstart  xecute \"for i=1:1:70 set ^b(i)=s\" tcommit").err();
            self.1 = self.1.take().or_else(grow);
            Ok(bytes.len())
        }

        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let folder = Folder::new();
    let [mut reader, writer] = [(); 2].map(|()| Engine::builder().database(folder.path("db")).build().unwrap());
    let mut meddler = Meddler(writer, None);
    reader.exec("set ^a=$justify(1,1E5)").and_then(|()| reader.export(&[], &mut meddler)).unwrap();
    assert!(meddler.1.unwrap().message().contains("another engine on this thread"));
}
