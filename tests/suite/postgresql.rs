//! What only a database on a server has. The tests that are ignored need one, and .ci/postgres runs them.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Barrier, Mutex};
use std::time::Duration;

use mlite::{Engine, ErrorKind};

use crate::support::{Folder, Run, Signal, written};

const PASSWORD: &str = "only-for-tests";

fn url(folder: &Folder) -> &str {
    folder.url().expect("MLITE_POSTGRES is not set")
}

fn sql(folder: &Folder) -> postgres::Client {
    postgres::Client::connect(url(folder), postgres::NoTls).unwrap()
}

#[track_caller]
fn code(engine: &mut Engine, commands: &str) -> String {
    engine.exec(commands).unwrap_err().code().into()
}

/// Stands between an engine and the server.
#[derive(Clone, Default)]
struct Proxy {
    sockets: Arc<Mutex<Vec<TcpStream>>>,
    /// The server's next answer then breaks the connection, and does not arrive.
    drops_answer: Arc<AtomicBool>,
}

impl Proxy {
    fn engine(folder: &Folder) -> (Proxy, Engine) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = url(folder).split(['@', '/']).nth(3).unwrap().to_string();
        let through = url(folder).replace(&server, &listener.local_addr().unwrap().to_string());
        let proxy = Proxy::default();
        let accepter = proxy.clone();
        std::thread::spawn(move || {
            for near in listener.incoming().flatten() {
                let far = TcpStream::connect(&server).unwrap();
                accepter.pass(&near, &far, Arc::default());
                accepter.pass(&far, &near, accepter.drops_answer.clone());
            }
        });
        (proxy, Engine::builder().database(through).capture_output().build().unwrap())
    }

    fn pass(&self, from: &TcpStream, to: &TcpStream, drops: Arc<AtomicBool>) {
        let [mut from, mut to, kept] = [from, to, to].map(|socket| socket.try_clone().unwrap());
        to.set_nodelay(true).unwrap();
        self.sockets.lock().unwrap().push(kept);
        std::thread::spawn(move || {
            let mut buffer = [0; 1 << 14];
            while let Ok(count @ 1..) = from.read(&mut buffer)
                && !drops.swap(false, Ordering::SeqCst)
                && to.write_all(&buffer[..count]).is_ok()
            {}
            let _ = to.shutdown(Shutdown::Both);
        });
    }

    fn cut(&self) {
        for socket in self.sockets.lock().unwrap().drain(..) {
            let _ = socket.shutdown(Shutdown::Both);
        }
    }
}

#[test]
fn a_server_that_is_not_there_is_an_error_without_the_password() {
    let folder = Folder::new();
    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    for (rest, words) in
        [("", "cannot connect to postgres://ann@127.0.0.1"), ("?sslmode=odd", "sslmode"), ("?x=1", "DBADDRESS")]
    {
        let run = folder.run(&["--db", &format!("postgresql://ann:secret@127.0.0.1:{port}/ward{rest}"), "eval", "1"]);
        assert!(!run.errors.contains("secret"), "{run:#?}");
        run.failed(1, words);
    }
    assert_eq!(folder.names(), "");
}

#[test]
fn a_server_that_says_nothing_is_waited_for_no_longer_than_the_limit() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let builder = Engine::builder().database(format!("postgres://ann@{}/ward", listener.local_addr().unwrap()));
    assert_eq!(builder.timeout(Duration::from_millis(50)).build().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
#[ignore = "it needs PostgreSQL"]
fn clients_that_come_at_once_make_the_tables_once_and_get_jobs_of_their_own() {
    let (folder, start) = (Folder::new(), Barrier::new(6));
    url(&folder);
    std::thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| {
                start.wait();
                let opened = Engine::builder().database(folder.database()).build();
                start.wait();
                opened.unwrap().exec("set ^job($job)=$increment(^job)").unwrap();
            });
        }
    });
    assert_eq!(folder.nodes().lines().count(), 7);
}

#[test]
#[ignore = "it needs PostgreSQL"]
fn tables_that_are_missing_newer_or_anothers_are_refused() {
    let folder = Folder::new();
    folder.run(&["--db", "db", "export"]).failed(1, "DBNOTGDS");
    folder.exec("set ^a=1").ok();
    folder.run(&["--db", "db", "--read-only", "exec", "set ^a=2"]).failed(1, "DBPRIVERR");
    sql(&folder).batch_execute("UPDATE mlite_counters SET value = 2 WHERE name = 'format'").unwrap();
    folder.exec("write ^a").failed(1, "BADDBVER");
    sql(&folder).batch_execute("DROP TABLE mlite_counters; CREATE TABLE mlite_counters (other int)").unwrap();
    folder.exec("write ^a").failed(1, "DBNOTGDS");
}

