//! No input takes the host down: each meets a limit that it can read, or else runs.

use std::time::Duration;

use mlite::Dialect::{self, Gtm, ObjectScript};
use mlite::{Builder, Engine, Error, ErrorKind, Value};

use crate::support::{DIALECTS, engine, written};

const DEEP: usize = 100_000;
const LONG: &str = " set s=$justify(\"\",3E6)";

/// Runs a routine on a thread with a small stack, drops its engine there too, and gives its variable `x`.
fn run(dialect: Dialect, routine: String) -> Result<Value, Error> {
    let work = move || {
        let mut m = engine(dialect);
        m.load("big", routine).and_then(|()| m.exec("do ^big")).and_then(|()| m.eval("x"))
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap()
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

/// Routines that nest `depth` deep, and set `x` to 1.
fn nestings(depth: usize) -> Vec<(Dialect, String)> {
    let set = |open, middle, close| format!(" set a(1)=1,x={}", nested(open, middle, close, depth));
    let macros: String = (0..depth).map(|level| format!("#define M{} $$$M{level}\n", level + 1)).collect();
    vec![
        (Gtm, set("(", "1", ")")),
        (Gtm, set("$l(", "1", ")")),
        (Gtm, set("a(", "1", ")")),
        (Gtm, set("$s(1:", "1", ")")),
        (Gtm, set("1&(", "1", ")")),
        (Gtm, format!(" set x=1?{}", nested("1(", "1N", ")", depth))),
        (Gtm, format!(" {}set x=1", "f i=1 ".repeat(depth))),
        (ObjectScript, format!(" {}", nested("if 1 { ", "set x=1", " }", depth))),
        (ObjectScript, format!(" {}", nested("try { ", "set x=1", " } catch e { throw e }", depth.min(30_000)))),
        (ObjectScript, set("[", "1", "]") + ".%Size()"),
        (ObjectScript, format!(" set x=[].%FromJSON(\"{}\").%Size()", nested("[", "1", "]", depth))),
        (ObjectScript, format!(" set x=$match(1,\"{}\")", nested("(", "1", ")", depth.min(10_000)))),
        (ObjectScript, format!(" set j=[] for i=1:1:{depth} {{ set j=[(j)] }} set x=j.%ToJSON()'=0")),
        (ObjectScript, format!("#define M0 1\n{macros} set x=$$$M{depth}")),
    ]
}

#[test]
fn nesting_runs_within_the_limit_and_is_refused_beyond_it() {
    for ((dialect, within), (_, beyond)) in nestings(240).into_iter().zip(nestings(DEEP)) {
        let start = within[..40].to_owned();
        assert_eq!(run(dialect, within).map_err(|error| error.to_string()), Ok("1".into()), "{start}");
        let error = run(dialect, beyond).expect_err(&start);
        assert!(error.message().contains("256"), "{start}: {error}");
    }
}

#[test]
fn what_would_never_end_or_never_fit_names_its_limit() {
    let doubling: String = (0..60).map(|level| format!("#define M{} $$$M{level}_$$$M{level}\n", level + 1)).collect();
    for (dialect, routine, words) in [
        (Gtm, " do ^big", "10000"),
        (Gtm, "f() quit $$f", "10000"),
        (Gtm, " set x=\"@x\" write @x", "10000"),
        (Gtm, " set x=\"xecute x\" xecute x", "10000"),
        (Gtm, " set x=1 for  set x=x_x", "1048576"),
        (Gtm, " set x=$justify(\"\",1E12)", "1048576"),
        (Gtm, " set x=$justify(1,1,1E12)", "1048576"),
        (Gtm, " set x=$fnumber(1,\",\",2E9)", "1048576"),
        (Gtm, " set $piece(x,\"^\",2E9)=1", "1048576"),
        (Gtm, " set $extract(x,2E9)=1", "1048576"),
        (Gtm, &format!(" set x({}1)=1", "1,".repeat(31)), "31"),
        (Gtm, " set ^x($justify(1,2000))=1", "1019"),
        (Gtm, &format!(" set x=1 ;{}", "-".repeat(2 << 20)), "1 MiB"),
        (ObjectScript, " set x=$justify(1,2E6),x=$replace(x,\" \",x)", "3641144"),
        (ObjectScript, &format!("{LONG} set x=$name(a({}s))", "s,".repeat(254)), "3641144"),
        (ObjectScript, &format!("{LONG} set a({}s)=1,x=$query(a)", "s,".repeat(254)), "3641144"),
        (ObjectScript, &format!("{LONG} set a({}s)=1 zwrite a", "s,".repeat(254)), "3641144"),
        (ObjectScript, &format!("{LONG} set x=a({}s)", "s,".repeat(254)), "no value"),
        (Gtm, &format!(" set x=$justify(1,1E6)?{}", nested(".E1(", "99N", ")", 200)), "8000000"),
        (Gtm, &format!(" set x=$match(1,\"{}\")", "\\w".repeat(5000)), "too large"),
        (Gtm, &format!(" set x=1!{}", nested("^a(1!", "1", ")", 100)), "too deep"),
        (ObjectScript, " set $list(x,2E9)=1", "3641144"),
        (ObjectScript, " set $bit(x,2E9)=1", "limit"),
        (ObjectScript, " set x=[] do x.%Set(2E9,1)", "limit"),
        (ObjectScript, " set x=$list($char(0,0,0,255,255,255,127,1))", "list"),
        (ObjectScript, &format!("#define M0 1\n{doubling} set x=$$$M60"), "limit"),
        (ObjectScript, "#define M $$$M$$$M\n set x=$$$M", "limit"),
    ] {
        let error = run(dialect, routine.into()).unwrap_err();
        assert!(error.message().replace(',', "").contains(words), "{routine:.60}: {error}");
    }
}

#[test]
fn large_honest_input_runs() {
    for (dialect, routine, value) in [
        (Gtm, format!(" set a=1,x=0{}", "+a".repeat(200_000)), "200000"),
        (Gtm, format!(" set a=1,x={}a", "-".repeat(DEEP + 1)), "-1"),
        (Gtm, (0..DEEP).map(|line| format!("l{line} set x=$get(x)+1\n")).collect(), "100000"),
        (Gtm, " for x=1:1:1E6 set a(x*7#1000003)=x".into(), "1000000"),
        (Gtm, " for x=1:1:1E5 set *b(1)=a,*a=b kill *b".into(), "100000"),
        (ObjectScript, " set a={} for x=1:1:1E5 { set a={\"next\":(a)} } kill a".into(), "100000"),
        (ObjectScript, format!(" set x=0 if x {{}}{} else {{ set x=2 }}", " elseif x {}".repeat(20_000)), "2"),
    ] {
        assert_eq!(run(dialect, routine).unwrap(), value);
    }
}

#[test]
fn patterns_and_regexes_that_make_backtrackers_explode_have_an_answer() {
    for test in [
        "a?.(.(.A))1N",
        "a?.E.E.E.E.E.E.E.E1N",
        "a?.(1A,2A,1.3\"a\")1N",
        "$match(a,\"(a*)*b\")",
        "$match(a_$zchar(255),\"((a)*)b\")",
        "$locate(a,\"(a|aa)+b\")",
    ] {
        assert_eq!(run(Gtm, format!(" set a=$translate($justify(\"\",5000),\" \",\"a\"),x={test}")).unwrap(), "0");
    }
}

/// Each catches errors as well as it can, in a transaction.
fn stubborn(commands: &str) -> [(Dialect, String); 3] {
    [
        (Gtm, format!("top set $etrap=\"set $ecode=\"\"\"\" goto top\" tstart  set ^half=1 {commands}")),
        (Gtm, format!("top set $ztrap=\"goto top\" tstart  set ^half=1 {commands}")),
        (ObjectScript, format!(" for {{ try {{ tstart  set ^half=1 {commands}\n }} catch {{}} }}")),
    ]
}

#[test]
fn no_trap_swallows_a_limit_and_the_engine_works_afterwards() {
    let timed: fn(Builder) -> Builder = |builder| builder.timeout(Duration::from_millis(20));
    for (limited, code, commands) in [
        (timed, "TIMELIMIT", "for  set x=1"),
        (timed, "TIMELIMIT", "hang 1000"),
        (timed, "TIMELIMIT", "write 1/$get(zero)"),
        (timed, "TIMELIMIT", "write $justify(1,1E6)?1000(1.900(1P,2P))1A"),
        (timed, "TIMELIMIT", "write $match($justify(1,1E5),\"( *)*\\1b\")"),
        (|builder| builder.max_steps(10_000), "STEPLIMIT", "for  set x=1"),
        (|builder| builder.max_memory(1 << 20), "MEMORYLIMIT", "for  set x($increment(i))=i"),
        (|builder| builder.max_memory(1 << 20), "MEMORYLIMIT", "for  set ^x($increment(i))=i"),
        (|builder| builder.max_memory(1 << 20), "MEMORYLIMIT", "for  write $justify(1,1000)"),
    ] {
        for (dialect, routine) in stubborn(commands) {
            let mut m = limited(Engine::builder()).dialect(dialect).capture_output().build().unwrap();
            let error = m.load("stubborn", &routine).and_then(|()| m.exec("do ^stubborn")).unwrap_err();
            assert_eq!((error.kind(), error.code()), (ErrorKind::Limit, code), "{routine}");
            m.take_output();
            assert_eq!(written(&mut m, "kill x write $tlevel,$data(^half)"), "00");
        }
    }
}

#[test]
fn an_interrupt_ends_a_loop_and_a_wait_for_a_lock() {
    let folder = crate::support::Folder::new();
    let open = |dialect| Engine::builder().dialect(dialect).database(folder.path("db")).build().unwrap();
    let mut holder = open(Gtm);
    holder.exec("lock +^busy").unwrap();
    for (dialect, commands) in DIALECTS.into_iter().zip(["lock +^busy(1)", "while 1 {}"]) {
        let mut m = open(dialect);
        let handle = m.interrupt_handle();
        m.register("started", move || {
            drop(std::thread::spawn({
                let handle = handle.clone();
                move || handle.interrupt()
            }))
        });
        assert_eq!(m.exec(format!("set x=$&started {commands}")).unwrap_err().kind(), ErrorKind::Interrupted);
        assert_eq!(m.eval("1+1").unwrap(), "2");
    }
}

#[test]
fn memory_that_no_variable_reaches_still_counts() {
    for commands in [
        "set a={},a.self=a,a.text=$justify(1,9000)",
        "set a=[] do a.%Push(a.%GetIterator()),a.%Push($justify(1,9000))",
        "set a=##class(%Exception.General).%New($justify(1,9000)),a.InnerException=a",
        "set a(i)=[] do a(i).%Set(1E5,1)",
        "set a(i)=##class(%Regex.Matcher).%New(1,$justify(1,9000))",
        "try { set x=$ztimeh($justify(1,9000)) } catch e { set a(i)=e }",
        "set:i=1 s=##class(%Stream.TmpCharacter).%New() do s.Write($justify(1,9000))",
        "set:i=1 a=[] set a=[(a),(a)] if i=40 do a.%ToJSON(##class(%Stream.NullCharacter).%New())",
        "new $etrap set $etrap=$justify(1,9000)",
        "lock +a(i,$justify(1,900))",
    ] {
        let mut m = Engine::builder().dialect(ObjectScript).max_memory(4 << 20).build().unwrap();
        let error = m.exec(format!("for i=1:1:5000 {{ {commands} }}")).unwrap_err();
        assert_eq!(error.code(), "MEMORYLIMIT", "{commands}");
    }
}

#[test]
fn the_names_of_variables_count_as_memory() {
    for (name, most) in [("v", 60_000), ("aVeryLongNameOfAVariable", 30_000)] {
        let mut m = Engine::builder().max_memory(4 << 20).build().unwrap();
        let error = m.exec(format!("for i=1:1:{most} set @(\"{name}\"_i)=i")).expect_err(name);
        assert_eq!(error.code(), "MEMORYLIMIT");
    }
}

#[test]
fn a_mistake_after_a_jump_is_raised_and_leads_nowhere_else() {
    for (dialect, routine) in [
        (Gtm, " set a=\"1!1E99\",x=@a"),
        (Gtm, " set a=\"x(0&1E99)\",@a=1"),
        (ObjectScript, " do f()\nf(a=1||$length(1,2,3)) { }"),
        (ObjectScript, " goto:'$data(x) inside\n if $length(1,2,3) {\ninside set x=1\n }"),
    ] {
        assert!(["NUMOFLOW", "RPARENMISSING"].contains(&run(dialect, routine.into()).unwrap_err().code()), "{routine}");
    }
}

#[test]
fn limits_hold_in_code_that_has_no_loop() {
    for step in ["a(#)=s_#", "a(#)=$extract(s,2,1E6)", "a(#)=$piece(s,\",\")", "$piece(a#,\",\",2)=s", "a#=s,a#=a#_1"] {
        let steps: String = (0..100).map(|index| format!("\nset {}", step.replace('#', &index.to_string()))).collect();
        let mut m = Engine::builder().max_memory(16 << 20).build().unwrap();
        assert_eq!(m.exec(format!("set s=$justify(1,1E6){steps}")).unwrap_err().code(), "MEMORYLIMIT", "{step}");
    }
}

#[test]
fn work_on_a_long_value_counts_as_many_steps() {
    for step in ["s+1", "-s", "s<1", "'s", "s=t", "$extract(1,s)", "$data(a(s))", "$ascii(w,i#2*1E5+1)", "1?@p"] {
        let mut m = Engine::builder().max_steps(10_000).build().unwrap();
        let long = [("s", "0".repeat(1 << 18)), ("t", "0".repeat(1 << 18)), ("w", "é".repeat(1 << 17))];
        long.into_iter().try_for_each(|(name, text)| m.set(name, text)).unwrap();
        m.set("p", format!("1{}", "A".repeat(1 << 16))).unwrap();
        assert_eq!(m.exec(format!("for i=1:1:100 set x={step}")).expect_err(step).code(), "STEPLIMIT", "{step}");
    }
}

#[test]
fn one_step_that_allocates_much_is_held_to_the_memory_limit() {
    let mut m = Engine::builder().dialect(ObjectScript).max_memory(2 << 20).build().unwrap();
    m.load("long", format!("long ;{}", "-".repeat(1 << 15))).unwrap();
    for step in ["o.%ToJSON()", "$text(long^long)"] {
        let commands = format!("kill  set o=[($justify(1,3E4))] for i=1:1:500 {{ set a(i)={step} }}");
        assert_eq!(m.exec(commands).unwrap_err().code(), "MEMORYLIMIT");
        assert!(m.eval("i<150").unwrap() == "1", "{step}");
    }
}

/// Each of these would take minutes if reading it were quadratic.
#[test]
fn long_malformed_text_is_read_to_its_end() {
    let folder = crate::support::Folder::new();
    let names = |prefix: &str| (0..20_000).map(|index| format!("{prefix}{index}")).collect::<Vec<_>>();
    let body: String = names(" kill  set c").iter().map(|start| format!("{start}=)\n")).collect();
    for (text, count) in [
        (nested("#if 1\n", " set x=)\n", "#endif\n", DEEP / 10), 1),
        (format!(" #dim {}=)", "a".repeat(500_000)), 1),
        (" set x=)\n".repeat(20_000), 20_000),
        (" set x=1 /*\n".repeat(DEEP), 1),
        (" write:0 $x(1)".repeat(20_000), 100),
        (format!("f({}) [{}] {{\n{body}}}", names("a").join(","), names("b").join(",")), 20_000),
    ] {
        folder.write("long.mac", &text);
        assert_eq!(Engine::new().check(folder.path("long.mac")).unwrap().len(), count, "{text:.20}");
    }
}

#[test]
fn a_step_that_may_walk_all_the_data_asks_whether_to_stop() {
    for step in ["kill (o,i)", "do o.%Remove(0)"] {
        let asked = std::cell::Cell::new(0);
        let at_the_tenth = move || asked.replace(asked.get() + 1) == 10;
        let mut m = Engine::builder().dialect(ObjectScript).interrupt_when(at_the_tenth).build().unwrap();
        let error = m.exec(format!("set o=[1] for i=1:1:20 {{ {step} }}")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Interrupted, "{step}");
    }
}

#[test]
fn copies_of_one_array_count_as_they_are_made() {
    for commands in [
        "xecute \"for i=1:1:100 set @(\"\"*b\"\"_i_\"\"=a\"\")\" tstart *",
        "zwrite a",
        "zshow \"V\":b",
        "merge ^a($justify(1,900))=a",
    ] {
        let mut m = Engine::builder().max_memory(1 << 20).capture_output().build().unwrap();
        m.exec("set s=$justify(1,500) for i=1:1:9000 set a(i)=s").unwrap();
        assert_eq!(m.exec(commands).expect_err(commands).code(), "MEMORYLIMIT");
        assert!(m.take_output().len() < 3 << 20);
        assert_eq!(m.variable("^a").at(format!("{:>900}", 1)).at(9000).get().unwrap(), None);
    }
}

#[test]
fn texts_that_differ_only_in_literals_are_not_compiled_one_by_one() {
    // Compiling counts a step for each byte, so even every other text would be far too many.
    let mut engine = Engine::builder().max_steps(50_000).build().unwrap();
    engine.exec(r#"set sum=0 for i=1000:1:5999 xecute "set sum=sum+"_i_" ; and a comment that takes time""#).unwrap();
    assert_eq!(engine.eval("sum").unwrap(), "17497500");
}
