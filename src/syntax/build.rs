//! What the grammar's actions do, so that the grammar shows shapes alone.

use bstr::BStr;

use super::ast::*;
use crate::fault::{Code, code};

pub static MACRO: Code = Code::own("MACROUNKNOWN", "SYNTAX");

pub enum Parsed {
    Expression(ExpressionId),
    Arguments(Vec<Argument>),
    For(ExpressionId, Vec<Range>),
    Formals(Vec<Formal>),
}

pub struct Builder<'text> {
    pub text: &'text [u8],
    pub expressions: Vec<Expression>,
}

pub fn span(start: u32, end: u32) -> Span {
    Span { start, end }
}

/// `()` has no argument, where `(,)` has two.
pub fn actuals(mut actuals: Vec<Actual>) -> Vec<Actual> {
    if let [Actual::Omitted] = *actuals {
        actuals.clear();
    }
    actuals
}

/// An empty selector takes any subscript, but a last one counts for nothing.
pub fn selectors(mut selectors: Vec<Option<Selector>>) -> Vec<Selector> {
    selectors.pop_if(|last| last.is_none());
    selectors.into_iter().map(|selector| selector.unwrap_or(Selector::Range(None, None))).collect()
}

impl Builder<'_> {
    #[inline]
    pub fn add(&mut self, start: u32, end: u32, kind: ExpressionKind) -> ExpressionId {
        self.expressions.push(Expression { span: span(start, end), kind });
        ExpressionId(self.expressions.len() as u32 - 1)
    }

    fn kind(&self, id: ExpressionId) -> &ExpressionKind {
        &self.expressions[id.0 as usize].kind
    }

    /// The atom of an expression that is `@atom` and no more.
    fn atom(&self, id: ExpressionId) -> Option<ExpressionId> {
        match self.kind(id) {
            ExpressionKind::Variable { root: Root::Indirect(atom), subscripts } if subscripts.is_empty() => Some(*atom),
            ExpressionKind::Call { entry, arguments: None }
                if self.text[self.expressions[id.0 as usize].span.start as usize] == b'@' =>
            {
                entry.whole_indirection()
            }
            _ => None,
        }
    }

    /// Argument indirection, if that is what the lone expression is.
    pub fn indirect_or(&self, id: ExpressionId, otherwise: ArgumentKind) -> ArgumentKind {
        self.atom(id).map_or(otherwise, |atom| ArgumentKind::Indirect { atom, condition: None })
    }

    pub fn read(&self, target: ExpressionId) -> ArgumentKind {
        match self.kind(target) {
            ExpressionKind::String => ArgumentKind::Value(target),
            _ => self.indirect_or(target, ArgumentKind::Read { target, star: false, length: None, timeout: None }),
        }
    }

    pub fn transfer(&self, target: ExpressionId, condition: Option<ExpressionId>) -> ArgumentKind {
        match self.atom(target) {
            Some(atom) => ArgumentKind::Indirect { atom, condition },
            None => ArgumentKind::Transfer { target, condition },
        }
    }

    pub fn job(&self, target: ExpressionId) -> ArgumentKind {
        self.indirect_or(target, ArgumentKind::Job { target, parameters: Vec::new(), timeout: None })
    }

    pub fn colons(&self, first: ExpressionId, mut rest: Vec<Option<ExpressionId>>) -> ArgumentKind {
        rest.insert(0, Some(first));
        if rest.len() == 1 { self.indirect_or(first, ArgumentKind::Colons(rest)) } else { ArgumentKind::Colons(rest) }
    }

    pub fn device(
        &self,
        name: ExpressionId,
        parameters: Vec<Parameter>,
        timeout: Option<ExpressionId>,
        space: Option<ExpressionId>,
    ) -> ArgumentKind {
        ArgumentKind::Device(Box::new(Device { name, parameters, timeout, space }))
    }

    pub fn parameters(&self, mut parameters: Vec<Parameter>) -> Vec<Parameter> {
        while parameters.pop_if(|last| last.keyword.is_none() && last.value.is_none()).is_some() {}
        parameters
    }

    pub fn lock(
        &self,
        sign: Option<Span>,
        names: Vec<ExpressionId>,
        kind: Option<ExpressionId>,
        timeout: Option<ExpressionId>,
    ) -> ArgumentKind {
        let (first, is_bare) = (names[0], sign.is_none() && names.len() == 1 && kind.is_none() && timeout.is_none());
        let lock = ArgumentKind::Lock { sign: sign.map(|sign| sign.of(self.text)[0]), names, kind, timeout };
        if is_bare { self.indirect_or(first, lock) } else { lock }
    }

    pub fn print(&self, from: Box<Entry>, to: Option<Box<Entry>>) -> ArgumentKind {
        match from.whole_indirection().filter(|_| to.is_none()) {
            Some(atom) => ArgumentKind::Indirect { atom, condition: None },
            None => ArgumentKind::Print { from, to },
        }
    }

    pub fn breakpoint(&self, entry: Box<Entry>) -> ArgumentKind {
        match entry.whole_indirection() {
            Some(atom) => ArgumentKind::Indirect { atom, condition: None },
            None => ArgumentKind::Breakpoint { entry, action: None, count: None },
        }
    }

    pub fn selection(&self, name: NameSelector, subscripts: Vec<Selector>) -> ArgumentKind {
        ArgumentKind::Selection(Box::new(Selection { name, subscripts }))
    }

    pub fn call(&self, whole: Span, arguments: Option<Vec<Actual>>) -> ExpressionKind {
        let caret = whole.of(self.text).iter().position(|&byte| byte == b'^').map(|offset| whole.start + offset as u32);
        let label = Some(span(whole.start, caret.unwrap_or(whole.end))).filter(|label| label.start < label.end);
        let routine = caret.map(|caret| Identifier::Name(span(caret + 1, whole.end)));
        ExpressionKind::Call {
            entry: Box::new(Entry { label: label.map(Identifier::Name), offset: None, routine }),
            arguments,
        }
    }

    pub fn global(&self, name: Span) -> Root {
        match name.of(self.text)[0] {
            b'|' => Root::Private(span(name.start + 2, name.end)),
            b'$' => Root::Structured,
            _ => Root::Global { name, environment: Box::default() },
        }
    }

    pub fn extended(&self, environment: Vec<ExpressionId>, name: Span) -> Root {
        match environment.first().map(|first| self.expressions[first.0 as usize].span.of(self.text)) {
            Some(b"\"^\"") => Root::Private(name),
            _ => Root::Global { name, environment: environment.into() },
        }
    }

    /// A name that starts with `i%` or `r%` is a property's storage. No other has `%` after its first character.
    pub fn local(&self, name: Span) -> Root {
        match name.of(self.text) {
            [_, b'%', ..] => Root::Storage(Span { start: name.start + 2, ..name }),
            _ => Root::Local(name),
        }
    }

    pub fn unavailable(&self, span: Span) -> ExpressionKind {
        let text = span.of(self.text);
        let word = BStr::new(text.split(|byte| matches!(byte, b'(' | b'<' | b' ')).next().unwrap_or_default());
        ExpressionKind::Unavailable(match text[0] {
            b'$' if word == super::preprocess::FAILURE => super::preprocess::PREPROCESSOR
                .because(String::from_utf8_lossy(&text[word.len()..]).trim_matches(['(', ')']).to_owned()),
            b'$' => MACRO.because(format!("the macro {word} is not defined")),
            b'&' => code::UNIMPLOP.because(format!("{word} embeds another language, which is not supported")),
            _ => code::UNIMPLOP.because(format!("{word} is not supported")),
        })
    }
}
