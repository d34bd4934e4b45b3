//! Compiled code as text, for people to read.

use std::fmt::Write;

use bstr::BStr;

use super::{ABSENT, Code, Instruction, Slot, Symbols};

/// The fields of instructions that are not slots.
const NOT_SLOTS: [&str; 17] = [
    "target",
    "live",
    "places",
    "count",
    "first",
    "row",
    "place",
    "call",
    "function",
    "update",
    "operation",
    "pattern",
    "property",
    "fault",
    "when",
    "amount",
    "label",
];

/// One instruction a line, under the line of source that it comes from.
pub fn listing(code: &Code, symbols: &Symbols) -> String {
    let slot = |slot: Slot| {
        let constant = code.own_slots.iter().find(|own| own.0 == slot).map(|own| format!("{:?}", own.1));
        let temporary = symbols.temporaries().iter().position(|&other| other == slot).map(|index| format!("#{index}"));
        let name = symbols.name(slot).map(|name| BStr::new(name).to_string());
        name.or(temporary).or(constant).unwrap_or_else(|| if slot == ABSENT { "-".into() } else { slot.to_string() })
    };
    let slots = |slots: &[Slot]| slots.iter().map(|&each| slot(each)).collect::<Vec<_>>().join(",");
    let field = |instruction: &Instruction, name: &str, number: usize| match (name, instruction) {
        ("first", Instruction::Join { count, .. }) => slots(&code.operands[number..number + usize::from(*count)]),
        ("first", Instruction::New { count, .. }) => slots(&code.operands[number..number + *count as usize]),
        ("first", _) => slots(&code.operands[number..number + 4]),
        ("function", _) => format!("${}({})", code.functions[number].name, slots(&code.functions[number].arguments)),
        ("update", _) => format!("${}({})", code.updates[number].name, slots(&code.updates[number].arguments)),
        ("fault", _) => code.faults[number].fault.code.mnemonic.into(),
        ("row", _) => format!("${}", crate::builtins::special::ROWS[number].name),
        ("operation", _) => format!("{:?}", code.operations[number]).split(['(', ' ']).take(1).collect(),
        ("place", _) => {
            let root = match &code.places[number].root {
                super::Root::Local(local) => slot(*local),
                super::Root::Global { name, .. } => format!("^{name}"),
                super::Root::Indirect(name) => format!("@{}@", slot(*name)),
                _ => "^".into(),
            };
            format!("{root}({})", slots(&code.places[number].subscripts)).replace("()", "")
        }
        _ if NOT_SLOTS.contains(&name) => number.to_string(),
        _ => slot(number as Slot),
    };
    let (mut text, mut last_line) = (String::new(), None);
    for (index, (instruction, span)) in code.instructions.iter().zip(&code.spans).enumerate() {
        let line = code.source.line_of(span.start);
        if last_line.replace(line) != Some(line) {
            let _ = writeln!(text, "; {}", BStr::new(code.source.line(line).unwrap_or_default().trim_ascii()));
        }
        // The derived form names every field, so that this needs no case for each instruction.
        let derived = format!("{instruction:?}");
        let (name, fields) = derived.trim_end_matches(" }").split_once(" { ").unwrap_or((&derived, ""));
        let fields = fields
            .split(", ")
            .filter_map(|pair| pair.split_once(": "))
            .filter(|pair| !matches!(pair.1, "false" | "Never") || pair.0 == "when");
        let fields = fields.map(|(name, value)| {
            format!("{name}={}", value.parse().map_or(value.into(), |number| field(instruction, name, number)))
        });
        let _ =
            writeln!(text, "{}", format!("{index:4}  {name:14} {}", fields.collect::<Vec<_>>().join(" ")).trim_end());
    }
    text
}
