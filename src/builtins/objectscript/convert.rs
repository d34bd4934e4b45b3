use crate::builtins::Builtin;
pub const ROW: Builtin = Builtin::new("ZCVT", "(a)", |_| Err(super::absent()));
