//! What a file declares and what it mentions, by their places in the text as it is written.
//!
//! Nothing is preprocessed and no name is looked up, so a survey needs no other file and runs no code.

mod classes;
mod code;
mod directives;

use std::ops::Range;

use super::file::{self, Kind};
use super::highlight::Role;
use crate::mode::Dialect;

#[derive(Default)]
pub struct Survey {
    /// The routine, include file or class itself comes first, and the rest in the order of the text.
    pub declarations: Vec<Declaration>,
    /// In the order of the text.
    pub mentions: Vec<Mention>,
    pub extends: Vec<String>,
    pub imports: Vec<String>,
    pub includes: Vec<String>,
    /// In order, if they were asked for.
    pub roles: Option<Vec<(Range<usize>, Role)>>,
}

#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub enum Sort {
    #[default]
    Routine,
    Class,
    Label,
    Macro,
    Method,
    Property,
    Parameter,
    /// An index, a query, an XData block and their like.
    Other,
}

#[derive(Default)]
pub struct Declaration {
    pub sort: Sort,
    pub name: String,
    /// Of the name.
    pub place: Range<usize>,
    pub extent: Range<usize>,
    pub signature: String,
    /// As each stands in the signature.
    pub formals: Vec<String>,
    pub comment: String,
    /// The class of a property, or of a method's result.
    pub class: Option<String>,
}

pub struct Mention {
    pub name: String,
    pub place: Range<usize>,
    pub target: Target,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Routine,
    Include,
    Class,
    /// With its routine, if that is named.
    Label(Option<String>),
    /// A method or a property; the owner is absent if the text does not tell.
    Member(Option<Owner>),
    Parameter(Option<Owner>),
    /// `##super`, named as the method that it stands in.
    Inherited,
    Macro,
    /// With its `$`, as a special variable is.
    Function,
    Special,
    Command,
    Global,
    Local,
}

/// The class of what a chain of members gives.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Owner {
    /// Absent for the class that the text is in.
    pub class: Option<String>,
    pub members: Vec<String>,
}

fn string(text: &[u8]) -> String {
    String::from_utf8_lossy(text).into_owned()
}

impl Survey {
    /// `name` is the one that the file's name gives. Lines end in LF.
    pub fn of(name: &str, kind: Kind, text: &[u8], wants_roles: bool) -> Survey {
        let mut survey = Survey { roles: wants_roles.then(Vec::new), ..Survey::default() };
        let declared = file::declared_name(kind, text, true);
        let name = declared.clone().unwrap_or_else(|| name.into());
        let signature = format!("^{name}");
        survey.declarations.push(Declaration { name, signature, extent: 0..text.len(), ..Declaration::default() });
        match kind {
            Kind::Archive => {}
            Kind::Class => survey.add_class(text),
            Kind::M => survey.add_code(text, 0, code::Setting::of(Dialect::Gtm)),
            Kind::Routine | Kind::Include => {
                let start = if declared.is_some() { super::layout::line_end(text, 0) } else { 0 };
                survey.add_objectscript(&text[start..], start, code::Setting::of(Dialect::ObjectScript));
            }
        }
        survey.declarations[1..].sort_by_key(|declaration| declaration.place.start);
        survey.mentions.sort_by_key(|mention| mention.place.start);
        survey.mentions.dedup_by_key(|mention| mention.place.start);
        if let Some(roles) = &mut survey.roles {
            roles.sort_by_key(|(place, _)| place.start);
            roles.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
        }
        // A routine is described by its first lines.
        if let [routine, first, ..] = &mut survey.declarations[..]
            && routine.sort == Sort::Routine
        {
            routine.comment = first.comment.clone();
        }
        survey
    }

    pub fn name(&self) -> &str {
        &self.declarations[0].name
    }

    /// The one that holds an offset, or else ends there.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let after = self.mentions.partition_point(|mention| mention.place.start <= offset);
        self.mentions[..after].last().filter(|mention| offset <= mention.place.end)
    }

    fn mention(&mut self, name: String, place: Range<usize>, target: Target) {
        self.mentions.push(Mention { name, place, target });
    }

    fn colour(&mut self, place: Range<usize>, role: Role) {
        if let Some(roles) = &mut self.roles
            && !place.is_empty()
        {
            roles.push((place, role));
        }
    }
}
