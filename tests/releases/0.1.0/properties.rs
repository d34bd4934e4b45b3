//! Laws that hold for seeded random values.

use fastrand::Rng;
use mlite::{Dialect, Value};

use crate::support::{DIALECTS, engine};

fn text(random: &mut Rng) -> String {
    (0..random.usize(..6))
        .map(|_| random.choice(["a", "\"", "\\", "\0", "\n", "é", "漢", "1", "0", ".", "-", "^", " "]).unwrap())
        .collect()
}

fn number(random: &mut Rng) -> String {
    let digits: String = (0..*random.choice(&[1, 1, 2, 9, 10, 18]).unwrap()).map(|_| random.digit(10)).collect();
    format!("{}{digits}E{}", random.choice(["", "", "-"]).unwrap(), random.choice([0, 0, 0, 0, -1, -3, 2]).unwrap())
}

fn literal(random: &mut Rng) -> String {
    if random.usize(..4) == 0 { Value::from(text(random)).literal() } else { number(random) }
}

#[test]
fn zwrite_lists_and_json_give_back_what_they_were_given() {
    let (mut random, mut m) = (Rng::with_seed(5), engine(Dialect::ObjectScript));
    for _ in 0..1000 {
        let (first, second) = (text(&mut random).repeat(random.choice([1, 1, 200]).unwrap()), number(&mut random));
        m.set("a", &first)
            .and_then(|()| m.exec(format!("set b={second},list=$listbuild(a,,b,$listbuild(a))")))
            .unwrap();
        for (same, original) in [
            ("$list(list,1)", "a"),
            ("$list(list,3)", "b"),
            ("$list($list(list,*))", "a"),
            ("@$zwrite(a)", "a"),
            ("[].%FromJSON([(a),(b)].%ToJSON()).%Get(0)", "a"),
            ("[].%FromJSON([(a),(b)].%ToJSON()).%Get(1)", "b"),
        ] {
            assert_eq!(m.eval(same).unwrap(), m.eval(original).unwrap(), "{same}");
        }
        let json = m.eval("[(a)].%ToJSON()").unwrap();
        assert_eq!(serde_json::from_slice::<[String; 1]>(&json.bytes()).unwrap(), [first]);
    }
}

/// Constants are folded, variables take the specialised instructions, and indirection hides both from the compiler.
#[test]
fn folded_and_specialised_code_equals_the_general_path() {
    let operators = ["+", "-", "*", "/", "\\", "#", "_", "=", "<", ">", "'<", ">=", "&", "!", "[", "]", "]]"];
    let calls = [
        "$e(A,B)",
        "$p(A,\"1\",B)",
        "$p(A,B,2)",
        "$l(A,B)",
        "$a(A,B)",
        "$tr(A,B,0)",
        "$tr(A_\"a1^\",\"a\"_B,B_\"\")",
        "$f(A,B)",
        "A#2+B",
        "A\\4=B",
        "-A_'B",
    ];
    let forms: Vec<String> =
        operators.map(|operator| format!("A{operator}B")).into_iter().chain(calls.map(Into::into)).collect();
    let mut random = Rng::with_seed(6);
    for dialect in DIALECTS {
        let mut m = engine(dialect);
        for _ in 0..2000 {
            let (form, [a, b]) =
                (random.choice(&forms).unwrap(), [(); 2].map(|()| format!("({})", literal(&mut random))));
            m.exec(format!("set a={a},b={b},left=\"a\",right=\"b\"")).unwrap();
            let answers = [(&*a, &*b), ("a", &b), (&a, "b"), ("a", "b"), ("(@left)", "(@right)")].map(|(a, b)| {
                let expression = form.replace('A', "\u{1}").replace('B', b).replace('\u{1}', a);
                let branch = m.eval(format!("$select({expression}:1,1:0)=''({expression})"));
                assert!(branch.is_err() || branch.unwrap() == "1", "{expression}");
                m.eval(expression).map_err(|error| error.code().to_owned())
            });
            assert!(answers.iter().all(|answer| *answer == answers[4]), "{form} of {a} and {b}: {answers:?}");
        }
    }
}

#[test]
fn locals_and_globals_walk_in_the_order_of_sorts_after() {
    let (mut random, mut m) = (Rng::with_seed(7), engine(Dialect::Gtm));
    for _ in 0..1000 {
        m.exec(format!("set key={} set:key'=\"\" (a(key),^a(key))=1", literal(&mut random))).unwrap();
    }
    let keys = m.variable("a").children().unwrap();
    assert_eq!(keys, m.variable("^a").children().unwrap());
    assert!(
        keys.windows(2).all(|pair| m.eval(format!("{}]]({})", pair[1].literal(), pair[0].literal())).unwrap() == "1")
    );
}

/// A long string remembers where it was last read, and is changed in place; a new copy has no such past.
#[test]
fn a_strings_past_changes_no_answer() {
    let steps = [
        "r=$p(s,d,i)",
        "r=$p(s,d,i,j)",
        "r=$zpiece(s,d,i)",
        "r=$l(s,d)",
        "r=$e(s,i)",
        "r=$e(s,i,j)",
        "r=$a(s,i)",
        "r=$l(s)",
        "r=$f(s,d,i)",
        "s=s_t",
        "s=s_d",
        "$p(s,d,i)=t",
        "$p(s,d,i,j)=t",
        "$zpiece(s,d,i)=t",
        "$e(s,i)=d",
        "$e(s,i,j)=t",
        "$p(s,d,$l(s,d)+1)=t",
        "s=s_$zchar(195)",
        "s=s_$zchar(169)",
    ];
    let mut random = Rng::with_seed(8);
    for dialect in DIALECTS.into_iter().cycle().take(40) {
        let [mut old, mut new] = [dialect; 2].map(engine);
        let is_ascii = random.bool();
        let part = |random: &mut Rng| {
            ["^", "^", "a", "^^", "a^", "1", "", "é", "😀"][random.usize(..if is_ascii { 7 } else { 9 })]
        };
        old.set("s", (0..random.usize(..80)).map(|_| part(&mut random)).collect::<String>()).unwrap();
        for _ in 0..100 {
            new.set("s", &*old.get("s").unwrap().unwrap().bytes()).unwrap();
            let (d, t, i, j) = (part(&mut random), part(&mut random), random.i32(-1..50), random.i32(-1..60));
            let step = steps[random.usize(..steps.len() - 2 * usize::from(is_ascii))];
            let commands = format!("set r=0,d=\"{d}\",t=\"{t}\",i={i},j={j},{step}");
            let [old, new] = [&mut old, &mut new].map(|m| m.exec(&commands).and_then(|()| m.eval("r_0_s")).unwrap());
            assert_eq!(old, new, "{commands}");
        }
    }
}
