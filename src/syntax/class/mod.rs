//! Class definitions: what a `.cls` file says, and the routine that its code comes to.

mod definition;
mod read;
mod translate;

pub use definition::{Definition, Formal, Keywords, Member, MemberKind, Passing, Problem};
pub use read::{read, read_name};
pub use translate::translate;
