//! A host that keeps its data in the engine, beside other engines and processes.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fastrand::Rng;
use mlite::{Context, Dialect, Engine, Entries, Error, ErrorKind, Limits, Lock, Result, Value};

use crate::support::{Folder, engine};

fn number(m: &mut Context, name: &str) -> Result<i64> {
    m.get(name)?.map_or(Ok(0), |value| value.to())
}

fn is_free(other: &mut Engine, name: &str) -> bool {
    other.exec(format!("lock +{name}:0 set free=$test lock")).unwrap();
    other.eval("free").unwrap() == "1"
}

#[test]
fn a_transaction_is_undone_by_an_error_or_a_panic_and_an_inner_one_alone() {
    let folder = Folder::new();
    for mut m in [Engine::new(), folder.engine()] {
        let failed = m.transaction(|m| m.set("^a", 1).and_then(|()| m.eval("1/0")));
        assert_eq!(failed.unwrap_err().code(), "DIVZERO");
        let work = |m: &mut Context| m.set("^a", 1).map(|()| panic!("on purpose"));
        assert!(catch_unwind(AssertUnwindSafe(|| m.transaction::<()>(work))).is_err());
        assert_eq!(m.eval("$data(^a)_$tlevel").unwrap(), "00");

        let outer = m.transaction(|m| {
            m.set("^a", 1)?;
            assert!(m.transaction(|m| m.exec("set ^b=$tlevel,x=1/0")).is_err());
            assert!(m.exec("tstart  set ^c=1,x=1/0").is_err());
            m.transaction(|m| m.exec("tstart  set ^d=$tlevel tcommit"))
        });
        outer.unwrap();
        assert_eq!(m.eval("^a_$data(^b)_$data(^c)_^d_$tlevel").unwrap(), "10030");
    }
}

#[test]
fn no_script_ends_the_hosts_transaction() {
    for dialect in [Dialect::Gtm, Dialect::ObjectScript] {
        let mut m = engine(dialect);
        let kept = m.transaction(|m| {
            m.set("^a", 1)?;
            for command in ["tcommit", "trollback"] {
                assert_eq!(m.exec(command).unwrap_err().code(), "TPHOST");
            }
            m.exec("tstart  tstart  set ^b=1 trollback")?;
            m.exec("halt")?;
            m.eval("$tlevel")
        });
        assert_eq!(kept.unwrap(), "1");
        assert_eq!(m.transaction(|m| m.exec("set ^c=1 tstart")).unwrap_err().code(), "TPOPEN");
        assert_eq!(m.eval("^a_$data(^b)_$data(^c)_$tlevel").unwrap(), "1000");
    }
}

#[test]
fn a_conflict_is_tried_again_even_if_a_trap_or_the_host_would_swallow_it() {
    let folder = Folder::new();
    let (mut m, mut other) = (folder.engine(), folder.engine());
    m.exec(r#"set $etrap="set trapped=1,$ecode=""""""#).unwrap();
    let mut tries = Vec::new();
    let outcome = m.transaction(|m| {
        tries.push(m.eval("$trestart")?);
        let before = number(m, "^n")?;
        if tries.len() < 4 {
            other.variable("^n").increment(10)?;
        }
        match tries.len() {
            1 => assert_eq!(m.get("^other").unwrap_err().kind(), ErrorKind::Conflict),
            2 => assert_eq!(m.exec("set x=$get(^other)").unwrap_err().kind(), ErrorKind::Conflict),
            _ => {}
        }
        m.set("^n", before + 1)
    });
    outcome.unwrap();
    assert_eq!(tries, ["0", "1", "2", "3"]);
    assert_eq!(m.eval(r#"^n_" "_$data(trapped)_$trestart"#).unwrap(), "31 00");

    let mut count = 0;
    let endless = m.transaction(|m| {
        count += 1;
        m.exec("set ^n=0 trestart")
    });
    assert_eq!((endless.unwrap_err().code(), count), ("TPFAIL", 4));
    assert_eq!(m.eval("^n").unwrap(), "31");
}

#[test]
fn engines_and_a_process_lose_no_update() {
    let folder = Folder::new();
    let script = "for i=1:1:40 tstart ():transactionid=\"BA\" set ^n=$get(^n)+1 tcommit  lock +^l set ^l=$get(^l)+1 lock  if $increment(^i)";
    let work = || -> Result<()> {
        let mut m = folder.engine();
        for _ in 0..40 {
            m.transaction(|m| number(m, "^n").and_then(|n| m.set("^n", n + 1)))?;
            m.variable("^i").increment(1)?;
            let mut held = m.variable("^l").lock(None)?.unwrap();
            let before = number(&mut held, "^l")?;
            held.set("^l", before + 1)?;
        }
        m.close()
    };
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| work().unwrap());
        }
        folder.exec(script).ok();
    });
    assert_eq!(folder.nodes(), "^i=160\n^l=160\n^n=160\n".replace("160", "\"160\""));
}

