//! Globals that last: the file, its formats, import and export.

use mlite::Engine;

use crate::support::{Folder, in_project};

#[test]
fn a_job_runs_a_class_method() {
    let class = "Class T.Worker\n{
ClassMethod Note(key, value) { set ^noted(key) = value }
ClassMethod Start() { job ..Note(1,\"own\") job ##class(Worker).Note(2,\"named\") }
}";
    let routine = " do ##class(T.Worker).Start()
 while '($data(^noted(1))&&$data(^noted(2))) { hang .01 }
 write ^noted(1),^noted(2)";
    let folder = Folder::new().with("T/Worker.cls", class).with("main.mac", routine);
    assert_eq!(folder.run(&["--db", "db", "--timeout", "60", "main.mac"]).ok().trim_end(), "ownnamed");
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
    assert_eq!(folder.read("out"), "a b2\n");
    assert_eq!(folder.read("err").lines().filter(|line| line.contains("UNDEF")).count(), 1);
    folder.run(&["main.m"]).failed(1, "--db");
}

#[test]
fn keys_and_values_reach_their_limits() {
    let folder = Folder::new();
    folder.exec("set ^a($justify(1,1000))=$justify(2,1048576)").ok();
    assert_eq!(folder.exec("write $length(^a($order(^a(\"\"))))").ok(), "1048576\n");
    folder.exec("set ^a($justify(1,1020))=1").failed(1, "GVSUBOFLOW");
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(in_project("tests/fixtures").join(name)).unwrap()
}

#[test]
fn a_version_1_database_opens_whole() {
    let folder = Folder::new().with("db", fixture("version-1.db")).with("db-lock", "").with("db-names", "");
    opens_whole(&folder, &fixture("version-1.zwr"));
}

/// Its writer was killed, and so its log has each kind of change.
#[test]
fn a_version_2_database_opens_whole() {
    let folder = Folder::new().with("db", fixture("version-2.db")).with("db-log", fixture("version-2.db-log"));
    opens_whole(&folder, &fixture("version-2.zwr"));
}

fn opens_whole(folder: &Folder, nodes: &[u8]) {
    let before = std::fs::read(folder.path("db")).unwrap();
    assert_eq!(folder.nodes().as_bytes(), nodes);
    assert_eq!(std::fs::read(folder.path("db")).unwrap(), before);
    let kinds = "write ^kinds(1) / 3, $isvaliddouble(^kinds(2)), $listbuild(^kinds(1)) = $listbuild(1), $listbuild(^kinds(2)) = $listbuild($double(.1))";
    assert_eq!(
        folder.run(&["--db", "db", "--dialect", "objectscript", "exec", kinds]).ok(),
        ".3333333333333333333111\n"
    );
    // Keys that are made today must find those that were written then.
    folder.exec("set name=\"^keys\" for  set name=$query(@name) quit:name=\"\"  zhalt:$data(@name)#2=0 9").ok();
    assert_eq!(folder.nodes().as_bytes(), nodes);
    assert_eq!(folder.names(), "db\n");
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
    let newer = bstr::ByteSlice::replace(&*old, "format1", "format9");
    let cut = old[..old.len() / 2].to_vec();
    for (content, words) in [(b"a letter".to_vec(), "not an mlite database"), (newer, "version 9"), (cut, "cut short")]
    {
        let folder = Folder::new().with("db", &content);
        folder.exec("set ^a=1").failed(1, words);
        assert_eq!(std::fs::read(folder.path("db")).unwrap(), content);
    }
    Folder::new().run(&["--db", "none/db", "eval", "1"]).failed(1, "none/db");
    // Nobody, root included, may create a file there.
    Folder::new().run(&["--db", if cfg!(windows) { "d|b" } else { "/proc/db" }, "eval", "1"]).failed(1, "DBFILERR");
}

#[test]
#[cfg_attr(windows, ignore = "it needs ulimit")]
fn a_full_disk_is_an_error_and_loses_nothing_committed() {
    let folder = Folder::new();
    folder.exec("set ^kept=1").ok();
    let cramped =
        |commands: &str| folder.shell(&format!("trap '' XFSZ; ulimit -f 4096; mlite --db db exec '{commands}'"));
    cramped("tstart  set (^a,^b,^c,^d,^e)=$justify(1,1E6) tcommit").failed(1, "OUTOFSPACE");
    assert_eq!(folder.nodes(), "^kept=\"1\"\n");
    // Now it is a checkpoint that finds no room. What it could not move stays in the log.
    let written = cramped("for i=1:1 set ^a(i)=$justify(i,1E5) write i,! view \"epoch\"").failed(1, "OUTOFSPACE");
    let last = written.lines().last().unwrap();
    assert_eq!(cramped("write +$extract(^a($order(^a(\"\"),-1)),1E5-1,1E5)").ok().trim(), last);
    assert_eq!(folder.exec("write $order(^a(\"\"),-1)").ok().trim(), last);
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "ulimit -v is Linux's")]
fn outgrowing_the_address_space_is_an_error_and_loses_nothing_committed() {
    let routine = " set ^kept=1,s=$justify(1,1E6),$etrap=\"write $zstatus,! set $ecode=\"\"\"\"\" do fill,read quit
fill for i=1:1:500 set ^a(i)=s hang 0
read write ^kept";
    let folder = Folder::new().with("fill.m", routine);
    // The C library would otherwise reserve most of that space for each thread, at a moment of its own.
    let output = folder.shell("ulimit -v 200000; MALLOC_ARENA_MAX=1 mlite --db db fill.m").ok();
    assert!(output.contains("outgrown the address space") && output.ends_with("\n1\n"), "{output}");
    assert_eq!(folder.exec("write ^kept,$order(^a(\"\"),-1)>30").ok(), "11\n");
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "it looks in /proc")]
fn a_shell_inherits_no_file_of_the_database() {
    let files = Folder::new().exec("set ^a=1 lock +^a zsystem \"ls -l /proc/self/fd\"").ok();
    assert!(files.contains("/fd") && !files.contains("/db"), "{files}");
}

