//! Functions that take regular expressions.

use std::sync::Arc;

use bstr::BStr;

use crate::builtins::Parameter::{Optional, Value as Plain, Variable};
use crate::builtins::positions;
use crate::builtins::{Builtin, Call, Context, bad_argument};
use crate::fault::{Fault, Result};
use crate::text::characters;
use crate::text::regex::{Captures, INVALIDREGEX, Invalid, Options, Regex};
use crate::value::{Value, note_allocation, number};

pub const ROWS: &[Builtin] = &[
    Builtin::new("REGEXCAPTURE", "(string,regex,.list[,options[,.status]])", capture)
        .taking(&[Plain, Plain, Variable, Optional, Variable])
        .about(
            "Appends what each group matched to list, which holds the count, and gives the position after the match or 0. \
             A repeated group gives all its matches joined. Options: I ignores case, S lets a dot take line ends, M makes \
             ^ and $ match at each line, C is XML Schema's syntax. With status, an invalid regex sets it to -1000 less \
             the position of the fault, and raises nothing.",
            &[(r#"do $regexcapture("dose=25mg","(\w+)=(\d+)",.found) write found(1)," ",found(2)"#, "dose 25")],
        ),
    Builtin::new("REGEXSPLIT", "(string,regex,.list[,options])", split).taking(&[Plain, Plain, Variable, Optional]).about(
        "Appends the text between matches to list, and gives the number of items added.",
        &[(r#"write $regexsplit("a, b,c",", *",.parts),parts(2)"#, "3b")],
    ),
    Builtin::new("REGEXREPLACE", "(string,regex,replacement[,options])", replace).about(
        "Replaces the first match, or with option G every one. $1 in the replacement is group 1.",
        &[(r#"write $regexreplace("ab cd","(\w)(\w)","$2$1","G")"#, "ba dc")],
    ),
    Builtin::new("MATCH", "(string,regex)", matches)
        .about("Whether the whole string matches.", &[(r#"write $match("A12","\p{Lu}\d+")"#, "1")]),
    Builtin::new("LOCATE", "(string,regex[,start[,.end[,.value]]])", locate).taking(&[Plain, Plain, Optional, Variable]).about(
        "The position of the first match, or 0. On a match, end gets the position after it and value its text.",
        &[(r#"write $locate("ab123","\d+",1,.end,.value),value"#, "3123")],
    ),
];

/// The regex, or why it is invalid.
fn compile(source: &[u8], options: Options, context: &Context) -> Result<Result<Arc<Regex>, Invalid>> {
    let Options { ignore_case, dot_all, multi_line, extended, xml_schema, whole } = options;
    let (key, mut invalid) = ([ignore_case, dot_all, multi_line, extended, xml_schema, whole].map(u8::from), None);
    let regex = context.cache.get(context.unit(), &[source, &key], || {
        let regex = Regex::new(source, options, context.unit());
        let weight = regex.as_ref().map_or(0, Regex::weight);
        context.cache.make_room(weight);
        note_allocation(weight);
        context.meter.spend(source.len() + weight / 256)?;
        regex.map_err(|reason| refusal(*invalid.insert(reason)))
    });
    invalid.map_or(regex.map(Ok), |invalid| Ok(Err(invalid)))
}

fn refusal(Invalid { position, reason }: Invalid) -> Fault {
    INVALIDREGEX.because(format!("the regex is invalid at character {position}: {reason}"))
}

pub fn regex(source: &[u8], options: Options, context: &Context) -> Result<Arc<Regex>> {
    compile(source, options, context)?.map_err(refusal)
}

/// The options in the fourth argument. `extra` are letters that the caller reads itself.
fn options(call: &Call, function: &str, extra: &str) -> Result<Options> {
    let mut options = Options::default();
    for letter in call.text(3).to_ascii_uppercase() {
        match letter {
            b'I' => options.ignore_case = true,
            b'S' => options.dot_all = true,
            b'M' => options.multi_line = true,
            b'C' => options.xml_schema = true,
            _ if letter == b' ' || extra.as_bytes().contains(&letter) => {}
            _ => {
                let message = format!("${function} has no option {}", BStr::new(&[letter]));
                return Err(bad_argument(message).with_hint(format!("the options are {extra}I, S, M and C")));
            }
        }
    }
    Ok(options)
}

fn append_items(call: &mut Call, items: Vec<Value>) -> Result<()> {
    let dialect = call.context.dialect;
    let Some(list) = call.variable(2) else { return Ok(()) };
    let mut count = number::to_integer(&list.value, dialect)?;
    for item in items {
        count = count.saturating_add(1);
        list.child_or_insert(&count.into()).value = item;
        list.value = count.into();
    }
    Ok(())
}

fn capture(call: &mut Call) -> Result<Value> {
    let (text, context) = (call.text(0), call.context);
    let regex = match compile(&call.text(1), options(call, "REGEXCAPTURE", "")?, context)? {
        Ok(regex) => regex,
        Err(invalid) => {
            call.variable(4).ok_or_else(|| refusal(invalid))?.value = (-1000 - invalid.position as i64).into();
            return Ok(Value::integer(0));
        }
    };
    let mut position = 0;
    if let Some(found) = regex.search(&text, call.value(0).is_ascii(), &context.meter).find_with_repeats()? {
        let joined = |group| {
            context.reserve(found.all(group).map(|places| places.len()).sum())?;
            context.checked(found.all(group).map(|places| &text[places]).collect::<Vec<_>>().concat().into())
        };
        append_items(call, (1..=regex.groups()).map(joined).collect::<Result<_>>()?)?;
        position = characters::count(&text[..found.whole().end], context.unit()) + 1;
    }
    call.assign(4, position.into());
    Ok(position.into())
}

fn split(call: &mut Call) -> Result<Value> {
    let (text, regex) = (call.text(0), regex(&call.text(1), options(call, "REGEXSPLIT", "")?, call.context)?);
    let (mut items, mut start) = (Vec::new(), 0);
    for found in regex.search(&text, call.value(0).is_ascii(), &call.context.meter).all() {
        let separator = found?.whole();
        // An empty match separates characters, and makes no empty item beside them.
        if !separator.is_empty() || (start + 1..text.len()).contains(&separator.start) {
            items.push(Value::string(&text[start..separator.start]));
            start = separator.end;
        }
    }
    items.push(Value::string(&text[start..]));
    let count = items.len();
    append_items(call, items).map(|()| count.into())
}

/// Adds `template` to `result`, with the text of group 1 for `$1` or `${1}`. A backslash makes the next character plain.
pub fn expand(
    result: &mut Vec<u8>,
    mut template: &[u8],
    text: &[u8],
    found: &Captures,
    regex: &Regex,
    context: &Context,
) -> Result<()> {
    loop {
        let (group, rest) = match *template {
            [] => return Ok(()),
            [b'$', b'{', digit @ b'0'..=b'9', b'}', ref rest @ ..] => (digit - b'0', rest),
            [b'$', tens @ b'1'..=b'9', ones @ b'0'..=b'9', ref rest @ ..]
                if usize::from((tens - b'0') * 10 + ones - b'0') <= regex.groups() =>
            {
                ((tens - b'0') * 10 + ones - b'0', rest)
            }
            [b'$', digit @ b'0'..=b'9', ref rest @ ..] => (digit - b'0', rest),
            [b'\\', byte, ref rest @ ..] | [byte, ref rest @ ..] => {
                result.push(byte);
                template = rest;
                continue;
            }
        };
        if usize::from(group) > regex.groups() {
            return Err(
                INVALIDREGEX.because(format!("the replacement names group {group}, which the regex does not have"))
            );
        }
        result.extend_from_slice(&text[found.last(group.into()).unwrap_or_default()]);
        context.check_length(result.len())?;
        template = rest;
    }
}

/// `string` with `template` in the place of at most `count` matches.
pub fn replaced(string: &Value, regex: &Regex, template: &[u8], count: usize, context: &Context) -> Result<Value> {
    let (text, mut result, mut copied) = (string.text(), Vec::new(), 0);
    for found in regex.search(&text, string.is_ascii(), &context.meter).all().take(count) {
        let found = found?;
        result.extend_from_slice(&text[copied..found.whole().start]);
        expand(&mut result, template, &text, &found, regex, context)?;
        context.check_length(result.len())?;
        copied = found.whole().end;
    }
    result.extend_from_slice(&text[copied..]);
    Ok(result.into())
}

fn replace(call: &mut Call) -> Result<Value> {
    let regex = regex(&call.text(1), options(call, "REGEXREPLACE", "G, ")?, call.context)?;
    let count = if call.text(3).to_ascii_uppercase().contains(&b'G') { usize::MAX } else { 1 };
    replaced(call.value(0), &regex, &call.text(2), count, call.context)
}

fn matches(call: &mut Call) -> Result<Value> {
    let regex = regex(&call.text(1), Options { whole: true, ..Options::default() }, call.context)?;
    Ok(regex.search(&call.text(0), call.value(0).is_ascii(), &call.context.meter).find(0)?.is_some().into())
}

/// The offset of the position `start`, from which a search begins.
pub fn start_offset(string: &Value, start: i64, context: &Context) -> Result<usize> {
    let (text, unit, before) = (string.text(), context.unit_for(string)?, number::narrow(start.max(1)) as usize - 1);
    match positions::locate(string, &text, before, unit) {
        (place, passed) if passed == before => Ok(characters::sequence_start(&text, place, unit)),
        _ => Err(INVALIDREGEX.because(format!("the start, {start}, is past the end of the string"))),
    }
}

fn locate(call: &mut Call) -> Result<Value> {
    let (string, text, context, start) = (call.value(0), call.text(0), call.context, call.integer(2)?.max(1));
    let (regex, offset) = (regex(&call.text(1), Options::default(), context)?, start_offset(string, start, context)?);
    let Some(found) = regex.search(&text, string.is_ascii(), &context.meter).find(offset)? else {
        return Ok(0i64.into());
    };
    let position = |place: usize| Value::from(start as usize + characters::count(&text[offset..place], context.unit()));
    call.assign(3, position(found.whole().end));
    call.assign(4, string.substring(&text[found.whole()]));
    Ok(position(found.whole().start))
}
