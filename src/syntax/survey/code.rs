//! The labels and the mentions in lines of commands.

use std::ops::Range;

use bstr::ByteSlice;
use foldhash::HashMap;

use super::{Declaration, Owner, Sort, Survey, Target, string};
use crate::mode::Dialect;
use crate::syntax::ast::{
    ArgumentKind, CommandKind, Entry, ExpressionId, ExpressionKind, Goal, Identifier, Label, Line, MemberName,
    Receiver, Root, Span, Tree,
};
use crate::syntax::{highlight, layout, parse, significant};

/// How far a chain of members and assignments is followed.
const LONGEST_CHAIN: usize = 8;
const MOST_COMMENT_LINES: usize = 30;

pub(super) struct Setting {
    pub dialect: Dialect,
    pub goal: Goal,
    /// The method whose body it is.
    pub method: Option<String>,
    /// The classes that formals and `#dim` give to variables.
    pub classes: HashMap<String, String>,
    /// What has been masked, in order.
    pub masked: Vec<Range<usize>>,
}

impl Setting {
    pub fn of(dialect: Dialect) -> Setting {
        Setting { dialect, goal: Goal::Routine, method: None, classes: HashMap::default(), masked: Vec::new() }
    }

    fn has_masked(&self, place: &Range<usize>) -> bool {
        let next = self.masked.partition_point(|masked| masked.end <= place.start);
        self.masked.get(next).is_some_and(|masked| masked.start < place.end)
    }
}

struct Surveyor<'a> {
    survey: &'a mut Survey,
    text: &'a [u8],
    /// The offset of the text in its file.
    base: usize,
    tree: &'a Tree,
    setting: &'a Setting,
    /// For each variable, what has been assigned to it that may be an object, in the order of the text.
    assigned: HashMap<&'a [u8], Vec<ExpressionId>>,
}

impl Survey {
    pub(super) fn add_code(&mut self, text: &[u8], base: usize, setting: Setting) {
        let tree = parse(text, setting.dialect, setting.goal);
        let mut surveyor =
            Surveyor { survey: self, text, base, tree: &tree, setting: &setting, assigned: HashMap::default() };
        surveyor.lines(&tree.lines);
        for index in 0..tree.expressions.len() {
            surveyor.expression(ExpressionId(index as u32));
        }
        if self.roles.is_some() {
            for (place, role) in highlight::highlight(text, setting.dialect, setting.goal) {
                if !setting.has_masked(&place) {
                    self.colour(base + place.start..base + place.end, role);
                }
            }
        }
    }
}

/// What a line says, if it is only a comment.
fn comment_of(line: &[u8]) -> Option<String> {
    let line = line.trim_ascii();
    let is_comment = line.starts_with(b";") || line.starts_with(b"//") || line.starts_with(b"#;");
    is_comment.then(|| string(line.trim_start_with(|mark| matches!(mark, ';' | '/' | '#')).trim_ascii()))
}

/// The lines of comment right above the line that starts at `start`.
pub(super) fn comment_above(text: &[u8], start: usize) -> Vec<String> {
    let above = text[..start].rsplit(|&byte| byte == b'\n').skip(1);
    let mut lines: Vec<String> = above.take(MOST_COMMENT_LINES).map_while(comment_of).collect();
    lines.reverse();
    lines
}

impl<'a> Surveyor<'a> {
    fn place(&self, span: Span) -> Range<usize> {
        self.base + span.start as usize..self.base + span.end as usize
    }

    fn mention(&mut self, span: Span, target: Target) {
        let name = span.of(self.text);
        self.mention_as(string(if let Target::Label(_) = target { significant(name) } else { name }), span, target);
    }

    fn mention_as(&mut self, name: String, span: Span, target: Target) {
        if span.start < span.end && !self.setting.has_masked(&(span.start as usize..span.end as usize)) {
            self.survey.mention(name, self.place(span), target);
        }
    }

