//! The verbs, the options and the exit statuses.

use crate::support::{Folder, Run};

#[test]
fn a_routine_runs_by_file_or_entry_with_its_arguments() {
    let folder = Folder::new().with("show.m", "show write \"top \"\nnext write $zcmdline\n");
    assert_eq!(folder.run(&["show.m", "a", "--db"]).ok(), "top a --db\n");
    for start in [&["run", "next^show"][..], &["-run", "show+1^show"], &["next^show"]] {
        assert_eq!(folder.run(&[start, &["x"]].concat()).ok(), "x\n");
    }
    assert_eq!(folder.run(&["-run", "%XCMD", "write 1+1"]).ok(), "2\n");
}

#[test]
fn all_that_follows_a_scripts_name_is_its_own() {
    let folder = Folder::new().with("show.m", " write $zcmdline\n");
    let starts = [&["show.m"][..], &["--timeout", "9", "run", "--charset", "bytes", "^show"], &["run", "--", "show.m"]];
    for start in starts {
        for words in [&["--help"][..], &["--db", "x"], &["-I", "none"], &["--", "-V"], &["run", "-direct"]] {
            assert_eq!(folder.run(&[start, words].concat()).ok(), words.join(" ") + "\n");
        }
    }
    assert!(!folder.path("x").exists());
    assert!(folder.run(&["run", "--help", "show.m"]).ok().contains("Usage"));
}

#[test]
fn routines_are_sought_beside_the_script_then_in_each_folder_then_here() {
    let folder = Folder::new().with("app/main.m", " do ^a,^b,^c,^d,^%e");
    for (place, names) in [("app", "a"), ("one", "ab"), ("two", "abc"), (".", "abcd")] {
        names.chars().for_each(|name| folder.write(&format!("{place}/{name}.m"), format!(" write \"{place};\"")));
    }
    folder.write("two/_e.m", " write $text(+0)");
    assert_eq!(folder.run(&["-I", "one", "run", "-I", "two", "app/main.m"]).ok(), "app;one;two;.;%e\n");
}

#[test]
fn gtms_variables_give_folders_and_the_character_set() {
    let folder = Folder::new().with("source/size.m", " write $length(\"é\")");
    for prefix in [["gtmroutines", "gtm_chset"], ["ydb_routines", "ydb_chset"]] {
        let mut command = folder.mlite(&["-direct"]);
        assert_eq!(Run::of(command.env(prefix[0], "objects*(source)").env(prefix[1], "M"), b"do ^size\n").ok(), "2\n");
    }
}

#[test]
fn the_exit_status_tells_how_the_run_ended() {
    let folder = Folder::new();
    assert_eq!(folder.run(&["exec", "write 1 write x"]).failed(1, "UNDEF"), "1\n");
    folder.run(&["exec", "zhalt 7"]).failed(7, "");
    folder.run(&["missing.m"]).failed(1, "missing.m");
    for wrong in [&["--nonsense"][..], &["eval"], &["--timeout", "0"], &["-I", "none", "eval", "1"], &["export"]] {
        folder.run(wrong).failed(2, "error");
    }
}

#[test]
fn options_stand_before_or_after_the_verb() {
    let folder = Folder::new().with("bump.m", "bump() set x=1 quit 1");
    assert_eq!(folder.run(&["eval", "--dialect", "objectscript", "2 / 3"]).ok(), ".6666666666666666667\n");
    assert_eq!(folder.run(&["exec", "write 0&$$^bump,$data(x)"]).ok(), "01\n");
    assert_eq!(folder.run(&["--short-circuit", "exec", "write 0&$$^bump,$data(x)"]).ok(), "00\n");
    assert_eq!(folder.run(&["--max-string", "2", "eval", "$length($justify(1,2E6))"]).ok(), "2000000\n");
    folder.run(&["--timeout", ".05", "exec", "for  "]).failed(1, "TIMELIMIT");
    folder.run(&["--max-memory", "1", "exec", "for i=1:1 set ^a(i)=i"]).failed(1, "MEMORYLIMIT");
}

#[test]
fn piped_lines_run_without_a_prompt_and_go_on_after_an_error() {
    let lines = "set x=2\nx*3\nwrite y\nfor i=1:1:2 do\n. write i\n\nread name\nJane\nname_$char(9)\n:vars\n";
    let output = Folder::new().feed(&[], lines).failed(1, "UNDEF");
    assert_eq!(output, "6\n12\n\"Jane\"_$C(9)\ni=2\nname=\"Jane\"\nx=2\n");
}

#[test]
fn directives_do_what_they_say() {
    let folder = Folder::new().with("tax.m", "rate() quit .2");
    let output = |lines: &str| folder.feed(&[], lines).ok();
    assert_eq!(
        output(":load tax.m\n$$rate\n:dialect objectscript\n1 + 1\n:dialect\n:quit\n3"),
        ".2\n2\nobjectscript\n"
    );
    assert!(output(":help $zstrip").starts_with("$ZSTRIP(") && output(":help").contains(":bytecode"));
    assert!(output(":time 6*7").strip_prefix("42\n").unwrap().ends_with(" s\n"));
    assert!(output(":ast 1+x").contains("Add  1+x"));
    assert!(output(":bytecode x+1").contains("Add"));
    folder.feed(&[], ":help $zstirp").failed(1, "$ZSTRIP");
}