#[test]
fn a_tree_is_never_torn_by_another_processs_transactions() {
    let folder = Folder::new();
    let step = "tstart ():transactionid=\"BA\" kill ^t xecute \"for j=1:1:50 set ^t(n#2*50+j)=n\" tcommit";
    let mut writer = folder.start(&format!("for n=1:1 {step}  write:n=1 \"ready\",! hang .002"));
    assert_eq!(writer.line(), "ready");
    for mut m in [folder.engine(), Engine::builder().database(folder.database()).read_only(true).build().unwrap()] {
        let mut states = std::collections::BTreeSet::new();
        while states.len() < 10 {
            let tree: std::collections::BTreeMap<u32, u32> = m.variable("^t").read().unwrap();
            let state = *tree.values().next().unwrap();
            assert!(tree.len() == 50 && tree.values().all(|&value| value == state), "{tree:?}");
            assert_eq!(m.variable("^t").children().unwrap().len(), 50);
            states.insert(state);
        }
        assert_eq!(m.snapshot(|m| Ok(m.variable("^t").descendants().count())).unwrap(), 50);
    }
}

#[test]
fn a_tree_is_whole_however_often_a_write_comes_in_the_middle_of_its_reading() {
    for writes in [1, 3, 5] {
        let folder = Folder::new();
        let mut other = folder.engine();
        other.exec("for i=1:1:3000 set ^t(i)=0").unwrap();
        other.set("left", writes).unwrap();
        let other = Arc::new(Mutex::new(other));
        let writer = other.clone();
        // A long read asks this every few thousand nodes.
        let write = move || writer.lock().unwrap().exec("if left set left=left-1,(^t(1),^t(3000))=^t(1)+1").is_err();
        let mut m = Engine::builder().database(folder.database()).interrupt_when(write).build().unwrap();
        let tree: Vec<u32> = m.variable("^t").read().unwrap();
        assert!(tree[0] > 0 && tree[0] == tree[2999], "{writes}: {} and {}", tree[0], tree[2999]);
        assert_eq!(other.lock().unwrap().eval("left").unwrap(), "0");
    }
}