#[test]
fn an_export_is_one_state_and_holds_no_writer_up() {
    /// Writes, and forces checkpoints, each time that it is given some of the export.
    struct Meddler(Engine, Vec<u8>);
    impl std::io::Write for Meddler {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0.exec("for i=1:1:4 kill ^a set ^b(i)=$justify(1,1E6) view \"epoch\"").unwrap();
            self.1.write(bytes)
        }

        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let folder = Folder::new();
    let (mut reader, mut meddler) = (folder.engine(), Meddler(folder.engine(), Vec::new()));
    reader.exec("for i=1:1:2000 set ^a(i)=$justify(i,100) view:i=1500 \"epoch\"").unwrap();
    assert_eq!(reader.export(&[], &mut meddler).unwrap(), 2000);
    let expected: String = (1..=2000).map(|index| format!("^a({index})=\"{index:100}\"\n")).collect();
    assert!(meddler.1.ends_with(expected.as_bytes()));
    assert_eq!(reader.eval("$data(^a)_$data(^b)").unwrap(), "010");
}

#[test]
fn an_import_is_whole_beside_a_writer_whether_it_is_large_or_small() {
    let folder = Folder::new();
    let mut writer = folder.engine();
    for count in [10, 20_000] {
        writer.exec("kill ^a set ^a(1)=0,^a(-1)=1").unwrap();
        let nodes: String = (1..=count).rev().map(|index| format!("^a({index})=\"{index:100}\"\n")).collect();
        folder.feed(&["--db", "db", "import", "-"], nodes).ok();
        assert_eq!(writer.eval("^a(-1)_$length(^a(1))_\" \"_$order(^a(\"\"),-1)").unwrap(), &*format!("1100 {count}"));
    }
}

/// Steps stand in for time: a search counts one for each removed range that it passes.
#[test]
fn draining_a_global_does_not_pass_what_has_been_killed_again() {
    let fill = "for i=1:1:5000 set ^q(i)=i";
    for (direction, kill) in [(1, "kill"), (-1, "zkill")] {
        let drain = format!("for  set k=$order(^q(\"\"),{direction}) quit:k=\"\"  set sum=sum+^q(k) {kill} ^q(k)");
        for (start, end) in [("", ""), ("tstart", "tcommit")] {
            let folder = Folder::new();
            for builder in [Engine::builder(), Engine::builder().database(folder.database())] {
                let mut engine = builder.max_steps(50_000).build().unwrap();
                engine.exec(format!("{fill}\n view \"epoch\" set sum=0 {start}\n {drain}\n {end}")).unwrap();
                assert_eq!(engine.eval("sum_\" \"_$data(^q)").unwrap(), "12502500 0");
            }
        }
    }
}
