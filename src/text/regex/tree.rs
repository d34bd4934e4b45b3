//! A parsed regex.

use regex_syntax::hir::{self, ClassUnicode, Hir, Look};

pub enum Tree {
    Class(ClassUnicode),
    Look(Look),
    /// The end of the text, or before a line end that is its last.
    Dollar,
    Sequence(Vec<Tree>),
    Alternatives(Vec<Tree>),
    Group(usize, Box<Tree>),
    Repeat {
        least: u32,
        most: Option<u32>,
        greedy: bool,
        body: Box<Tree>,
    },
    Reference {
        group: usize,
        ignore_case: bool,
    },
    Aside(Aside, Box<Tree>),
}

/// A part that is matched on its own, and is never tried in a second way.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Aside {
    Ahead { negated: bool },
    Behind { negated: bool },
    Atomic,
}

impl Tree {
    /// The same for the `regex` crate, if it has all that this needs.
    pub fn to_plain(&self) -> Option<Hir> {
        let all = |trees: &[Tree]| trees.iter().map(Tree::to_plain).collect::<Option<Vec<_>>>();
        crate::stack::deeper(|| {
            Some(match self {
                Tree::Class(class) => Hir::class(hir::Class::Unicode(class.clone())),
                Tree::Look(look) => Hir::look(*look),
                Tree::Dollar => Hir::look(Look::End),
                Tree::Sequence(trees) => Hir::concat(all(trees)?),
                Tree::Alternatives(trees) => Hir::alternation(all(trees)?),
                Tree::Group(index, body) => {
                    Hir::capture(hir::Capture { index: *index as u32, name: None, sub: Box::new(body.to_plain()?) })
                }
                // The crate drops a group that is repeated no times, and would number the others anew.
                Tree::Repeat { most: Some(0), .. } | Tree::Reference { .. } | Tree::Aside(..) => return None,
                &Tree::Repeat { least: min, most: max, greedy, ref body } => {
                    let body = body.to_plain()?;
                    // It also prints a repeat of a repeat as a lazy one, even where it has itself taken away what stood between.
                    if matches!(body.kind(), hir::HirKind::Repetition(_)) {
                        return None;
                    }
                    Hir::repetition(hir::Repetition { min, max, greedy, sub: Box::new(body) })
                }
            })
        })
    }

    /// The most characters that a match can take, if there is a bound.
    pub fn longest(&self) -> Option<usize> {
        match self {
            Tree::Class(_) => Some(1),
            Tree::Look(_) | Tree::Dollar | Tree::Aside(Aside::Ahead { .. } | Aside::Behind { .. }, _) => Some(0),
            Tree::Sequence(trees) => trees.iter().try_fold(0usize, |sum, tree| sum.checked_add(tree.longest()?)),
            Tree::Alternatives(trees) => trees.iter().try_fold(0, |most, tree| Some(tree.longest()?.max(most))),
            Tree::Group(_, body) | Tree::Aside(_, body) => body.longest(),
            Tree::Repeat { most, body, .. } => body.longest()?.checked_mul((*most)? as usize),
            Tree::Reference { .. } => None,
        }
    }
}
