//! From the text of a `.cls` file to its [`Definition`].

use bstr::ByteSlice;

use super::definition::{Definition, Formal, Keywords, Member, MemberKind, Passing};
use crate::fault::code;
use crate::syntax::layout::split_commas;
use crate::syntax::{layout, significant, string_value};

/// The words that start a member, and any keyword that each stands for.
const MEMBERS: [(&str, MemberKind, Option<&str>); 14] = [
    ("Method", MemberKind::Method, None),
    ("ClassMethod", MemberKind::Method, Some("ClassMethod")),
    ("ClientMethod", MemberKind::Method, Some("ClientMethod")),
    ("ClientClassMethod", MemberKind::Method, Some("ClientMethod")),
    ("Property", MemberKind::Property, None),
    ("Relationship", MemberKind::Property, Some("Relationship")),
    ("Parameter", MemberKind::Parameter, None),
    ("Index", MemberKind::Index, None),
    ("ForeignKey", MemberKind::ForeignKey, None),
    ("Projection", MemberKind::Projection, None),
    ("Query", MemberKind::Query, None),
    ("Trigger", MemberKind::Trigger, None),
    ("XData", MemberKind::XData, None),
    ("Storage", MemberKind::Storage, None),
];

struct Reader<'a> {
    text: &'a [u8],
    offset: usize,
    /// An offset whose line is known, and that line.
    counted: (usize, u32),
    /// The `///` lines that have been passed since the last member.
    description: Vec<&'a [u8]>,
}

/// The error is what was expected.
type Read<T = ()> = Result<T, &'static str>;

/// What cannot be read ends the definition, and is its `problem`.
pub fn read(text: &[u8]) -> Definition {
    let (mut reader, mut definition) = (Reader::new(text), Definition::default());
    if let Err(what) = reader.definition(&mut definition) {
        let line = reader.line_at(reader.offset.min(text.len().saturating_sub(1)));
        let fault = code::SPOREOL.because(format!("expected {what} in the class definition"));
        definition.problem = Some((line, fault, false));
    }
    definition
}

/// The name alone, for which the start of the text is enough.
pub fn read_name(text: &[u8]) -> Option<String> {
    let mut definition = Definition::default();
    Reader::new(text).opening(&mut definition).ok()?;
    Some(definition.name).filter(|name| !name.is_empty())
}

fn string(text: &[u8]) -> String {
    text.trim_ascii().to_str_lossy().into_owned()
}

fn names(list: &[u8]) -> impl Iterator<Item = String> {
    list.split_str(",").map(string).filter(|name| !name.is_empty())
}

fn member_row(word: &[u8]) -> Option<(MemberKind, Option<&'static str>)> {
    let (_, kind, keyword) = MEMBERS.iter().find(|(known, ..)| word.eq_ignore_ascii_case(known.as_bytes()))?;
    Some((*kind, *keyword))
}

/// The label for a member's code, if it has any that can run. `index` makes it unlike every other.
fn label_for(member: &Member, index: usize, class: &Keywords) -> Option<String> {
    let is_braced = |name| member.keywords.raw(name).is_some_and(|value| value.starts_with(b"{"));
    let has_code = match member.kind {
        MemberKind::Method => is_objectscript(&member.keywords, class) && !member.keywords.is("CodeMode", "native"),
        MemberKind::Parameter => is_braced("Default") || member.is_live_expression(),
        MemberKind::Property => is_braced("InitialExpression"),
        _ => false,
    };
    if !has_code {
        return None;
    }
    let name = member.name.as_bytes();
    let plain = &member.name[..layout::name_end(name, 0, false)];
    Some(match member.kind {
        MemberKind::Method if plain == member.name && significant(name) == name => member.name.clone(),
        MemberKind::Method if !plain.is_empty() => format!("{}0{index}", &plain[..plain.len().min(24)]),
        _ => index.to_string(),
    })
}

fn is_objectscript(method: &Keywords, class: &Keywords) -> bool {
    let keywords = if method.raw("Language").is_some() { method } else { class };
    let is_default = keywords.raw("Language").is_none();
    !method.has("ClientMethod")
        && (is_default || keywords.is("Language", "objectscript") || keywords.is("Language", "cache"))
}

