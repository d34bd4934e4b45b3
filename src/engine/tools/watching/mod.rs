//! Watching a program by the lines of its files: coverage, and the debugger.

mod coverage;
mod debugger;
mod lines;
mod stop;

pub use coverage::Coverage;
pub use debugger::{Breakpoint, Debugger, ErrorStops, Reason, Resume};
pub use lines::executable_lines;
pub use stop::{Frame, Page, Stop, Variable};
