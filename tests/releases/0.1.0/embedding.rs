//! The Rust API.

use std::collections::BTreeMap;

use mlite::{Dialect, Engine, ErrorKind, Value};

use crate::support::{engine, written};

#[test]
fn a_program_is_shared_between_threads_and_engines() {
    let rule = Engine::new().compile("set total=$get(total)+n quit total").unwrap();
    let totals = [1, 2].map(|n| {
        let (mut m, rule) = (Engine::new(), rule.clone());
        m.set("n", n).unwrap();
        std::thread::spawn(move || m.run(&rule).and_then(|_| m.run(&rule)).unwrap())
    });
    assert_eq!(totals.map(|total| total.join().unwrap()), ["2", "4"]);
    assert_eq!(Engine::new().compile("1+").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_hosts_data_is_never_code() {
    let (mut m, hostile) = (Engine::new(), "\")=1 set ran=1,x(\"");
    m.variable("x").at(hostile).set(hostile).unwrap();
    m.load("echo", "echo(text) quit text").unwrap();
    assert_eq!(m.call("^echo", &[hostile.into()]).unwrap(), hostile);
    assert_eq!(m.variable("x").children().unwrap(), [hostile]);
    assert!(m.set("y=1,ran", 1).is_err() && m.get("@x").is_err() && m.call("^echo($increment(ran))", &[]).is_err());
    assert_eq!(m.get("ran").unwrap(), None);
}

#[test]
fn a_host_functions_error_or_panic_is_an_m_error() {
    let mut m = engine(Dialect::Gtm);
    m.register("boom", || -> i64 { panic!("on purpose") });
    m.register("pad", |text: String, width: Option<usize>| format!("{text:>0$}", width.unwrap_or(3)));
    m.register("count", |all: &[Value]| all.len());
    let error = m.eval("$&boom").unwrap_err();
    assert!(error.kind() == ErrorKind::Host && error.message().contains("on purpose"));
    assert_eq!(m.eval("$&pad(1)_$&pad(2,2)_$&count(1,2,3)").unwrap(), "  1 23");
    assert_eq!(m.eval("$&pad(1,1.5)").unwrap_err().kind(), ErrorKind::Conversion);
    assert!(m.eval("$&pad()").is_err() && m.eval("$&pad(1,2,3)").is_err() && m.eval("$&none").is_err());
    m.load("guard", " new $etrap set $etrap=\"write 7 set $ecode=\"\"\"\"\" write $&boom").unwrap();
    assert_eq!(written(&mut m, "do ^guard"), "7");
}

#[test]
fn conversions_lose_nothing() {
    let mut m = Engine::new();
    assert!(m.eval("1/3").unwrap().to::<f64>().is_err() && m.eval("256").unwrap().to::<u8>().is_err());
    assert!(m.eval("$zchar(255)").unwrap().to::<String>().is_err() && Value::from("12abc").to::<i64>().is_err());
    assert!(m.set("x", f64::NAN).is_err() && m.set("x", 1e60).is_err());
    m.set("x", u64::MAX).unwrap();
    assert_eq!(m.get("x").unwrap().unwrap().to::<u64>().unwrap(), u64::MAX);
}

#[test]
fn structs_are_trees() {
    #[derive(Debug, PartialEq, serde::Deserialize, serde::Serialize)]
    enum Route {
        Oral,
        Drip { rate: f64 },
    }
    #[derive(Debug, PartialEq, serde::Deserialize, serde::Serialize)]
    struct Order {
        code: String,
        routes: Vec<Route>,
        note: Option<String>,
        stock: BTreeMap<u32, bool>,
    }
    let routes = vec![Route::Oral, Route::Drip { rate: 2.5 }];
    let order = Order { code: "007".into(), routes, note: None, stock: [(10, true), (9, false)].into() };
    for name in ["order", "^order"] {
        let mut m = Engine::new();
        m.variable(name).at(1).write(&order).unwrap();
        assert_eq!(m.eval(format!("{name}(1,\"routes\",2,\"Drip\",\"rate\")*2")).unwrap(), "5");
        assert_eq!(m.variable(name).at(1).read::<Order>().unwrap(), order);
        assert_eq!(m.variable(name).read::<Order>().unwrap_err().kind(), ErrorKind::Conversion);
    }
}

#[test]
fn input_and_routines_come_from_the_host() {
    let resolver = |name: &str| (name == "ask.m").then(|| "ask() read name quit $$^Shout(name)".into());
    let mut m = Engine::builder().input(&b"jane\n"[..]).resolver(resolver).build().unwrap();
    m.load("Shout.mac", "Shout(text) public { return $zconvert(text, \"U\") }").unwrap();
    assert_eq!(m.call("^ask", &[]).unwrap(), "JANE");
}

#[test]
fn an_error_has_its_place_and_the_stack() {
    let mut m = Engine::new();
    m.load("demo", "top do inner\ninner ;\n write 1+nothing").unwrap();
    let error = m.call("top^demo", &[]).unwrap_err();
    let place = error.place().unwrap();
    assert_eq!((error.kind(), error.code(), place.line(), place.column()), (ErrorKind::Runtime, "UNDEF", 3, 10));
    assert_eq!(
        error.stack().iter().filter_map(|place| place.entry()).collect::<Vec<_>>(),
        ["inner+1^demo", "top^demo"]
    );
}

#[test]
fn halt_ends_the_script_and_not_the_engine() {
    let mut m = Engine::new();
    m.exec("set x=1 tstart  set ^a=1 zhalt 3").unwrap();
    assert_eq!(m.exit_status(), Some(3));
    assert_eq!(m.eval("x_$tlevel_$data(^a)").unwrap(), "100");
}
