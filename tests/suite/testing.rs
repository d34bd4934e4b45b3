//! `mlite test`, `%UnitTest` and M-Unit.

use crate::support::{Folder, snapshot};

fn case(name: &str, members: &str) -> String {
    format!("Class {name} Extends %UnitTest.TestCase\n{{\n{members}\n}}\n")
}

/// A line for each test: its name, its result, and any line and message. The status must agree with them.
#[track_caller]
fn results(folder: &Folder, options: &[&str]) -> Vec<String> {
    let run = folder.feed(&[&["test", "--format", "json"], options].concat(), "for nobody\n");
    let mut lines = Vec::new();
    let mut status = 0;
    for line in run.output.lines() {
        let test: serde_json::Value = serde_json::from_str(line).unwrap();
        assert!(test["seconds"].is_number());
        let mut text = format!("{} {}", test["test"].as_str().unwrap(), test["result"].as_str().unwrap());
        if let Some(number) = test["line"].as_u64() {
            text += &format!(" {number}");
            status = 1;
        }
        if let Some(message) = test["message"].as_str() {
            text += &format!(": {message}");
        }
        lines.push(text);
    }
    assert_eq!(run.status, Some(status), "{run:#?}");
    lines
}

#[test]
fn each_assertion_holds_or_says_why_not() {
    let members = r#"Method TestA() { do $$$AssertEquals(1+1,
    3) }
Method TestB() { do $$$AssertNotEquals("a","a","same") }
Method TestC() { do $$$AssertTrue("yes") }
Method TestD() { do $$$AssertNotTrue(2) }
Method TestE() { do $$$AssertStatusOK($$$ERROR(5001,"bad"),"saved") }
Method TestF() { do $$$AssertStatusNotOK(1) }
Method TestG() { do $$$AssertStatusEquals(1,$$$ERROR(5001,"bad"),"same") }
Method TestH() { do $$$AssertFailure("no") }
Method TestI() { do $$$AssertSkipped("later") }
Method TestJ() { set a=$justify("",90) do $$$AssertEquals(a_1,a_2,"long") }
Method TestK() {
 set bad=$$$ERROR(5001,"bad")
 do $$$AssertEquals(2,"2"),$$$AssertNotEquals(2,"02"),$$$AssertTrue(2),$$$AssertNotTrue(""),$$$AssertSuccess("fine")
 do $$$AssertStatusOK(1),$$$AssertStatusNotOK(bad),$$$AssertStatusEquals(bad,$$$ERROR(5001,"bad"))
}"#;
    let blanks = " ".repeat(20);
    assert_eq!(
        results(&Folder::new().with("t.cls", case("T.All", members)), &[]),
        [
            "TestA failed 3: AssertEquals(1+1, 3): expected 3, got 2",
            "TestB failed 5: same: both are \"a\"",
            "TestC failed 6: AssertTrue(\"yes\"): expected a true value, got \"yes\"",
            "TestD failed 7: AssertNotTrue(2): expected a false value, got 2",
            "TestE failed 8: saved: expected OK, got ERROR #5001: bad",
            "TestF failed 9: AssertStatusNotOK(1): expected an error, got OK",
            "TestG failed 10: same: expected ERROR #5001: bad, got OK",
            "TestH failed 11: no",
            "TestI skipped: later",
            &format!(
                "TestJ failed 13: long: expected ...\"{blanks}2\", got ...\"{blanks}1\", which differ at character 91"
            ),
            "TestK passed",
        ]
    );
}

#[test]
fn one_instance_runs_the_callbacks_and_the_tests_in_order() {
    let base = r#"Class T.Base Extends %UnitTest.TestCase [ Abstract ]
{
Property Log;
Method TestB() { set ..Log=..Log_"b" }
Method OnBeforeAllTests() { tstart  set ^fixture="f",..Log="[" quit 1 }
Method OnBeforeOneTest() { set ..Log=..Log_"(" do:testname="TestD" $$$AssertSkipped("not D") quit 1 }
Method OnAfterOneTest(name) { set ..Log=..Log_")" quit 1 }
Method OnAfterAllTests() { trollback  quit $$$ERROR(5001,..Log) }
}"#;
    let child = r#"Class T.Child Extends Base
{
Method TestD() { set ..Log=..Log_"d" }
Method TestC() { set ..Log=..Log_^fixture kill  }
Method TestA() { set ..Log=..Log_"a" write 1/0 }
}"#;
    assert_eq!(
        results(&Folder::new().with("x/base.cls", base).with("y/child.cls", child), &[]),
        [
            "TestA error 5: <DIVIDE>: division by zero",
            "TestB passed",
            "TestC passed",
            "TestD skipped: not D",
            "OnAfterAllTests failed 1: OnAfterAllTests returned ERROR #5001: [(a)(b)(f)()",
        ]
    );
}

