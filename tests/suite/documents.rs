//! The manual and the examples say what the product does.

use mlite::Permission::{Environment, Files, Processes};
use mlite::tools::reference;
use mlite::{Builder, Engine};

use crate::support::{DIALECTS, Folder, copy_contents, in_project, written};

/// The fenced blocks of one language in the README and the pages, by page.
fn blocks(language: &str) -> Vec<Vec<String>> {
    let pages =
        in_project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()).chain([in_project("README.md")]);
    let in_page = |text: String| {
        text.split("```").filter_map(|part| Some(part.strip_prefix(language)?.strip_prefix('\n')?.into())).collect()
    };
    pages.map(|page| in_page(std::fs::read_to_string(page).unwrap())).collect()
}

/// The entries after `prompt`, with their further lines after `more`, and the output that follows each.
fn steps(block: &str, prompt: &str, more: &str) -> Vec<(String, String)> {
    let mut steps: Vec<(String, String)> = Vec::new();
    for line in block.split_inclusive('\n') {
        match (line.strip_prefix(prompt), line.strip_prefix(more)) {
            (Some(entry), _) => steps.push((entry.into(), String::new())),
            (_, Some(rest)) => steps.last_mut().unwrap().0 += rest,
            _ => steps.last_mut().unwrap().1 += line,
        }
    }
    steps
}

fn with_examples() -> Folder {
    let folder = Folder::new();
    copy_contents(&in_project("examples"), &folder.path("examples"));
    folder
}

fn trimmed(text: &str) -> Vec<&str> {
    text.lines().map(str::trim_end).collect()
}

#[test]
#[cfg_attr(windows, ignore = "the transcripts are for sh")]
fn each_shell_transcript_is_real_and_each_script_is_in_one() {
    let mut commands = String::new();
    for page in blocks("console") {
        let folder = with_examples();
        for (command, output) in page.iter().flat_map(|block| steps(block, "$ ", "> ")) {
            assert_eq!(trimmed(&folder.shell(&format!("exec 2>&1\n{command}")).output), trimmed(&output), "{command}");
            commands += &command;
        }
    }
    for entry in in_project("examples").read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(!(name.ends_with(".m") || name.ends_with(".mac")) || commands.contains(&name), "{name}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "the transcripts are for sh")]
fn each_repl_transcript_is_real() {
    let all: Vec<String> = blocks("repl").concat();
    assert!(!all.is_empty());
    for block in all {
        let (entries, output): (String, String) =
            steps(&block.replace("mlite:os> ", "mlite> "), "mlite> ", "       ").into_iter().unzip();
        assert_eq!(
            trimmed(&with_examples().with("entries", entries).shell("mlite <entries 2>&1").output),
            trimmed(&output)
        );
    }
}

#[test]
fn the_reference_page_is_the_builtin_table() {
    let page = std::fs::read_to_string(in_project("docs/functions.md")).unwrap();
    assert!(Folder::new().run(&["reference"]).ok() == page, "run: mlite reference > docs/functions.md");
}

#[test]
fn each_example_in_the_reference_writes_what_it_says() {
    for topic in reference() {
        for (commands, output) in topic.examples {
            if cfg!(windows) && commands.contains(r#""sh""#) {
                continue;
            }
            let dialect = topic.only.unwrap_or(DIALECTS[0]);
            let builder = Engine::builder().dialect(dialect).capture_output();
            let mut m = [Files, Processes, Environment].into_iter().fold(builder, Builder::grant).build().unwrap();
            assert_eq!(written(&mut m, commands).trim_end_matches('\n'), *output, "{commands}");
        }
    }
}