/// The rows are as the first release with PostgreSQL wrote them.
#[test]
#[ignore = "it needs PostgreSQL"]
fn nodes_of_format_1_are_read() {
    let folder = Folder::new();
    folder.exec("set ^a=1").ok();
    let rows = r"('\x6100ff7800', 'text', 0), ('\x6200', '-1.5', 1), ('\x6300', '\x000000000000e03f', 2)";
    sql(&folder).batch_execute(&format!("INSERT INTO mlite_nodes VALUES {rows}")).unwrap();
    assert_eq!(folder.exec("write ^a(\"x\"),^b,^c").ok(), "text-1.5.5\n");
}

#[test]
#[ignore = "it needs PostgreSQL"]
fn the_command_line_takes_libpqs_defaults_and_the_library_does_not() {
    let folder = Folder::new();
    let bare = url(&folder).replace(&format!(":{PASSWORD}"), "");
    let mlite = || folder.mlite(&["--db", &bare, "eval", "1"]);
    Run::of(&mut mlite(), b"").failed(1, "password");
    Run::of(mlite().env("PGPASSWORD", "wrong"), b"").failed(1, "password authentication failed");
    assert_eq!(Run::of(mlite().env("PGPASSWORD", PASSWORD), b"").ok(), "1\n");
    folder.write(".pgpass", format!("other:*:*:*:wrong\n127.0.0.1:*:postgres:mlite:{PASSWORD}\n"));
    folder.shell("chmod 644 .pgpass").ok();
    Run::of(&mut mlite(), b"").failed(1, "chmod 600");
    folder.shell("chmod 600 .pgpass").ok();
    assert_eq!(Run::of(&mut mlite(), b"").ok(), "1\n");
    assert_eq!(Engine::builder().database(&bare).build().unwrap_err().code(), "DBCONNECT");
    Engine::builder().database(format!("{bare}&passfile={}", folder.path(".pgpass").display())).build().unwrap();
}

#[test]
#[ignore = "it needs PostgreSQL"]
fn each_sslmode_checks_what_it_says() {
    let folder = Folder::new();
    let root = std::env::var("MLITE_POSTGRES_CERTIFICATE").unwrap();
    folder
        .shell("openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key -out other 2>/dev/null")
        .ok();
    let other = folder.path("other").display().to_string();
    for (host, mode, root, expected) in [
        ("127.0.0.1", "disable", "", Some(false)),
        ("127.0.0.1", "allow", "", Some(false)),
        ("127.0.0.1", "", "", Some(true)),
        ("127.0.0.1", "require", "", Some(true)),
        ("127.0.0.1", "require", &other, None),
        ("127.0.0.1", "verify-ca", "", None),
        ("127.0.0.1", "verify-ca", &other, None),
        ("127.0.0.1", "verify-ca", &root, Some(true)),
        ("127.0.0.1", "verify-full", &root, None),
        ("localhost", "verify-full", &root, Some(true)),
        ("localhost", "verify-full", "system", None),
    ] {
        let name = format!("probe{}", fastrand::u64(..));
        let more = format!("&host={host}&sslmode={mode}&sslrootcert={root}&application_name={name}");
        let engine = Engine::builder().database(format!("{}{more}", url(&folder))).build();
        let question = "SELECT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name = $1";
        let is_secure = engine.is_ok().then(|| sql(&folder).query_one(question, &[&name]).unwrap().get(0));
        assert_eq!(is_secure, expected, "{more}: {engine:?}");
    }
}

#[test]
#[ignore = "it needs PostgreSQL"]
fn a_job_has_no_password_on_its_command_line() {
    let child = "child open \"/proc/self/cmdline\":readonly use \"/proc/self/cmdline\" read line set ^line($job)=line_$zgbldir\n";
    let folder = Folder::new().with("child.m", child);
    let shown = folder.exec("job ^child for i=1:1:3000 hang .01 if $data(^line($zjob)) write ^line($zjob) quit").ok();
    assert!(shown.contains("postgres://") && !shown.contains(PASSWORD), "{shown}");
}

