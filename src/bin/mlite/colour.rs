//! Whether to write in colour.

use mlite::tools::system::{environment, terminal};

fn is_wanted() -> bool {
    let is_refused = environment::variable("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = environment::variable("TERM").is_some_and(|kind| kind == "dumb");
    !is_refused && !is_dumb
}

pub fn suits_output() -> bool {
    terminal::is_on_output() && is_wanted()
}

pub fn suits_errors() -> bool {
    terminal::is_on_errors() && is_wanted()
}