#[test]
fn no_test_takes_the_run_with_it() {
    let members = r#"Method TestA() { halt }
Method TestB() { for { } }
Method TestC() { tstart  set ^open=1 }
Method TestD() { read x }
Method TestE() { set name="out.txt" open name:"WN" use name }
Method TestF() { do $$$AssertEquals($tlevel_$data(^open)_($io=$principal),"001") }"#;
    assert_eq!(
        results(&Folder::new().with("t.cls", case("T.Rough", members)), &["--timeout", "2"]),
        [
            "TestA error 3: <HALT>: the test ran HALT",
            "TestB error 4: <TIME LIMIT>: the script ran past its time limit",
            "TestC error 5: <TRANSACTION>: a transaction was left open, and has been rolled back",
            "TestD error 6: <ENDOFFILE>: READ went past the end of the input",
            "TestE passed",
            "TestF passed",
        ]
    );
}

#[test]
fn what_mlite_lacks_is_an_error_even_if_it_is_caught() {
    let lacks = ["do ##class(%No.Such).Go()", "do ##class(Ens.Director).Go()", "do $$$Unknown", "&sql(commit)"];
    let more = ["do ..%Unknown()", "write {}.%Unknown()", "write ..Manager.Unknown", "write 1 2"];
    let own = ["do ##class(No.Such).Go()", "do ..Unknown()", "write 1/0", "xecute \"write 1 2\""];
    for (commands, result) in [(lacks, "error 5"), (more, "error 5"), (own, "passed")] {
        for command in commands {
            let members = format!("Method TestIt() {{\n try {{\n {command}\n }} catch {{ }}\n}}");
            let found = results(&Folder::new().with("t.cls", case("T.Lack", &members)), &[]);
            assert!(found.len() == 1 && found[0].starts_with(&format!("TestIt {result}")), "{command}: {found:?}");
        }
    }
    let folder = Folder::new().with("T.m", "T ; @TEST\n set $etrap=\"set $ecode=\"\"\"\"\" view \"UNHEARD\" quit\n");
    assert_eq!(results(&folder, &[]), ["T error 2: VIEWNOTFOUND: the VIEW keyword UNHEARD is not supported"]);
}

#[test]
fn a_class_that_cannot_run_is_reported() {
    let folder = Folder::new()
        .with("a.cls", "Class T.A Extends (%UnitTest.TestCase {\n}\n")
        .with("b.cls", "Class T.B Extends T.Gone {\nMethod TestB() { }\n}\n")
        .with("c.cls", case("T.C", "Method OnBeforeAllTests() { quit 1/0 }\nMethod TestC() { }\nMethod TestD() { }"))
        .with("d.cls", "Class T.Service Extends %CSP.REST {\nClassMethod TestConnection() { }\n}\n")
        .with("e.xml", "<Export>\n<Class name=\"T.E\">\n");
    assert_eq!(
        results(&folder, &[]),
        [
            "(load) error 1: <SYNTAX>: expected a closing bracket in the class definition",
            "TestB error 1: <CLASS DOES NOT EXIST>: T.B descends from T.Gone, which is in none of the folders",
            "TestC error 3: <DIVIDE>: division by zero",
            "TestD error 3: <DIVIDE>: division by zero",
            "(load) error 1: ZLINKFILE: the XML is malformed: <Class> is not closed",
        ]
    );
}

#[test]
fn each_suite_has_globals_of_its_own_unless_there_is_a_database() {
    let members = "Method TestFirst() { do $$$AssertEquals($increment(^count),1,\"count\") }";
    let folder = Folder::new().with("a.cls", case("T.A", members)).with("b.cls", case("T.B", members));
    assert_eq!(results(&folder, &[]), ["TestFirst passed", "TestFirst passed"]);
    assert_eq!(results(&folder, &["--db", "db"]), ["TestFirst passed", "TestFirst failed 3: count: expected 1, got 2"]);
    assert_eq!(folder.nodes(), "^count=\"2\"\n");
}

#[test]
fn paths_and_a_filter_choose_the_tests() {
    let members = r#"Method TestFolder() { do $$$AssertEquals(..Manager.CurrentDir,^UnitTestRoot),$$$AssertEquals($piece($translate(^UnitTestRoot,"\","/"),"/",*-1),"deep") }
Method TestOther() { do $$$AssertEquals($$one^CODE(),1) }"#;
    let folder = Folder::new()
        .with("tests/deep/a.cls", case("T.A", members))
        .with("src/CODE.m", "one() quit 1\n")
        .with("more/B.m", "b ; @TEST\n do eq^%ut(1,$$one^CODE()) quit\n");
    assert_eq!(results(&folder, &["tests"]), ["TestFolder passed", "TestOther passed"]);
    assert_eq!(results(&folder, &["more/B.m"]), ["b passed"]);
    assert_eq!(results(&folder, &["tests/deep/a.cls", "--filter", "t.a.testo"]), ["TestOther passed"]);
    assert_eq!(results(&folder, &["--filter", "b^B"]), ["b passed"]);
    folder.run(&["test", "--filter", "nothing"]).failed(1, "no test has \"nothing\" in its name");
    folder.run(&["test", "src"]).failed(1, "there are no tests");
    folder.run(&["test", "gone"]).failed(1, "there is no file or folder gone");
    folder.write("tests/old.cls", case("T.A", members));
    folder.run(&["test", "tests"]).failed(0, "T.A is in more than one file");
}