impl<'a> Reader<'a> {
    fn new(text: &'a [u8]) -> Reader<'a> {
        Reader { text, offset: 0, counted: (0, 0), description: Vec::new() }
    }

    fn line_at(&mut self, offset: usize) -> u32 {
        let (known, line) = if offset < self.counted.0 { (0, 0) } else { self.counted };
        self.counted = (offset, line + memchr::memchr_iter(b'\n', &self.text[known..offset]).count() as u32);
        self.counted.1
    }

    /// The next byte after any blanks and comments. A semicolon ends a member here, and starts no comment.
    fn peek(&mut self) -> Option<u8> {
        loop {
            self.offset = layout::skip(self.text, self.offset, |byte| byte.is_ascii_whitespace());
            let next = *self.text.get(self.offset)?;
            let Some(end) = layout::comment_end(self.text, self.offset).filter(|_| next == b'/') else {
                return Some(next);
            };
            if let Some(line) = self.text[self.offset..end].strip_prefix(b"///") {
                self.description.push(line.strip_prefix(b" ").unwrap_or(line));
            }
            self.offset = end;
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.offset += usize::from(is_next);
        is_next
    }

    fn take_description(&mut self) -> String {
        std::mem::take(&mut self.description).join(&b"\r\n"[..]).to_str_lossy().into_owned()
    }

    fn word(&mut self) -> &'a [u8] {
        let first = self.peek();
        let start = self.offset;
        if first == Some(b'"') {
            while self.text.get(self.offset) == Some(&b'"') {
                self.offset = layout::string_end(self.text, self.offset);
            }
        } else {
            let belongs = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'%' | b'.' | b'_' | 128..);
            self.offset = layout::skip(self.text, start, belongs);
        }
        &self.text[start..self.offset]
    }

    fn eat_word(&mut self, wanted: &str) -> bool {
        self.peek();
        let start = self.offset;
        let is_next = self.word().eq_ignore_ascii_case(wanted.as_bytes());
        if !is_next {
            self.offset = start;
        }
        is_next
    }

