//! Class definitions: what a `.cls` file says, and the routine that its code comes to.

mod definition;
mod read;
mod translate;

<<<<<<< HEAD
pub use definition::{Definition, Keywords, Member, MemberKind, Problem};
pub use read::{read, read_name};
=======
pub use definition::{Definition, Formal, Keywords, Member, MemberKind, Passing, Problem};
pub use read::read;
>>>>>>> e498336 (Show the library what a class has and inherits)
pub use translate::translate;
