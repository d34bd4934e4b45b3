//! Interrupts from another process, and the prompt of BREAK. What needs neither is in tests/cases/m/watching.

use std::io::Write;

use mlite::{Dialect, Engine, ErrorKind};

use crate::support::{Folder, Running, Signal, engine, written};

/// Starts commands under an interrupt that reports, and interrupts them once they have begun.
fn interrupted(folder: &Folder, commands: &str) -> Running {
    let start = r#"set $zinterrupt="set hit=1 write ""interrupt"",! hang 0" write "ready",!"#;
    let mut running = folder.start(&format!("{start} hang 0 {commands}"));
    running.line();
    running.signal(Signal::Interrupt);
    assert_eq!(running.line().trim_end(), "interrupt");
    running
}

#[test]
fn an_interrupt_reaches_a_busy_loop() {
    let mut running = interrupted(&Folder::new(), "for  if $get(hit) write \"left\",! quit");
    assert_eq!(running.line().trim_end(), "left");
}

#[test]
fn a_read_goes_on_after_an_interrupt() {
    let folder = Folder::new();
    let mut running = interrupted(&folder, "read line:60 write $test,line,!");
    running.child.stdin.as_mut().unwrap().write_all(b"first ").unwrap();
    running.signal(Signal::Interrupt);
    assert_eq!(running.line().trim_end(), "interrupt");
    running.child.stdin.as_mut().unwrap().write_all(b"second\n").unwrap();
    assert_eq!(running.line().trim_end(), "1first second");
}

#[test]
fn a_lock_goes_on_waiting_after_an_interrupt() {
    let folder = Folder::new();
    let mut holder = folder.engine();
    holder.exec("lock +^a").unwrap();
    let mut running = interrupted(&folder, "lock +^a:60 write $test,^a,! zshow \"L\"");
    holder.exec("set ^a=7 lock").unwrap();
    assert_eq!(running.line().trim_end(), "17");
    running.line();
    assert_eq!(running.line().trim_end(), "LOCK ^a LEVEL=1");
}

#[test]
fn interrupts_do_not_lengthen_a_timeout() {
    // The timer starts itself again, so a wait that began anew each time would never end.
    let mut engine = engine(Dialect::Gtm);
    let commands = r#"set $ztimeout=".02:set n=$get(n)+1,$ztimeout=.02" hang .2 set $ztimeout=-1 write n>0"#;
    assert_eq!(written(&mut engine, commands), "1");
}

#[test]
fn an_interrupt_at_first_writes_a_dump_and_never_ends_the_program() {
    let folder = Folder::new();
    let commands = "set patient=\"Doe\" set x=$zsigproc($job,10) hang .05 write $zsearch(\"GTM_JOBEXAM*\")";
    let dump = std::fs::read_to_string(folder.exec(commands).ok().trim_end()).unwrap();
    assert!(dump.contains("patient=\"Doe\"\n"), "{dump}");
    let commands =
        "set $zinterrupt=\"if $zjobexam(\"\"/no/such/folder/\"\")\" set x=$zsigproc($job,10) hang .05 write 1";
    assert_eq!(folder.exec(commands).ok(), "1\n");
}

#[test]
fn a_dump_needs_the_permission_for_files() {
    assert_eq!(Engine::new().eval("$zjobexam()").unwrap_err().kind(), ErrorKind::Permission);
}

#[test]
fn the_prompt_steps_and_changes_variables() {
    let routine = " set $zprompt=\"\",x=1 zbreak a\n do a\n write x,!\n quit\na set x=x+1\n set x=x*10\n quit\n";
    let typed = "write $zposition,x\nzstep\nwrite $zposition,x\nset x=5 zcontinue\n";
    let output = Folder::new().with("steps.m", routine).feed(&["steps.m"], typed).ok();
    assert_eq!(output.split_whitespace().collect::<Vec<_>>(), ["a^steps1", "a+1^steps2", "50"]);
}

#[test]
fn limits_hold_while_a_program_is_watched() {
    for watcher in
        [r#"view "TRACE":1:"^t""#, r#"set $ztimeout="0:set $ztimeout=0""#, r#"set $zstep="zstep into" zstep into"#]
    {
        let mut engine = Engine::builder().max_steps(10_000).build().unwrap();
        engine.load("spin", "spin set x=1\n goto spin").unwrap();
        let error = engine.exec(format!("{watcher} do ^spin")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{watcher}: {error}");
    }
}

#[test]
fn a_trace_is_stored_when_its_process_ends() {
    let folder = Folder::new().with("traced.m", "traced view \"TRACE\":1:\"^t\"\n for i=1:1:3 do a\n halt\na quit\n");
    folder.exec("do ^traced").ok();
    assert_eq!(folder.exec("write +^t(\"traced\",\"a\")").ok(), "3\n");
}
