//! `mlite test --coverage` and `--watch`.

use std::process::Stdio;

use crate::support::{Folder, Running};

const TEST: &str = "DOSET ;\nsmall ; @TEST\n do CHKEQ^%ut(2,$$dose^DOSE(1))\n quit\n";
const DOSE: &str =
    "DOSE ; doses\ndose(n) ;\n new i,sum for i=1:1:2 do\n . set sum=$get(sum)+n\n if n>9 do\n . set sum=9\n quit sum\n";

/// A line for each file: its name, and each line's count.
fn counts(folder: &Folder) -> String {
    let mut text = String::new();
    for line in folder.read("lcov.info").lines() {
        match line.split_once(':') {
            Some(("SF", path)) => text += &format!("\n{}", path.rsplit(['/', '\\']).next().unwrap()),
            Some(("DA", count)) => text += &format!(" {count}"),
            _ => {}
        }
    }
    text
}

#[test]
fn routines_are_counted_whether_they_ran_or_not() {
    let folder = Folder::new().with("DOSET.m", TEST).with("src/DOSE.m", DOSE).with("src/IDLE.m", "IDLE ;\n quit\n");
    let run = folder.run(&["test", "--coverage", "lcov.info"]);
    assert_eq!(counts(&folder), "\nDOSET.m 3,1 4,1\nDOSE.m 3,1 4,2 5,1 6,0 7,1\nIDLE.m 2,0");
    assert!(run.status == Some(0) && run.errors.contains("75.0%           6/8  in 3 files"), "{run:#?}");
    folder.run(&["test", "--coverage", "absent/lcov.info"]).failed(1, "cannot write absent/lcov.info");
}

#[test]
fn a_class_is_counted_by_the_lines_of_its_file() {
    let class = "Include Two\r\nClass A.Test Extends %UnitTest.TestCase\r\n{\r\n\r\n/// One\r\nMethod TestOne()\r\n{\r\n\r\n \
        #; nothing\r\n $$$Two\r\n if x = 1 {\r\n  set x = 3\r\n } else {\r\n  set x = 4\r\n }\r\n do $$$AssertTrue(x)\r\n}\r\n}\r\n";
    let folder =
        Folder::new().with("Test.cls", class).with("Two.inc", "#define Two set x = 1 ##continue\n set x = 2\n");
    folder.run(&["test", "--coverage", "lcov.info"]);
    assert_eq!(counts(&folder), "\nTest.cls 10,1 11,1 12,0 14,1 16,1");
}

#[test]
fn watching_runs_the_tests_again_after_a_change() {
    let folder = Folder::new().with("DOSET.m", TEST).with("src/DOSE.m", DOSE);
    let mut running = Running::of(folder.mlite(&["test", "--watch", "--format", "json"]).stderr(Stdio::null()));
    assert!(running.line().contains("\"passed\""));
    folder.write("src/DOSE.m", "dose(n) quit 3\n");
    assert!(running.line().contains("\"failed\""));
}