#[test]
fn a_snapshot_keeps_its_state_and_refuses_writes() {
    let folder = Folder::new();
    let mut writer = folder.engine();
    let reader = Engine::builder().database(folder.database()).read_only(true).build().unwrap();
    for mut m in [folder.engine(), reader] {
        writer.set("^a", 1).unwrap();
        let seen = m.snapshot(|m| {
            writer.exec("set ^a=2 view \"FLUSH\"")?;
            assert_eq!(m.set("^a", 3).unwrap_err().code(), "DBPRIVERR");
            assert_eq!(m.exec("tstart  kill ^a").unwrap_err().code(), "DBPRIVERR");
            assert_eq!(m.transaction(|m| m.snapshot(|m| m.eval("^a")))?, "1");
            assert_eq!(m.transaction(|m| m.end_snapshot()).unwrap_err().code(), "TPOPEN");
            m.eval("^a")
        });
        assert_eq!(seen.unwrap(), "1");
        assert!(catch_unwind(AssertUnwindSafe(|| m.snapshot::<()>(|_| panic!("on purpose")))).is_err());
        assert_eq!(m.eval("^a").unwrap(), "2");
        assert!(m.context().end_snapshot().is_err());
    }
    let mut m = Engine::new();
    m.context().begin_snapshot().unwrap();
    assert_eq!(m.variable("^a").increment(1).unwrap_err().code(), "DBPRIVERR");
    m.context().end_snapshot().unwrap();
    assert_eq!(m.variable("^a").increment(1.5).unwrap(), "1.5");
}

#[test]
fn the_host_hears_of_its_writes_in_a_transaction_that_a_script_left_open() {
    let folder = Folder::new();
    let with_write = || {
        let mut m = folder.engine();
        m.exec("tstart").unwrap();
        m.set("^a", 1).unwrap();
        m
    };
    let mut m = with_write();
    assert_eq!(m.sync().unwrap_err().code(), "TPOPEN");
    assert_eq!(m.transaction(|_| Ok(())).unwrap_err().code(), "TPOPEN");
    assert_eq!(m.close().unwrap_err().code(), "TPOPEN");
    assert_eq!(with_write().exec("halt").unwrap_err().code(), "TPOPEN");
    assert!(with_write().eval("1/0").unwrap_err().report(false).contains("the host's writes went with it"));
    assert_eq!(folder.nodes(), "");

    let mut m = with_write();
    m.exec("tcommit  tstart  set ^b=1").unwrap();
    m.sync().and_then(|()| m.close()).unwrap();
    assert_eq!(folder.nodes(), "^a=\"1\"\n");
}

#[test]
fn a_lock_ends_with_its_guard_and_with_no_script() {
    let folder = Folder::new();
    let (mut m, mut other) = (folder.engine(), folder.engine());
    let mut held = m.variable("^bed").at(7).lock(None).unwrap().unwrap();
    held.exec("lock +^bed(7) lock -^bed(7),-^bed(7) lock").unwrap();
    assert!(!is_free(&mut other, "^bed") && is_free(&mut other, "^bed(8)"));
    assert!(other.variable("^bed").at("7").at(1).lock(Some(Duration::from_millis(20))).unwrap().is_none());
    other.interrupt_handle().interrupt();
    assert_eq!(other.variable("^bed").lock(None).err().unwrap().kind(), ErrorKind::Interrupted);
    drop(held);
    assert!(is_free(&mut other, "^bed"));

    m.variable("ward").lock(None).unwrap().map(Lock::keep).unwrap();
    assert!(!is_free(&mut other, "ward") && is_free(&mut other, "^ward"));
    m.variable("ward").unlock().unwrap();
    assert!(is_free(&mut other, "ward"));
}

#[test]
fn a_script_that_a_limit_stops_gives_up_the_locks_that_it_took() {
    let folder = Folder::new();
    let (mut m, mut other) = (folder.engine(), folder.engine());
    m.load("deep", "deep do deep").unwrap();
    m.exec("lock +^older").unwrap();
    for (limits, work) in [
        (Limits::new().max_steps(1000), "for  set x=1"),
        (Limits::new().timeout(Duration::from_millis(20)), "tstart  lock +^inner hang 100"),
        (Limits::new().max_memory(1 << 20), "for i=1:1 set x(i)=$justify(i,999)"),
        (Limits::new().max_depth(9), "do ^deep"),
    ] {
        let stopped = m.with_limits(limits, |m| m.exec(format!("lock +^older,+^new,+^new {work}")));
        assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Limit, "{work}");
        assert!(is_free(&mut other, "(^new,^inner)") && !is_free(&mut other, "^older"), "{work}");
    }
    m.exec("lock -^older for i=1:1:5000 set x(i)=$justify(i,999)").unwrap();
    assert!(is_free(&mut other, "^older"));
}