#[test]
#[ignore = "it needs PostgreSQL"]
fn a_commit_whose_answer_is_lost_says_so_and_is_not_made_twice() {
    let folder = Folder::new();
    let (proxy, mut m) = Proxy::engine(&folder);
    m.exec("set ^a=0 hang 0 tstart  set ^a=1,^b=1").unwrap();
    proxy.drops_answer.store(true, Ordering::SeqCst);
    let commands = r#"set $etrap="write $piece($zstatus,"","",3),$tlevel set $ecode=""""" tcommit"#;
    assert_eq!(written(&mut m, commands), "%GTM-E-COMMITUNKNOWN0");
    assert_eq!(written(&mut m, "write ^a,^b"), "11");
}

#[test]
#[ignore = "it needs PostgreSQL"]
fn a_break_is_raised_once_and_what_was_read_before_it_is_checked() {
    let folder = Folder::new();
    let (proxy, mut m) = Proxy::engine(&folder);
    let job = written(&mut m, "set ^a=1 write $job hang 0 tstart  set ^b=^a");
    proxy.cut();
    folder.exec("set ^a=2").ok();
    let trapped = r#"set $etrap="write $piece($zstatus,"","",3) set $ecode=""""" "#;
    assert_eq!(written(&mut m, &format!("{trapped}write ^a")), "%GTM-E-DBCONNLOST");
    assert_eq!(written(&mut m, "tcommit"), "%GTM-E-TRESTNOT");
    assert_eq!(written(&mut m, "trollback  write $data(^b),^a,$job"), format!("02{job}"));
}

#[test]
#[ignore = "it needs PostgreSQL"]
fn lost_locks_bar_everything_until_they_are_given_up() {
    let folder = Folder::new();
    let (proxy, mut m) = Proxy::engine(&folder);
    m.exec("set ^bed=1 lock +^bed").unwrap();
    proxy.cut();
    assert_eq!(folder.exec("lock +^bed:30 write $test set ^bed=2").ok(), "1\n");
    // Even a script that names no global is told.
    let error = m.exec("for i=1:1:600 hang .05").unwrap_err();
    assert!(error.code() == "DBCONNLOST" && error.message().contains("locks are lost"), "{error}");
    for commands in
        ["set ^bed=3", "write ^bed", "lock +^bed", "lock +^other", "tstart  set ^bed=3 tcommit", "if $increment(^bed)"]
    {
        assert_eq!(code(&mut m, commands), "LOCKSLOST", "{commands}");
    }
    assert_eq!(written(&mut m, "lock  lock +^bed write ^bed"), "2");
}

#[test]
#[ignore = "it needs PostgreSQL"]
fn a_dead_or_silent_client_loses_its_locks_and_an_idle_one_does_not() {
    let folder = Folder::new();
    let hold = |name: &str| {
        let mut holder = folder.start(&format!("lock +^{name} write ! read x set ^{name}=\"late\""));
        holder.line();
        holder
    };
    let (_idle, dead, mut silent) = (hold("idle"), hold("dead"), hold("silent"));
    drop(dead);
    assert_eq!(folder.exec("lock +^dead:8 write $test").ok(), "1\n");
    silent.signal(Signal::Stop);
    assert_eq!(
        folder.exec("lock +^silent:60 write $test set ^silent=\"taken\" lock +^idle:1 write $test").ok(),
        "10\n"
    );
    folder.shell(&format!("kill -CONT {}", silent.child.id())).ok();
    silent.proceed();
    assert_eq!(silent.child.wait().unwrap().code(), Some(1));
    assert_eq!(folder.exec("write ^silent").ok(), "taken\n");
}

#[test]
#[ignore = "it needs PostgreSQL"]
fn long_walks_in_both_directions_see_every_node_and_what_others_change() {
    let folder = Folder::new();
    let (mut m, mut other) = (folder.engine(), folder.engine());
    other.exec("for i=1:1:30000 set ^a(i)=$select(i#5000:1,1:1_\" \"_$justify(\"\",9000))").unwrap();
    let walk = "for d=1,-1 set k=\"\",n=0 for  set k=$order(^a(k),d) write:k=\"\" n,\" \" quit:k=\"\"  set n=n+^a(k)";
    assert_eq!(written(&mut m, walk), "30000 30000 ");
    // More commits than the server keeps the changes of.
    other.exec("kill ^a(7) set ^a(20000.5)=5 for i=1:1:1200 if $increment(^a(9))").unwrap();
    assert_eq!(written(&mut m, walk), "31204 31204 ");
}
