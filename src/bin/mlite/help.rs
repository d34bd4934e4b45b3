//! The reference, as `:help` and `mlite reference` show it. docs/functions.md is the whole of it.

use std::io::Write;

use mlite::Dialect;
use mlite::tools::system::streams::standard_output;
use mlite::tools::{Topic, reference};

use crate::failure::{Failure, Outcome};

fn dialect_note(topic: &Topic) -> &'static str {
    match topic.only {
        Some(Dialect::Gtm) => " (gtm)",
        Some(_) => " (objectscript)",
        None => "",
    }
}

fn entry(topic: &Topic) -> String {
    let summary = if topic.summary.is_empty() {
        "A command; docs/compatibility.md has any difference from the vendor's manual."
    } else {
        topic.summary
    };
    let mut text = format!("`{}{}`{}\n\n{summary}\n", topic.name, topic.signature, dialect_note(topic));
    if !topic.examples.is_empty() {
        text.push('\n');
    }
    for (commands, output) in topic.examples {
        text += &format!("    > {commands}\n    {output}\n");
    }
    text
}

fn page() -> String {
    let mut page = String::from(
        "# Functions and special variables\n\n`mlite reference` writes this page, and `:help $NAME` in the REPL shows one entry. Each works in both dialects unless it names one.\n",
    );
    for family in reference().chunk_by(|left, right| left.family == right.family) {
        if family[0].family == "Commands" {
            continue;
        }
        page += &format!("\n## {}\n", family[0].family);
        if family[0].signature.is_empty() {
            page.push('\n');
        }
        for topic in family {
            if topic.signature.is_empty() {
                page += &format!("- `{}`{}: {}\n", topic.name, dialect_note(topic), topic.summary);
            } else {
                page += &format!("\n### {}", entry(topic));
            }
        }
    }
    page
}

/// The entries for a word, with or without its dollar: those of `preferred`, or else of the dialect that has any.
fn look_up(word: &str, preferred: Dialect) -> Result<String, Failure> {
    let all = reference();
    let with_dollar = format!("${}", word.trim_start_matches('$'));
    for dialect in [preferred, Dialect::Gtm, Dialect::ObjectScript] {
        let answers = |topic: &&Topic| topic.answers_to(word, dialect) || topic.answers_to(&with_dollar, dialect);
        let found: Vec<String> = all.iter().filter(answers).map(entry).collect();
        if !found.is_empty() {
            return Ok(found.join("\n").replace('`', ""));
        }
    }
    let upper = with_dollar.to_uppercase();
    let nearest = all.iter().min_by_key(|topic| strsim::osa_distance(&topic.name, &upper));
    let nearest = nearest.map_or("", |topic| &topic.name);
    Err(Failure::Other(format!("there is no function or special variable {word}; the nearest is {nearest}")))
}

pub fn print(word: Option<&str>, dialect: Dialect) -> Outcome {
    let text = match word {
        Some(word) => look_up(word.trim_end_matches(['(', ')']), dialect)?,
        None => page(),
    };
    Ok(standard_output().write_all(text.as_bytes())?)
}
