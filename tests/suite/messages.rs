//! Each kind of message, as a user sees it below the source that causes it.

use crate::support::{Folder, snapshot};

/// The name of the snapshot, of the file, and the source.
const FAULTY: [(&str, &str, &str); 21] = [
    ("misspelt_variable", "demo.m", "demo set weight=70\n write wieght*2"),
    ("misspelt_label", "demo.m", "demo do reprot quit\nreport quit"),
    ("misspelt_routine", "demo.m", "demo do ^deom"),
    ("misspelt_function", "demo.m", "demo write $peice(\"a^b\",\"^\")"),
    ("misspelt_command", "demo.m", "demo wirte 1"),
    ("undefined_node", "demo.m", "demo set id=7 write ^patient(id,\"name\")"),
    ("argument_count", "demo.m", "demo write $length(1,2,3)"),
    ("open_parenthesis", "demo.m", "demo write (1+2"),
    ("command_in_column_one", "demo.m", "write \"hello\""),
    ("blanks_around_operator", "demo.m", "demo set x = 1"),
    ("one_blank_after_command", "demo.m", "demo if 0 write 1\n else write 2"),
    ("typographic_quotes", "demo.m", "demo write “hello”"),
    ("objectscript_in_m", "demo.m", "demo if 1 { write 1 }"),
    ("call_stack", "demo.m", "demo do report(0) quit\nreport(n) write $$mean(9,n) quit\nmean(sum,n) quit sum/n"),
    ("deep_stack", "demo.m", "demo do demo"),
    ("xecute_and_indirection", "demo.m", "demo set name=\"list(i)\" xecute \"write @name\""),
    ("error_in_trap", "demo.m", "demo set $etrap=\"write oops\" write 1/x"),
    ("unsupported", "demo.m", "demo open \"log\":follow"),
    ("string_limit", "demo.m", "demo write $justify(\"\",1E7)"),
    ("inside_macro", "demo.mac", "#define Ratio(%a,%b) (%a / %b)\ndemo\n set n = 0\n write $$$Ratio(1, n)"),
    ("unknown_macro", "demo.mac", "demo\n write $$$Missing"),
];

#[test]
fn each_kind_of_message() {
    for (name, file, source) in FAULTY {
        let run = Folder::new().with(file, source).run(&[file]);
        assert_eq!(run.status, Some(1), "{name}");
        snapshot(&format!("message_{name}"), &format!("{source}\n\n{}", run.errors));
    }
}