#[test]
fn map_keeps_its_variables_and_names_the_line_of_an_error() {
    let folder = Folder::new().with("a.txt", "4\n2").with("b.txt", "1\n0\n5\n");
    assert_eq!(folder.feed(&["map", "$increment(sum,line)"], "1\n2\n").ok(), "1\n3\n");
    assert_eq!(folder.run(&["map", "4/line", "a.txt", "b.txt"]).failed(1, "line 2 of b.txt"), "1\n2\n4\n");
}

#[test]
#[cfg_attr(windows, ignore = "it needs the shell and tools of Unix")]
fn map_writes_in_order_and_ends_at_a_halt_or_a_limit() {
    let folder = Folder::new().with("a.txt", "1\n2\n3\n").with("f.m", "f(n) zhalt:n=3 0 write \"<\" quit n*2");
    assert_eq!(folder.run(&["map", "$$^f(line)", "a.txt", "a.txt"]).ok(), "<2\n<4\n");
    folder.shell("yes | mlite --timeout .05 map line >/dev/null").failed(1, "TIMELIMIT");
    assert_eq!(folder.shell("mlite --db db map '$i(^n,line)' a.txt; mlite --db db eval ^n").ok(), "1\n3\n6\n6\n");
}

#[test]
#[cfg_attr(windows, ignore = "it needs the shell and tools of Unix")]
fn a_closed_pipe_ends_a_run_quietly() {
    assert_eq!(Folder::new().shell("yes | mlite map line_1 | head -1").ok(), "y1\n");
    assert_eq!(Folder::new().shell("mlite exec 'for  write 1,!' | head -1").ok(), "1\n");
}

#[test]
fn check_reports_errors_and_warnings_in_each_format() {
    let folder =
        Folder::new().with("code/bad.m", "bad set x=\n write (1\n").with("code/odd.m", " do nowhere\n . quit\n");
    let short = folder.run(&["check", "--format", "short", "code"]).failed(1, "").replace('\\', "/");
    let starts = ["code/bad.m:1:11: error:", "code/bad.m:2:10: error:", "code/odd.m:1:5: warning:", "code/odd.m:2:"];
    assert!(
        short.lines().count() == 4 && short.lines().zip(starts).all(|(line, start)| line.starts_with(start)),
        "{short}"
    );
    let json = folder.run(&["check", "--format", "json", "code/odd.m"]).ok();
    let first: serde_json::Value = serde_json::from_str(json.lines().next().unwrap()).unwrap();
    assert_eq!((&first["code"], &first["line"]), (&"LABELUNKNOWN".into(), &1.into()));
    assert!(folder.run(&["check", "code"]).failed(1, "2 errors and 2 warnings in 2 files").contains("write (1"));
}

#[test]
fn help_completions_and_the_manual_page_name_every_verb() {
    let folder = Folder::new();
    assert_eq!(folder.run(&["--version"]).ok(), concat!("mlite ", env!("CARGO_PKG_VERSION"), "\n"));
    for arguments in [&["--help"][..], &["completions", "bash"], &["completions", "zsh"], &["man"]] {
        let text = folder.run(arguments).ok();
        assert!(["eval", "exec", "map", "check", "import", "export", "sandbox"].iter().all(|word| text.contains(word)));
    }
}

#[test]
fn the_repl_shows_the_tree_of_an_array() {
    let entries = "set a(1)=2,a(1,\"x\")=3,a(2)=4,^g(1)=5,i=1\na\na(i)\na(2)\n^g\na($increment(i))\na(1)+a(1)\n";
    let expected = "a(1)=2\na(1,\"x\")=3\na(2)=4\na(1)=2\na(1,\"x\")=3\n4\n^g(1)=5\n4\n4\n";
    for dialect in ["gtm", "objectscript"] {
        assert_eq!(Folder::new().feed(&["--dialect", dialect], entries).ok(), expected);
    }
}

#[test]
fn the_repl_takes_a_newcomers_words_unless_they_are_variables() {
    let folder = Folder::new();
    assert_eq!(folder.feed(&[], "help\nhelp $zstrip\n").ok(), folder.feed(&[], ":help\n:help $zstrip\n").ok());
    for word in ["exit", "quit", "exit()", "EXIT"] {
        assert_eq!(folder.feed(&[], format!("1\n{word}\n2\n")).ok(), "1\n");
    }
    assert_eq!(folder.feed(&[], " quit\nset help=1,exit(1)=2,quit=3\nhelp\nexit\nquit\n").ok(), "1\nexit(1)=2\n3\n");
}
