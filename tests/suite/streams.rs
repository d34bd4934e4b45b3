//! File streams beside the rest of the system: other programs, pipes, links, and the end of a run.

use crate::support::Folder;

const LINKED: &str = " set s=##class(%Stream.FileCharacter).%New(),s.Filename=";

#[test]
fn a_run_that_ends_without_a_save_leaves_the_file_as_it_was() {
    for ending in ["quit", "halt", "write 1/0", "for { }"] {
        let routine = format!("{LINKED}\"data\" do s.Write(\"new\"),s.Flush() write s.Size,! {ending}");
        let folder = Folder::new().with("data", "old").with("r.mac", routine);
        let output = folder.run(&["--timeout", if ending == "for { }" { "5" } else { "60" }, "r.mac"]).output;
        assert_eq!(output + &folder.names() + &folder.read("data"), "3\ndata\nr.mac\nold", "{ending}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "it needs the shell and tools of Unix")]
fn a_save_goes_through_a_link_and_into_a_pipe() {
    let routine = format!(" for name=\"link\",\"/dev/stdout\" {{{LINKED}name do s.WriteLine(name),s.%Save() }}");
    let folder = Folder::new().with("data", "old").with("r.mac", routine);
    let run = folder.shell("ln -s data link; mlite r.mac | cat; readlink link; cat data");
    assert_eq!(run.ok(), "/dev/stdout\ndata\nlink\n");
}

#[test]
#[cfg_attr(windows, ignore = "it needs the shell and tools of Unix")]
fn gzip_and_a_stream_read_what_the_other_has_written() {
    let routine = " set s=##class(%Stream.FileCharacterGzip).%New(),s.Filename=\"data.gz\"
 write s.ReadLine(),s.ReadLine(),! do s.MoveToEnd(),s.WriteLine(\"three\"),s.%Save()";
    let folder = Folder::new().with("r.mac", routine);
    let run = folder.shell("for word in one two; do echo $word | gzip; done >data.gz; mlite r.mac; gzip -dc data.gz");
    assert_eq!(run.ok(), "onetwo\none\ntwo\nthree\n");
}

#[test]
#[cfg_attr(windows, ignore = "it needs the shell and tools of Unix")]
fn a_file_that_never_ends_is_held_to_the_limits() {
    let folder = Folder::new()
        .with("zero.mac", format!("{LINKED}\"/dev/zero\" do s.MoveTo(1E18)"))
        .with("pipe.mac", format!("{LINKED}\"pipe\" do s.Read()"));
    folder.run(&["--timeout", "0.5", "zero.mac"]).failed(1, "time limit");
    folder.shell("mkfifo pipe; mlite --timeout 0.5 pipe.mac 3<>pipe").failed(1, "time limit");
}