    fn lines(&mut self, lines: &[Line]) {
        // A label's code goes on to the next label.
        let mut current = None;
        for line in lines {
            if let Some(label) = line.label.as_deref().filter(|label| label.name.start < label.name.end) {
                current = Some(self.survey.declarations.len());
                self.label(label, line);
            }
            if let Some(index) = current {
                let end = self.place(line.span).end;
                let extent = &mut self.survey.declarations[index].extent;
                extent.end = extent.end.max(end);
            }
            for command in &line.commands {
                self.command(command.span, &command.kind);
            }
            for block in line.blocks() {
                self.lines(block);
            }
        }
    }

    fn label(&mut self, label: &Label, line: &Line) {
        let name = string(significant(label.name.of(self.text)));
        let mut formals = Vec::new();
        for formal in label.formals.iter().flatten() {
            self.mention(formal.name, Target::Local);
            let end = formal.default.map_or(formal.name.end, |default| self.tree[default].span.end);
            formals.push(string(Span { end, ..formal.name }.of(self.text)) + if formal.variadic { "..." } else { "" });
        }
        let list = if label.formals.is_some() { format!("({})", formals.join(",")) } else { String::new() };
        let routine = if self.setting.method.is_some() { String::new() } else { format!("^{}", self.survey.name()) };
        self.survey.declarations.push(Declaration {
            sort: Sort::Label,
            signature: format!("{name}{routine}{list}"),
            name,
            place: self.place(label.name),
            extent: self.place(label.name),
            formals,
            comment: self.comment(line).join("\n").trim().into(),
            class: None,
        });
    }

    /// M describes a label on its line and below it, and ObjectScript above it.
    fn comment(&self, line: &Line) -> Vec<String> {
        let start = line.span.start as usize;
        let above = comment_above(self.text, start);
        if self.setting.dialect == Dialect::ObjectScript && above.iter().any(|line| !line.is_empty()) {
            return above;
        }
        let end = layout::line_end(self.text, start);
        let code_end = line.commands.last().map_or(start, |command| command.span.end as usize).min(end);
        let own = &self.text[code_end..end];
        let mut below = Vec::from_iter(own.find(";").or(own.find("//")).and_then(|mark| comment_of(&own[mark..])));
        below.extend(self.text[end..].lines().skip(1).take(MOST_COMMENT_LINES).map_while(comment_of));
        if below.iter().all(String::is_empty) { above } else { below }
    }

    fn command(&mut self, span: Span, kind: &CommandKind) {
        let end = layout::skip(self.text, span.start as usize, |byte| byte.is_ascii_alphabetic()) as u32;
        if !matches!(kind, CommandKind::Invalid(_)) && self.setting.goal == Goal::Routine {
            self.mention(Span { end, ..span }, Target::Command);
        }
        let CommandKind::Simple { arguments, .. } = kind else { return };
        for argument in arguments {
            match &argument.kind {
                &ArgumentKind::Assign { target, value } => self.assignment(target, value),
                ArgumentKind::Unwind { entry: Some(entry), .. }
                | ArgumentKind::Breakpoint { entry, .. }
                | ArgumentKind::NoBreakpoint(Some(entry))
                | ArgumentKind::Print { from: entry, .. } => self.entry(entry),
                _ => {}
            }
        }
    }

    fn assignment(&mut self, target: ExpressionId, value: ExpressionId) {
        use ExpressionKind::{JsonArray, JsonObject, Member, Variable};
        if let Variable { root: Root::Local(name), subscripts } = &self.tree[target].kind
            && subscripts.is_empty()
            && matches!(self.tree[value].kind, Member { .. } | JsonObject(_) | JsonArray(_))
        {
            self.assigned.entry(name.of(self.text)).or_default().push(value);
        }
    }

    fn entry(&mut self, entry: &Entry) {
        let routine = match entry.routine {
            Some(Identifier::Indirect(_)) => return,
            Some(Identifier::Name(name)) => {
                self.mention(name, Target::Routine);
                Some(string(name.of(self.text)))
            }
            None => None,
        };
        if let Some(Identifier::Name(name)) = entry.label {
            self.mention(name, Target::Label(routine));
        }
    }