    /// What stands in the brackets that come next, if they do.
    fn bracketed(&mut self, opening: u8) -> Read<Option<&'a [u8]>> {
        if self.peek() != Some(opening) {
            return Ok(None);
        }
        let start = self.offset;
        self.offset = layout::bracket_end(self.text, start).ok_or("a closing bracket")?;
        Ok(Some(&self.text[start + 1..self.offset - 1]))
    }

    fn keywords(&mut self, opening: u8) -> Read<Keywords> {
        Ok(Keywords::read(self.bracketed(opening)?.unwrap_or_default()))
    }

    fn list(&mut self) -> Read<&'a [u8]> {
        Ok(self.bracketed(b'(')?.unwrap_or_else(|| self.word()))
    }

    /// As far as the class's name.
    fn opening(&mut self, definition: &mut Definition) -> Read {
        loop {
            match &*self.word().to_ascii_lowercase() {
                b"include" => definition.includes.extend(names(self.list()?)),
                b"includegenerator" => definition.generator_includes.extend(names(self.list()?)),
                b"import" => definition.imports.extend(names(self.list()?)),
                b"class" => break,
                _ => return Err("the word Class"),
            }
        }
        definition.description = self.take_description();
        definition.line = self.line_at(self.offset);
        let name = self.word();
        definition.name = string(name);
        definition.name_place = self.offset - name.len()..self.offset;
        Ok(())
    }

    fn definition(&mut self, definition: &mut Definition) -> Read {
        self.opening(definition)?;
        if self.eat_word("extends") {
            definition.extends.extend(names(self.list()?));
        }
        definition.keywords = self.keywords(b'[')?;
        if !self.eat(b'{') {
            return Err("`{`");
        }
        while self.peek().ok_or("`}`")? != b'}' {
            let mut member = self.member(&definition.keywords)?;
            member.label = label_for(&member, definition.members.len(), &definition.keywords);
            definition.members.push(member);
        }
        Ok(())
    }

    fn member(&mut self, class: &Keywords) -> Read<Member> {
        let start = self.offset;
        let (kind, implied) = member_row(self.word()).ok_or("a member, such as Method")?;
        let mut member = Member { kind, description: self.take_description(), ..Member::default() };
        let name = self.word();
        member.name_place = self.offset - name.len()..self.offset;
        member.name = match name {
            [] => return Err("the member's name"),
            quoted @ [b'"', ..] => string_value(quoted).to_str_lossy().into_owned(),
            name => string(name),
        };
        member.line = self.line_at(self.offset);
        if let Some(keyword) = implied {
            member.keywords.add(keyword.as_bytes(), b"1");
        }
        self.heading(&mut member)?;
        member.keywords.0.append(&mut self.keywords(b'[')?.0);
        match kind {
            MemberKind::Method => self.body(&mut member, |method| is_objectscript(method, class))?,
            MemberKind::Query | MemberKind::Trigger | MemberKind::XData | MemberKind::Storage => {
                self.body(&mut member, |_| false)?
            }
            _ => {
                if let Some(value) = self.skip_to(b';')?.trim_ascii().strip_prefix(b"=") {
                    member.keywords.add(b"Default", value.trim_ascii());
                }
                self.offset += 1;
            }
        }
        self.description.clear();
        member.extent = start..self.offset;
        Ok(member)
    }

    /// What stands between a member's name and its keywords.
    fn heading(&mut self, member: &mut Member) -> Read {
        match member.kind {
            MemberKind::Method | MemberKind::Query => {
                let list = self.bracketed(b'(')?.ok_or("a formal list")?;
                for part in split_commas(list).into_iter().filter(|part| !part.trim_ascii().is_empty()) {
                    member.formals.push(Reader::new(part).formal()?);
                }
            }
            MemberKind::Index if self.eat_word("on") => {
                let properties = match self.bracketed(b'(')? {
                    Some(list) => list,
                    None => self.skip_until(|byte| matches!(byte, b'[' | b';'))?,
                };
                member.keywords.add(b"Properties", properties.trim_ascii());
            }
            MemberKind::ForeignKey => {
                member.keywords.add(b"Properties", self.list()?);
                self.eat_word("references");
                member.keywords.add(b"ReferencedClass", self.word());
                member.keywords.add(b"ReferencedKey", self.bracketed(b'(')?.unwrap_or_default());
            }
            _ => {}
        }
        if self.eat_word("as") {
            let mut name = self.word();
            if self.eat_word("of") {
                member.keywords.add(b"Collection", &name.to_ascii_lowercase());
                name = self.word();
            }
            member.type_name = string(name);
        }
        member.type_parameters = self.keywords(b'(')?;
        Ok(())
    }

    /// `ByRef name As Type(…) = default`, which is all the text.
    fn formal(&mut self) -> Read<Formal> {
        let mut formal = Formal::default();
        if self.eat(b'&') {
            formal.passing = Passing::Reference;
        } else if self.eat(b'*') {
            formal.passing = Passing::Output;
        }
        let mut name = self.word();
        let mut has_type = self.eat_word("as");
        // A formal may itself be called Output.
        if !has_type && self.peek().is_some_and(|next| next != b'=') {
            formal.passing = match &*name.to_ascii_lowercase() {
                b"byref" => Passing::Reference,
                b"output" => Passing::Output,
                b"byval" => Passing::Value,
                _ => return Err("a formal, such as `name As %String`"),
            };
            name = self.word();
            has_type = self.eat_word("as");
        }
        if has_type {
            formal.type_name = string(self.word());
            if self.eat_word("of") {
                formal.type_name = string(self.word());
            }
            formal.type_parameters = self.keywords(b'(')?;
        }
        if name.ends_with(b"...") {
            formal.passing = Passing::Rest;
        }
        formal.name = string(name.trim_end_with(|mark| mark == '.'));
        if self.eat(b'=') {
            formal.default = Some(self.text[self.offset..].trim_ascii().to_vec());
        }
        Ok(formal)
    }

    fn skip_to(&mut self, mark: u8) -> Read<&'a [u8]> {
        self.skip_until(|byte| byte == mark)
    }

    /// Goes to a mark outside quotes and brackets, and gives what it passed, less any comment at its end.
    fn skip_until(&mut self, is_mark: impl Fn(u8) -> bool) -> Read<&'a [u8]> {
        self.peek();
        let start = self.offset;
        loop {
            let end = self.offset;
            self.offset = match self.peek().ok_or("the end of the member")? {
                byte if is_mark(byte) => return Ok(&self.text[start..end]),
                b'"' => layout::string_end(self.text, self.offset),
                b'(' | b'[' | b'{' => layout::bracket_end(self.text, self.offset).ok_or("a closing bracket")?,
                _ => self.offset + 1,
            };
        }
    }

    /// Whether another member, or the brace that ends the class and the text, comes next at `offset`.
    fn is_between_members(&self, offset: usize) -> bool {
        let mut rest = Reader { offset, ..Reader::new(self.text) };
        if rest.eat(b'}') {
            return rest.peek().is_none();
        }
        member_row(rest.word()).is_some() && rest.peek().is_some() && !rest.word().is_empty()
    }

    /// In another language quotes and braces need not balance. So where they do not lead to the next member, the body
    /// ends at a brace in the first column that does.
    fn body(&mut self, member: &mut Member, is_code: impl Fn(&Keywords) -> bool) -> Read {
        if self.peek() != Some(b'{') {
            return Err("the member's body");
        }
        let (text, start) = (self.text, self.offset);
        let balanced = layout::bracket_end(text, start);
        let is_likely = |&end: &usize| {
            let is_on_one_line = !text[start..end].contains(&b'\n');
            let is_placed = is_code(&member.keywords) || is_on_one_line || text[..end].ends_with(b"\n}");
            is_placed && self.is_between_members(end)
        };
        let by_column = || {
            let mut ends = text[start..].find_iter("\n}").map(|offset| start + offset + 2);
            ends.find(|&end| self.is_between_members(end))
        };
        self.offset =
            balanced.filter(is_likely).or_else(by_column).or(balanced).ok_or("the brace that ends the member")?;
        member.body = text[start + 1..self.offset - 1].to_vec();
        member.body_start = Some(start);
        member.body_line = self.line_at(start);
        Ok(())
    }
}