const ROUTINE: &str = r#"MT ;
STARTUP set log="[" quit
SETUP set log=log_"(" quit
TEARDOWN set log=log_")" quit
SHUTDOWN do FAIL^%ut(log) quit
one ; @TEST adds
 set log=log_1 do CHKEQ^%ut(3,1+1,"sum") quit
two	;@test
 set log=log_2 write 1/0 quit
three set log=log_3 do tf^%ut($$ISUTEST^%ut()),SUCCEED^%ut quit
four do CHKLEAKS^%ut("set kept=2,leak=1","four") quit
XTENT ;
 ;;three;a table's
 ;;four
 ;
 ;;five
XTROU ;
 ;;MORE
 ;;GONE
"#;

fn with_routines() -> Folder {
    Folder::new()
        .with("t/MT.m", ROUTINE)
        .with("lib/MORE.m", "a ;\u{a0}@TEST\n quit\nb ; !TEST\n do CHKTF^%ut(0) quit\n")
}

#[test]
fn m_unit_routines_give_a_result_for_each_test() {
    assert_eq!(
        results(&with_routines(), &["t"]),
        [
            "one failed 7: sum: expected 3, got 2",
            "two error 9: DIVZERO: division by zero",
            "three passed",
            "four failed 11: four leaves the variable kept",
            "SHUTDOWN failed 5: [(1)(2)(3)()",
            "a skipped: b is marked !TEST",
            "b failed 4: the value is false: expected a true value, got 0",
            "(load) error 19: ZLINKFILE: XTROU names the routine GONE, which is not there",
        ]
    );
}

#[test]
fn the_built_in_ut_runs_the_same_tests() {
    let output = with_routines().run(&["-I", "t", "-I", "lib", "exec", r#"do en^%ut("MT")"#]).ok();
    snapshot("m_unit", &output);
}

#[test]
fn a_projects_own_ut_is_used() {
    let own =
        r#"CHKTF(value,text) quit:value  set %ut("FAIL")=%ut("FAIL")+1 write !,%ut("ENT")," - ours: ",text,! quit"#;
    let tests = "a ; @TEST\n do CHKTF^%ut(0,\"wrong\") quit\nb ; @TEST\n do CHKTF^%ut(1) quit\n";
    let folder = Folder::new().with("vendor/_ut.m", own).with("T.m", tests);
    assert_eq!(results(&folder, &[]), ["a failed 1: ours: wrong", "b passed"]);
}

#[test]
fn output_is_shown_only_for_a_failure_and_is_escaped() {
    let tests = r#"quiet ; @TEST
 write "unseen" zsystem "echo unseen; cat" quit
loud ; @TEST
 write "<&]]>",$char(0,27),"[2J",! zsystem "echo child"
 do CHKEQ^%ut("a","""b""","one"_$char(27)_"two") quit
"#;
    let folder = Folder::new().with("T.m", tests);
    let human = folder.feed(&["test"], "typed\n").failed(1, "");
    let junit = folder.run(&["test", "--format", "junit"]).failed(1, "");
    let timeless = regex::Regex::new(r#" time="[0-9.]+""#).unwrap().replace_all(&junit, "");
    snapshot("test_reports", &format!("{human}\n{timeless}"));
}

#[test]
fn the_manager_runs_what_a_specification_names() {
    let members = "Method TestA() { do $$$AssertEquals(..Manager.UserParam,\"given\") }
Method TestB() { do $$$AssertTrue(0) }";
    let folder = Folder::new()
        .with("root/one/a.cls", case("P.A", members))
        .with("root/one/two/b.cls", case("Q.B", members))
        .with("root/one/_hidden/c.cls", case("Q.C", members));
    let run = |call: &str| {
        let walk = r#"set at="^UnitTest.Result" for { set at=$query(@at) quit:at=""  write:$qlength(at)=4 "=",$qsubscript(at,2)," ",$qsubscript(at,3)," ",$qsubscript(at,4)," ",$list(@at),! }"#;
        let commands = format!(r#"set ^UnitTestRoot="root" do ##class(%UnitTest.Manager).{call} {walk}"#);
        let output = folder.run(&["--dialect", "objectscript", "exec", &commands]).ok();
        let results: Vec<&str> = output.lines().filter_map(|line| line.strip_prefix('=')).collect();
        (results.join(","), output.contains("All PASSED"))
    };
    let all = "one P.A TestA 1,one P.A TestB 0,one/two Q.B TestA 1,one/two Q.B TestB 0";
    assert_eq!(run(r#"RunTest(,,"given")"#), (all.into(), false));
    assert_eq!(run(r#"RunTest("one::TestA,-one/two",,"given")"#), ("one P.A TestA 1".into(), true));
    assert_eq!(run(r#"RunTest("one::TestB","/norecursive")"#), ("one P.A TestB 0".into(), false));
    assert_eq!(run(r#"DebugRunTestCase("","Q.B",,"TestA","given")"#), ("(root) Q.B TestA 1".into(), true));
    assert_eq!(run(r#"RunTest("gone")"#), (String::new(), false));
}