    fn expression(&mut self, id: ExpressionId) {
        let span = self.tree[id].span;
        let with_dollar = |name: Span| Span { start: name.start.saturating_sub(1), ..name };
        match &self.tree[id].kind {
            ExpressionKind::Variable { root: Root::Local(name), .. } => self.mention(*name, Target::Local),
            ExpressionKind::Variable { root: Root::Global { name, .. }, .. } => self.mention(*name, Target::Global),
            ExpressionKind::Variable { root: Root::Storage(name), .. } => {
                self.mention(*name, Target::Member(Some(Owner::default())))
            }
            ExpressionKind::Special(name) => self.mention(with_dollar(*name), Target::Special),
            ExpressionKind::Function { name, .. } => self.mention(with_dollar(*name), Target::Function),
            ExpressionKind::Text(entry) => {
                let end = layout::name_end(self.text, span.start as usize + 1, false) as u32;
                self.mention(Span { end, ..span }, Target::Function);
                self.entry(entry);
            }
            ExpressionKind::Call { entry, .. } => self.entry(entry),
            &ExpressionKind::Member { receiver, name, .. } => self.member(receiver, name),
            ExpressionKind::Super(_) => {
                let word = Span { end: span.end.min(span.start + "##super".len() as u32), ..span };
                self.mention_as(self.setting.method.clone().unwrap_or_default(), word, Target::Inherited);
            }
            _ => {}
        }
    }

    fn member(&mut self, receiver: Receiver, name: MemberName) {
        match receiver {
            Receiver::Class(class) | Receiver::Cast { class, .. } => self.mention(class, Target::Class),
            Receiver::System(class) => self.mention_as(self.system_class(class), class, Target::Class),
            Receiver::Object(_) | Receiver::This => {}
        }
        let owner = self.receiver(receiver, LONGEST_CHAIN);
        match name {
            MemberName::Name(span) => self.mention_as(self.member_name(span), span, Target::Member(owner)),
            MemberName::Parameter(span) => self.mention(span, Target::Parameter(owner)),
        }
    }

    fn system_class(&self, name: Span) -> String {
        format!("%SYSTEM.{}", string(name.of(self.text)))
    }

    fn member_name(&self, name: Span) -> String {
        string(name.of(self.text)).trim_matches('"').into()
    }

    fn receiver(&self, receiver: Receiver, steps: usize) -> Option<Owner> {
        let class = match receiver {
            Receiver::Object(object) => return self.owner(object, steps.checked_sub(1)?),
            Receiver::Class(class) | Receiver::Cast { class, .. } => Some(string(class.of(self.text))),
            Receiver::System(class) => Some(self.system_class(class)),
            Receiver::This => None,
        };
        Some(Owner { class, members: Vec::new() })
    }

    fn owner(&self, id: ExpressionId, steps: usize) -> Option<Owner> {
        let of_class = |class: &str| Some(Owner { class: Some(class.into()), members: Vec::new() });
        match &self.tree[id].kind {
            &ExpressionKind::Member { receiver, name: MemberName::Name(name), .. } => {
                let mut owner = self.receiver(receiver, steps)?;
                owner.members.push(self.member_name(name));
                Some(owner)
            }
            ExpressionKind::Variable { root: Root::Local(name), subscripts } if subscripts.is_empty() => {
                if let Some(class) = self.setting.classes.get(&string(name.of(self.text))) {
                    return of_class(class);
                }
                let values = self.assigned.get(name.of(self.text))?;
                let earlier = values.partition_point(|&value| self.tree[value].span.end <= name.start);
                self.owner(*values[..earlier].last()?, steps.checked_sub(1)?)
            }
            ExpressionKind::Special(name) if name.of(self.text).eq_ignore_ascii_case(b"this") => Some(Owner::default()),
            ExpressionKind::Group(inner) => self.owner(*inner, steps.checked_sub(1)?),
            ExpressionKind::JsonObject(_) => of_class("%Library.DynamicObject"),
            ExpressionKind::JsonArray(_) => of_class("%Library.DynamicArray"),
            _ => None,
        }
    }
}
