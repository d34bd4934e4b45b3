//! Several processes on one database: what each may count on, whatever the others do.

use std::io::Read;
use std::time::Duration;

use mlite::{Dialect, Engine, ErrorKind};

use crate::support::{Folder, Running, Signal, written};

const COUNT: &str = "for i=1:1:500 lock +^locked set ^locked=$get(^locked)+1 lock -^locked \
                     if $increment(^incremented) tstart () set ^committed=$get(^committed)+1 tcommit";
const BUSY: &str = "set ^n=0 write ! hang 0 for i=1:1 set ^n=i";

fn together(count: usize, work: impl Fn(usize) + Sync) {
    let work = &work;
    std::thread::scope(|scope| {
        for index in 0..count {
            scope.spawn(move || work(index));
        }
    });
}

/// Starts a process, and waits for its first line.
fn beside(folder: &Folder, commands: &str) -> Running {
    let mut running = folder.start(commands);
    running.line();
    running
}

fn objectscript(folder: &Folder) -> Engine {
    let mut engine = folder.engine();
    engine.set_dialect(Dialect::ObjectScript);
    engine
}

#[test]
fn four_processes_lose_no_update() {
    let folder = Folder::new();
    together(4, |_| drop(folder.exec(COUNT).ok()));
    assert_eq!(folder.nodes(), "^committed=\"2000\"\n^incremented=\"2000\"\n^locked=\"2000\"\n");
}

#[test]
fn four_engines_in_one_process_lose_no_update() {
    let folder = Folder::new();
    together(4, |_| folder.engine().exec(COUNT).unwrap());
    assert_eq!(folder.nodes(), "^committed=\"2000\"\n^incremented=\"2000\"\n^locked=\"2000\"\n");
}

#[test]
fn engines_that_come_and_go_lose_no_update() {
    let folder = Folder::new();
    together(4, |_| {
        for _ in 0..100 {
            folder.engine().exec("lock +^n set ^n=$get(^n)+1").unwrap();
        }
    });
    assert_eq!(folder.nodes(), "^n=\"400\"\n");
    assert_eq!(folder.names(), if folder.url().is_some() { "" } else { "db\n" });
}

#[test]
fn readers_see_no_state_that_never_was() {
    let routine = r#"bank
move for i=1:1:3000 set from=$random(30),to=$random(30) do  view:i#50=0 "epoch"
 . tstart ():transactionid="batch"
 . set amount=$get(^account(from)) kill ^account(from) set ^account(to)=$get(^account(to))+amount
 . tcommit
 . set ^mixed($random(300)*2+1)=$justify(i,$random(50)) kill ^mixed($random(300)*2+1)
 if $increment(^done)
 quit
audit for  quit:$get(^done)=2  do
 . tstart ()
 . set (sum,k)="" for  set k=$order(^account(k)) quit:k=""  set sum=sum+^account(k)
 . if sum'=3000 write "a sum of ",sum,!
 . tcommit
 . set (sum,k)="" for  set k=$order(^mixed(k)) quit:k=""  set:k#2=0 sum=sum+^mixed(k)
 . if sum'=300 write sum," nodes that nobody touched",!
 quit"#;
    let folder = Folder::new().with("bank.m", routine);
    folder.exec("for i=0:1:299 set ^mixed(i*2)=1 set:i<30 ^account(i)=100").ok();
    let roles: [&[&str]; 4] = [&["move^bank"], &["move^bank"], &["audit^bank"], &["--read-only", "audit^bank"]];
    together(4, |index| assert_eq!(folder.run(&[&["--db", "db"], roles[index]].concat()).ok(), ""));
}

#[test]
fn a_waiting_lock_gets_its_turn() {
    let folder = Folder::new();
    let _hog = beside(&folder, "write ! for  lock +^l hang .01 lock -^l");
    assert_eq!(folder.exec("for i=1:1:8 lock +^l:20 write $test lock  hang .02").ok(), "11111111\n");
}

