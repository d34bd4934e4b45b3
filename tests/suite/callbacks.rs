//! Host functions that use the engine while they run, and objects in the host's hands.

use std::sync::{Arc, Mutex};

use mlite::Dialect::{Gtm, ObjectScript};
use mlite::{Argument, Engine, Error, Limits, Value};

use crate::support::{DIALECTS, Folder, engine, written};

/// Adds `$&eval(text)`, and `$&try(commands)`, which gives the code of their error.
fn with_callbacks(mut m: Engine) -> Engine {
    m.register_with_context("eval", |m, arguments| m.eval(arguments[0].bytes()));
    m.register_with_context("try", |m, arguments| {
        Ok(m.exec(arguments[0].bytes()).map_or_else(|error| error.code().into(), |()| "ok".into()))
    });
    m
}

#[test]
fn a_callback_shares_the_callers_variables_and_disturbs_nothing_else() {
    let mut m = with_callbacks(engine(Gtm));
    m.load("caller", "f(x) new y set y=1 quit (x_\"-\")_$&try(\"new z set z=1,y=y+$$g\")_y_$data(z)\ng() quit x")
        .unwrap();
    assert_eq!(m.call("f^caller", &[5.into()]).unwrap(), "5-ok60");
    assert_eq!(written(&mut m, r#"set ^a(1)=7 if 1 write $&try("if $data(^b(2))"),$test,^(1)"#), "ok17");
    let trapped = r#"set $etrap="write ""trap"" set $ecode=""""" write $&try("write 1/0"),$ecode,$&eval("1/0")"#;
    assert_eq!(written(&mut m, trapped), "DIVZEROtrap");
    assert_eq!(m.eval(r#"$&try("zgoto 1")"#).unwrap(), "UNIMPLOP");

    let mut m = with_callbacks(engine(ObjectScript));
    let caught = r#"try { write $&try("write 1/0"),$&eval("nothing") } catch error { write error.Name }"#;
    assert_eq!(written(&mut m, caught), "DIVZERO<UNDEFINED>");
    assert_eq!(m.eval(r#"$&try("tstart  set ^a=1")_$tlevel_$data(^a)"#).unwrap(), "TPOPEN00");
}

#[test]
fn an_array_by_reference_can_be_changed_and_passed_on() {
    for dialect in DIALECTS {
        let mut m = engine(dialect);
        m.load("more.m", "add(list) set list($order(list(\"\"),-1)+1)=\"m\" quit\nplain quit").unwrap();
        m.register_with_context("fill", |m, arguments| {
            assert_eq!((m.reference(0), m.reference(2)), (None, None));
            let name = m.reference(1).unwrap();
            m.variable(&name).at(2).set(&arguments[0])?;
            m.call("plain^more", &[])?;
            m.call("add^more", &[Argument::Reference(name)])
        });
        assert_eq!(written(&mut m, r#"set a(1)=1,r=$&fill("h",.a) kill r zwrite"#), "a(1)=1\na(2)=\"h\"\na(3)=\"m\"\n");
        assert_eq!(m.get(".2").unwrap_err().code(), "VAREXPECTED");
    }
}

#[test]
fn a_host_function_may_recurse_and_panic() {
    let small_stack = std::thread::Builder::new().stack_size(256 << 10);
    let recurse = || {
        let mut m = Engine::new();
        m.load("sum", "to(n) quit:n=0 0 quit n+$&sum(n-1)").unwrap();
        m.register_with_context("sum", |m, arguments| {
            assert!(arguments[0] != "1000", "on purpose");
            m.transaction(|m| m.variable("^calls").increment(1))?;
            m.call("to^sum", &[(&arguments[0]).into()])
        });
        assert_eq!(m.eval("$&sum(150)").unwrap(), "11325");
        assert_eq!(m.eval("$&sum(-1)").unwrap_err().code(), "STACKCRIT");
        assert_eq!(m.eval("$&sum(1005)").unwrap_err().message(), "$&sum: it panicked: on purpose");
        assert_eq!(m.eval("$&sum(3)_$stack_$tlevel_$data(n)").unwrap(), "6000");
    };
    small_stack.spawn(recurse).unwrap().join().unwrap();
}

#[test]
fn a_resolver_that_panics_in_a_callback_leaves_the_engine_whole() {
    let mut m = with_callbacks(Engine::builder().resolver(|_| panic!("on purpose")).build().unwrap());
    let error = m.eval(r#"$&try("new x set x=1 tstart  do ^missing")"#).unwrap_err();
    assert_eq!(error.message(), "$&try: it panicked: on purpose");
    assert_eq!(m.eval(r#"$stack_$tlevel_$data(x)_$&eval("1+1")"#).unwrap(), "0002");
}

#[test]
fn a_host_function_cannot_outlast_a_limit_or_a_halt() {
    let mut m = with_callbacks(Engine::new());
    m.register_with_context("spin", |m, _| {
        loop {
            m.variable("^a").increment(1)?;
        }
    });
    m.register_with_context("lift", |m, _| m.with_limits(Limits::new(), |m| m.eval("1")));
    for (limits, commands, code) in [
        (Limits::new().max_steps(5000), r#"for  set x=$&try("set y=1")"#, "STEPLIMIT"),
        (Limits::new().max_steps(5000), "set x=$&spin()", "STEPLIMIT"),
        (Limits::new().max_memory(1 << 20), r#"set x=$&try("new y for i=1:1 set y(i)=$justify(i,99)")"#, "MEMORYLIMIT"),
        (Limits::new(), "set x=$&lift()", "UNIMPLOP"),
    ] {
        assert_eq!(m.with_limits(limits, |m| m.exec(commands)).unwrap_err().code(), code, "{commands}");
    }
    m.exec(r#"set x=$&try("zhalt 3"),after=1"#).unwrap();
    assert_eq!((m.exit_status(), m.get("after").unwrap()), (Some(3), None));
}

#[test]
fn a_conflict_in_a_callback_restarts_the_scripts_transaction() {
    let folder = Folder::new();
    let (mut m, mut other) = (with_callbacks(folder.engine()), folder.engine());
    m.register("meddle", move || other.set("^a", 5));
    m.exec(r#"set ^a=1 tstart () set x=^a do:'$trestart &meddle() set ^b=x_$&eval("^a")_$trestart tcommit"#).unwrap();
    assert_eq!(m.eval("^b").unwrap(), "551");
    m.exec(r#"tstart () set x=$&try("trestart:'$trestart"),seen=$get(seen)_$trestart tcommit"#).unwrap();
    assert_eq!(m.eval("seen").unwrap(), "1");
    m.exec(r#"tstart  set ^c=$&try("tcommit")_$&try("tstart  set ^d=1,x=1/0")_$tlevel tcommit"#).unwrap();
    assert_eq!(m.eval("^c_$data(^d)").unwrap(), "TPHOSTDIVZERO10");
}

const BED: &str = r#"Class Ward.Bed Extends %RegisteredObject {
Property Patient;
Property Label [ Calculated ];
Property Secret [ Private ];
Method %OnNew(patient) { set ..Patient=patient return 1 }
Method LabelGet() { return "bed of "_..Patient }
Method PatientSet(name) { set i%Patient=$zconvert(name,"U") return 1 }
Method Move(ByRef moves) { set moves($increment(moves))=..Patient }
Method %OnClose() { set ^closed=..Patient return 1 }
}"#;

fn ward() -> Engine {
    let mut m = engine(ObjectScript);
    m.load("Ward.Bed.cls", BED).unwrap();
    m
}

#[test]
fn an_object_lives_while_the_host_holds_it() {
    let mut m = ward();
    let bed = m.call("Ward.Bed.%New", &["doe".into()]).unwrap();
    assert_eq!((bed.class(), Value::from(1).class()), (Some("Ward.Bed"), None));
    m.object(&bed).set("Patient", "roe").unwrap();
    m.exec("kill").unwrap();
    assert_eq!(m.object(&bed).get("Label").unwrap(), "bed of ROE");
    assert_eq!(m.object(&bed).call("Move", &[Argument::Reference("moves".into())]).unwrap(), "");
    assert_eq!(m.eval("moves(1)_$data(^closed)").unwrap(), "ROE0");

    assert_eq!(m.object(&bed).get("Secret").unwrap_err().code(), "PRIVATEPROPERTY");
    assert_eq!(m.object(&bed).set("Label", 1).unwrap_err().code(), "READONLYPROPERTY");
    assert_eq!(m.object(&bed).get("Patent").unwrap_err().hint(), Some("did you mean Patient?"));
    assert_eq!(m.object(&bed).call("Nothing", &[]).unwrap_err().code(), "NOMETHOD");
    assert_eq!(m.object(&"Ward.Bed".into()).call("%New", &[]).unwrap_err().code(), "INVALIDOREF");

    m.register_with_context("relabel", |m, arguments| {
        m.object(&arguments[0]).set("Patient", "poe")?;
        m.object(&arguments[0]).get("Label")
    });
    m.set("bed", bed).unwrap();
    assert_eq!(written(&mut m, "write $&relabel(bed) kill bed write ^closed"), "bed of POEPOE");
}

#[test]
fn objects_are_saved_in_the_hosts_transaction() {
    let mut m = engine(ObjectScript);
    let class = "Class Ward.Visit Extends %Persistent { Property Name; Index Names On Name [ Unique ]; }";
    m.load("Ward.Visit.cls", class.replace("{ ", "{\n").replace("; ", ";\n")).unwrap();
    let save = |m: &mut mlite::Context, name: &str| {
        let visit = m.call("Ward.Visit.%New", &[])?;
        m.object(&visit).set("Name", name)?;
        Ok(m.object(&visit).call("%Save", &[])? == "1")
    };
    assert!(m.transaction(|m| save(m, "Doe").and_then(|_| m.eval("1/0"))).is_err());
    assert_eq!(
        m.transaction(|m| Ok([save(m, "Doe")?, save(m, "Doe")?, save(m, "Roe")?])).unwrap(),
        [true, false, true]
    );
    assert_eq!(m.variable("^Ward.VisitD").entries().count(), 2);
}

#[test]
fn another_engine_refuses_an_instance_however_it_comes() {
    let (mut first, mut second) = (ward(), ward());
    let bed = first.call("Ward.Bed.%New", &["doe".into()]).unwrap();
    first.set("bed", &bed).unwrap();
    let holder = first.eval(r#"{"bed":(bed)}"#).unwrap();
    let own = second.eval("[]").unwrap();
    for foreign in [bed, holder] {
        let given = foreign.clone();
        second.register("give", move || given.clone());
        for outcome in [
            second.set("x", &foreign),
            second.variable("x").at(1).set(&foreign),
            second.call("Ward.Bed.%New", &[(&foreign).into()]).map(drop),
            second.eval("$&give()").map(drop),
            second.object(&foreign).get("Patient").map(drop),
            second.object(&own).call("%Push", &[(&foreign).into()]).map(drop),
        ] {
            assert!(outcome.unwrap_err().message().ends_with("belongs to another engine"));
        }
    }
    let thrown = first.exec(r#"throw ##class(%Exception.General).%New("Late")"#).unwrap_err();
    second.register_with_context("fail", move |_, _| Err::<Value, Error>(thrown.clone()));
    drop(first);
    let caught = written(&mut second, "try { set x=$&fail() } catch error { write $classname(error) }");
    assert_eq!(caught, "%Exception.SystemException");
}

#[test]
fn another_engine_gets_a_copy_of_a_dynamic_object_that_outlives_the_first() {
    let (mut first, mut second) = (engine(ObjectScript), engine(ObjectScript));
    first.exec(r#"set order={"mg":1.50},order.doses=[75,null],ring={"order":(order)},ring.next=ring"#).unwrap();
    let ring = first.get("ring").unwrap().unwrap();
    second.set("ring", &ring).unwrap();
    second.exec("do ring.order.doses.%Push(20)").unwrap();
    assert_eq!(first.eval("order.%ToJSON()").unwrap(), r#"{"mg":1.50,"doses":[75,null]}"#);
    drop(first);
    assert_eq!(second.eval("(ring.next=ring)_ring.order.%ToJSON()").unwrap(), r#"1{"mg":1.50,"doses":[75,null,20]}"#);
    second.set("held", &ring).unwrap();
    assert_eq!(second.eval("held.next.order.%ToJSON()").unwrap(), r#"{"mg":1.50,"doses":[75,null]}"#);
}

#[test]
fn an_object_that_a_host_function_keeps_is_whole_after_its_engine() {
    let kept = Arc::new(Mutex::new(Value::default()));
    let (mut m, keeper) = (engine(ObjectScript), kept.clone());
    m.register("keep", move |value: Value| *keeper.lock().unwrap() = value);
    m.exec("set (head,tail)=[] for i=1:1:50000 { set next=[] do tail.%Push(next) set tail=next } set x=$&keep(head)")
        .unwrap();
    drop(m);
    let mut m = engine(ObjectScript);
    m.set("link", kept.lock().unwrap().clone()).unwrap();
    assert_eq!(written(&mut m, "for i=0:1 { quit:'link.%Size()  set link=link.%Get(0) } write i"), "50000");
}