#[test]
fn a_pending_interrupt_stops_the_next_script_however_short() {
    let mut m = Engine::new();
    let program = m.compile("1").unwrap();
    m.load("one", "one() quit 1").unwrap();
    type Run<'a> = &'a dyn Fn(&mut Engine) -> Result<Value>;
    let runs: [Run; 3] = [&|m| m.eval("1"), &|m| m.run(&program), &|m| m.call("one^one", &[])];
    for run in runs {
        m.interrupt_handle().interrupt();
        m.set("^a", 1).unwrap();
        assert_eq!(run(&mut m).unwrap_err().kind(), ErrorKind::Interrupted);
        m.exec("for i=1:1:10000 set x=i").unwrap();
    }
}

type Path = Vec<u32>;

fn walked(walk: Entries, is_reversed: bool, start: &Path) -> Vec<(Path, Option<Value>)> {
    let walk = if is_reversed { walk.reversed() } else { walk };
    let walk = if start.is_empty() { walk } else { walk.starting_at(start.clone()) };
    let path = |subscripts: &[Value]| subscripts.iter().map(|subscript| subscript.to().unwrap()).collect();
    walk.map(Result::unwrap).map(|entry| (path(&entry.subscripts), entry.value)).collect()
}

#[test]
fn walks_agree_with_a_sorted_list() {
    let random = &mut Rng::with_seed(18);
    let path = |random: &mut Rng, least| -> Path { (0..random.usize(least..4)).map(|_| random.u32(1..5)).collect() };
    for name in ["x", "^x"].repeat(30) {
        let mut m = Engine::new();
        m.exec(format!("set ({name},{name}(0,1),{name}(5),{name}(6,1),^y(1))=0")).unwrap();
        let mut nodes = std::collections::BTreeMap::new();
        for value in 0..random.u32(0..15) {
            let path = path(random, 1);
            path.iter().fold(m.variable(name).at(5), |node, &subscript| node.at(subscript)).set(value).unwrap();
            nodes.insert(path, Some(Value::from(value)));
        }
        assert_eq!(m.variable(name).at(5).data().unwrap(), if nodes.is_empty() { 1 } else { 11 });
        let child = |path: &Path| (vec![path[0]], nodes.get(&path[..1]).cloned().flatten());
        let children = nodes.keys().map(child).collect();
        for is_reversed in [false, true].repeat(5) {
            let expected = |all: &std::collections::BTreeMap<Path, Option<Value>>, start: &Path| -> Vec<_> {
                let all = all.clone().into_iter();
                match is_reversed {
                    true => all.rev().filter(|(path, _)| start.is_empty() || path <= start).collect(),
                    false => all.filter(|(path, _)| path >= start).collect(),
                }
            };
            let mut start = path(random, 0);
            assert_eq!(walked(m.variable(name).at(5).descendants(), is_reversed, &start), expected(&nodes, &start));
            start.truncate(1);
            assert_eq!(walked(m.variable(name).at(5).entries(), is_reversed, &start), expected(&children, &start));
        }
    }
}

#[test]
fn a_walk_takes_an_empty_subscript_and_ends_after_an_error() {
    let mut m = Engine::new();
    m.exec(r#"set x("")=1,x("a")=2"#).unwrap();
    let values = |walk: Entries| walk.map(|entry| entry.unwrap().value.unwrap()).collect::<Vec<_>>();
    assert_eq!(values(m.variable("x").entries()), ["1", "2"]);
    assert_eq!(values(m.variable("x").descendants().reversed().starting_at([""])), ["2", "1"]);
    let steps: Vec<Result<_, Error>> = m.variable("no name").entries().collect();
    assert!(matches!(&steps[..], [Err(error)] if error.code() == "VAREXPECTED"));
}