#[test]
fn a_lock_gets_its_turn_among_holders_of_its_descendants() {
    let folder = Folder::new();
    let _hogs = [(); 3].map(|()| beside(&folder, "write ! for  lock +^l($job) hang .01 lock -^l($job)"));
    assert_eq!(folder.exec("for i=1:1:4 lock +^l:20 write $test lock  hang .02").ok(), "1111\n");
}

#[test]
fn a_waiter_does_not_keep_others_from_what_is_free() {
    let folder = Folder::new();
    let mut holder = folder.engine();
    holder.exec("lock +^l(1)").unwrap();
    let mut waiter = beside(&folder, "write ! lock +^l write \"got\",!");
    assert_eq!(folder.exec("hang .05 for i=2:1:5 lock +^l(i):0 write $test lock").ok(), "1111\n");
    assert_eq!(written(&mut holder, "lock +^l(2):0,-^l(1),+^l(3):0 write $test lock"), "1");
    assert_eq!(waiter.line(), "got");
}

#[test]
#[cfg_attr(windows, ignore = "Windows has no SIGSTOP")]
fn a_suspended_waiter_holds_nobody_up_for_long() {
    let folder = Folder::new();
    let mut holder = folder.engine();
    holder.exec("lock +^l").unwrap();
    let waiter = beside(&folder, "write ! lock +^l");
    holder.exec("hang .05").unwrap();
    waiter.signal(Signal::Stop);
    assert_eq!(written(&mut holder, "set n=0 for i=1:1:1000 lock -^l,+^l:20 set n=n+$test\n write n"), "1000");
}

#[test]
fn a_slow_transaction_ends_within_four_tries() {
    let folder = Folder::new();
    let _busy = beside(&folder, BUSY);
    let slow = "tstart () set tries=$trestart+1,x=^n for i=1:1:1E6 quit:^n'=x\n set ^copy=x tcommit  write tries";
    let tries: u32 = folder.exec(slow).ok().trim().parse().unwrap();
    assert!(tries <= 4, "{tries}");
}

#[test]
fn a_transaction_that_stalls_in_its_turn_loses_the_turn() {
    let folder = Folder::new();
    let mut writer = folder.engine();
    let mut stalled = folder.start("tstart () set x=$get(^n) write $trestart,! read y set ^copy=x tcommit  write x,!");
    for round in 0..4 {
        assert_eq!(stalled.line(), round.to_string());
        writer.set("^n", round).unwrap();
        stalled.proceed();
    }
    assert_eq!(stalled.line(), "4");
    stalled.proceed();
    assert_eq!(stalled.line(), "3");
}

#[test]
fn a_bare_tstart_is_never_run_twice() {
    let folder = Folder::new();
    let mut other = folder.engine();
    let mut engine = folder.engine();
    engine.register("meddle", move || other.exec("if $increment(^n)"));
    let error = engine.exec("set n=0 tstart  set n=n+1,x=$get(^n) do &meddle() set ^copy=x tcommit").unwrap_err();
    assert_eq!(error.code(), "TRESTNOT");
    assert_eq!(engine.eval("n_$data(^copy)_$tlevel").unwrap(), "100");
}

#[test]
fn blocked_output_shuts_nobody_out() {
    let folder = Folder::new();
    let _blocked = beside(&folder, "lock +^report for i=1:1 set ^line=i write \"line of a report \",i,!");
    let waits_for_a_stall = "for  set seen=^line hang .05 quit:seen=^line\n";
    assert_eq!(folder.exec(&format!("{waits_for_a_stall} for i=1:1:5 set ^n=i view \"epoch\"\n write ^n")).ok(), "5\n");
}

