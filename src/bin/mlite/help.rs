//! The reference, as `:help` and `mlite reference` show it. docs/functions.md is the whole of it.

use std::io::Write;

use mlite::Dialect;
use mlite::tools::{Topic, reference};

use crate::{Failure, Outcome};

fn dialect_note(topic: &Topic) -> &'static str {
    match topic.only {
        Some(Dialect::Gtm) => " (gtm)",
        Some(_) => " (objectscript)",
        None => "",
    }
}

fn entry(topic: &Topic) -> String {
    let examples: String =
        topic.examples.iter().map(|(commands, output)| format!("    > {commands}\n    {output}\n")).collect();
    let summary = if topic.summary.is_empty() {
        "A command; docs/compatibility.md has any difference from the vendor's manual."
    } else {
        topic.summary
    };
    format!(
        "`{}{}`{}\n\n{summary}\n{}{examples}",
        topic.name,
        topic.signature,
        dialect_note(topic),
        if examples.is_empty() { "" } else { "\n" }
    )
}

fn page() -> String {
    let mut page = String::from(
        "# Functions and special variables\n\n`mlite reference` writes this page, and `:help $NAME` in the REPL shows one entry. Each works in both dialects unless it names one.\n",
    );
    for family in
        reference().chunk_by(|left, right| left.family == right.family).filter(|family| family[0].family != "Commands")
    {
        page += &format!("\n## {}\n", family[0].family);
        page += if family[0].signature.is_empty() { "\n" } else { "" };
        for topic in family {
            page += &if topic.signature.is_empty() {
                format!("- `{}`{}: {}\n", topic.name, dialect_note(topic), topic.summary)
            } else {
                format!("\n### {}", entry(topic))
            };
        }
    }
    page
}

pub fn print(word: Option<&str>, dialect: Dialect) -> Outcome {
    let Some(word) = word.map(|word| word.trim_end_matches(['(', ')'])) else {
        return Ok(std::io::stdout().write_all(page().as_bytes())?);
    };
    let (all, with_dollar) = (reference(), format!("${}", word.trim_start_matches('$')));
    let entries = |dialect| {
        all.iter()
            .filter(|topic| topic.answers_to(word, dialect) || topic.answers_to(&with_dollar, dialect))
            .map(entry)
            .collect::<Vec<_>>()
    };
    let Some(found) =
        [dialect, Dialect::Gtm, Dialect::ObjectScript].map(entries).into_iter().find(|found| !found.is_empty())
    else {
        let nearest = all
            .iter()
            .min_by_key(|topic| strsim::osa_distance(&topic.name, &with_dollar.to_uppercase()))
            .map_or("", |topic| &topic.name);
        return Err(Failure::Other(format!(
            "there is no function or special variable {word}; the nearest is {nearest}"
        )));
    };
    Ok(std::io::stdout().write_all(found.join("\n").replace('`', "").as_bytes())?)
}