#[test]
fn every_wait_obeys_the_time_limit() {
    let folder = Folder::new();
    // It holds for connecting too.
    let seconds = if folder.url().is_some() { 3.0 } else { 0.2 };
    let limited = |commands: &str| folder.run(&["--db", "db", "--timeout", &seconds.to_string(), "exec", commands]);
    let _holder = beside(&folder, "lock +^l write ! read x");
    limited("lock +^l").failed(1, "TIMELIMIT");

    let endless = "tstart () if $trestart<3,$get(^n)!1 write ! read x if ^n\n write ! hang 0 for  set ^x=1";
    let (mut writer, mut in_turn) = (folder.engine(), beside(&folder, endless));
    for round in 0..3 {
        writer.set("^n", round).unwrap();
        in_turn.proceed();
        in_turn.line();
    }
    limited("set ^n=9").failed(1, "TIMELIMIT");
    assert_eq!(limited("write ^n").ok(), "2\n");
    let mut host =
        Engine::builder().database(folder.database()).timeout(Duration::from_secs_f64(seconds)).build().unwrap();
    assert_eq!(host.set("^n", 9).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
#[cfg_attr(windows, ignore = "nothing tells there whether standard output has room")]
fn a_write_that_nobody_reads_obeys_the_time_limit() {
    let folder = Folder::new();
    let mut unread =
        Running::of(folder.mlite(&["--timeout", ".2", "exec", "for  write 1,!"]).stderr(std::process::Stdio::null()));
    assert_eq!(unread.child.wait().unwrap().code(), Some(1));
}

#[test]
fn reading_the_files_loses_nothing() {
    let backup = "for  set f=$zsearch(\"db*\") quit:f=\"\"  open f:readonly close f";
    let folder = Folder::new();
    let mut first = beside(&folder, &format!("lock +^l set ^n=0\n {backup}\n write ! read x {COUNT}\n write ! read x"));
    first.proceed();
    together(2, |_| assert_eq!(folder.exec(&format!("lock +^l:0 write $test {COUNT}")).ok(), "0\n"));
    first.line();
    assert_eq!(folder.exec("write ^committed,^incremented,^locked").ok(), "150015001500\n");
}

#[test]
fn what_was_printed_is_stored() {
    let folder = Folder::new();
    let counters = ["for  write $increment(^n),!", "for i=1:1 set ^n=i write i,!"];
    for (signal, commands) in
        [(Signal::Terminate, counters[0]), (Signal::Kill, counters[0]), (Signal::Kill, counters[1])]
    {
        let (mut counter, mut rest) = (beside(&folder, commands), String::new());
        counter.signal(signal);
        counter.output.read_to_string(&mut rest).unwrap();
        let printed = rest.lines().rev().nth(1).unwrap();
        assert_eq!(folder.exec(&format!("write ^n'<{printed}")).ok(), "1\n");
    }
}

#[test]
fn locked_objectscript_transactions_commit() {
    let folder = Folder::new();
    let add =
        "for i=1:1:200 { tstart  set id=$increment(^seq),^row(id)=1 lock +^n set ^n=$get(^n)+1 lock -^n tcommit  }";
    together(3, |_| objectscript(&folder).exec(add).unwrap());
    assert_eq!(folder.exec("write ^n,\" \",^seq,\" \",$order(^row(\"\"),-1)").ok(), "600 600 600\n");
}

#[test]
fn an_objectscript_transaction_keeps_its_locks_to_its_end_and_its_increments_for_good() {
    let folder = Folder::new();
    let (mut engine, mut other) = (objectscript(&folder), folder.engine());
    let mut look = || written(&mut other, "lock +^l:0 write $test,$get(^n),$get(^a) lock");
    for (end, after) in [("trollback", "11"), ("tcommit", "12a")] {
        engine.exec("tstart  lock +^l set ^a=\"a\" if $increment(^n) lock -^l").unwrap();
        assert_eq!(look(), format!("0{}", &after[1..2]));
        engine.exec(end).unwrap();
        assert_eq!(look(), after);
    }
}

#[test]
fn an_objectscript_transaction_sees_what_others_add_where_it_has_searched() {
    let folder = Folder::new();
    let (mut engine, mut other) = (objectscript(&folder), folder.engine());
    engine.exec("set (^q(1),^q(3),^q(5))=1 tstart  kill ^q(1),^q(3)").unwrap();
    assert_eq!(engine.eval("$order(^q(\"\"))").unwrap(), "5");
    other.exec("set ^q(2)=1").unwrap();
    assert_eq!(engine.eval("$order(^q(\"\"))").unwrap(), "2");
}

const TICKET: &str = "Class T.Ticket Extends %Persistent {
Property Code;
Property Kind As %Integer;
Relationship Notes As T.Note [ Cardinality = children, Inverse = Ticket ];
Index CodeKey On Code [ Unique ];
Index Kinds On Kind [ Type = bitmap ];
}";
const NOTE: &str = "Class T.Note Extends %Persistent {
Relationship Ticket As T.Ticket [ Cardinality = parent, Inverse = Notes ];
}";

fn with_tickets(folder: &Folder) -> Engine {
    let mut engine = objectscript(folder);
    engine.load("T.Ticket.cls", TICKET).unwrap();
    engine.load("T.Note.cls", NOTE).unwrap();
    engine
}

#[test]
fn objects_saved_at_once_keep_their_keys_unique_and_their_bitmaps_whole() {
    let folder = Folder::new();
    let save = "for code=1:1:60,index_\"a\",index_\"b\" { set t=##class(T.Ticket).%New(),t.Code=code,t.Kind=1,status=t.%Save() \
                if $increment(^outcomes($select(status:\"saved\",1:$system.Status.GetErrorCodes(status)))) }";
    together(4, |index| with_tickets(&folder).exec(format!("set index={index} {save}")).unwrap());
    let counts = "write ^outcomes(\"saved\"),\" \",^outcomes(5808),\" \",$bitcount(^T.TicketI(\"Kinds\",1,1),1),\" \" \
                  write $bitcount(^T.TicketI(\"$Ticket\",1),1)";
    assert_eq!(written(&mut with_tickets(&folder), counts), "68 180 68 68");
}

#[test]
fn an_open_object_keeps_its_lock_until_it_is_let_go_even_in_a_cycle() {
    let folder = Folder::new();
    let (mut holder, mut other) = (with_tickets(&folder), with_tickets(&folder));
    let try_both = "for shared=0,1 { set got=##class(T.Ticket).%LockId(1,shared,0) write +got } lock";
    holder.exec("set t=##class(T.Ticket).%New() do t.Notes.Insert(##class(T.Note).%New()),t.%Save() kill t").unwrap();
    holder.exec("set t=##class(T.Ticket).%OpenId(1,3)").unwrap();
    assert_eq!(written(&mut other, try_both), "01");
    holder.exec("set t=##class(T.Ticket).%OpenId(1,4) if t.Notes.GetAt(1).Ticket").unwrap();
    assert_eq!(written(&mut other, try_both), "00");
    holder.exec("kill t").unwrap();
    assert_eq!(written(&mut other, try_both), "11");
}

#[test]
fn an_immediate_unlock_waits_only_while_it_may_guard_unseen_writes() {
    let folder = Folder::new();
    let (mut holder, mut other) = (objectscript(&folder), objectscript(&folder));
    holder
        .exec("tstart  lock +^a,+^b#\"S\",+^c,+^d#\"SE\",-^a#\"I\" set ^c=1 lock -^b#\"si\",-^c#\"I\",-^d#\"SE\"")
        .unwrap();
    let try_all = "for name=\"^a\",\"^b\",\"^c\",\"^d\" { lock @name:0 write $test } lock";
    assert_eq!(written(&mut other, try_all), "1100");
    holder.exec("tcommit").unwrap();
    assert_eq!(written(&mut other, try_all), "1111");
    assert_eq!(written(&mut other, "try { lock +^a#\"I\" } catch error { write error.Name }"), "<COMMAND>");
}
