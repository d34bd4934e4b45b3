//! mlite as WebAssembly for the npm package. An instance holds one engine, and serves requests for it.

mod boundary;
mod convert;
mod held;
mod item;
mod lending;
mod running;

use std::cell::RefCell;
use std::io;

use boundary::ask;
use held::Held;
use item::{Fields, Item};
use mlite::tools::editing;
use mlite::{Charset, Dialect, Engine, Result};

thread_local! {
    static ENGINE: RefCell<Option<Engine>> = const { RefCell::new(None) };
}

struct Output;

impl io::Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match ask("write", [Item::Bytes(bytes.to_vec())]) {
            Item::List(_) => Err(io::Error::other("the host's output function has failed")),
            _ => Ok(bytes.len()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn dialect_of(word: &str) -> Dialect {
    if word == "gtm" { Dialect::Gtm } else { Dialect::ObjectScript }
}

fn create(mut options: Fields) -> Result<Item> {
    std::panic::set_hook(Box::new(|panic| drop(ask("panic", [Item::Text(panic.to_string())]))));
    let mut builder = Engine::builder()
        .dialect(dialect_of(&options.text()))
        .charset(if options.text() == "utf8" { Charset::Utf8 } else { Charset::Bytes })
        .short_circuit(options.flag())
        .input(io::Cursor::new(options.bytes()))
        .interrupt_when(|| boundary::is_interrupted());
    builder = if options.flag() { builder.capture_output() } else { builder.output(Output) };
    if options.flag() {
        builder = builder.resolver(|name| match ask("resolve", [name.into()]) {
            Item::Text(source) => Some(source),
            _ => None,
        });
    }
    if let Some(milliseconds) = options.number() {
        builder = builder.timeout(running::duration(milliseconds));
    }
    if let Some(steps) = options.number() {
        builder = builder.max_steps(steps as u64);
    }
    if let Some(bytes) = options.number() {
        builder = builder.max_memory(bytes as usize);
    }
    if let Some(levels) = options.number() {
        builder = builder.max_depth(levels as usize);
    }
    if let Some(bytes) = options.number() {
        builder = builder.max_string(bytes as usize);
    }
    ENGINE.set(Some(builder.build()?));
    Ok(Item::Nothing)
}

fn register(engine: &mut Engine, name: String) {
    engine.register_with_context(&name.clone(), move |context, arguments| {
        running::call_back(context, "call", vec![name.as_str().into(), arguments.iter().collect()])
    });
}

fn compile(engine: &mut Engine, mut fields: Fields) -> Result<Item> {
    let own = engine.dialect();
    engine.set_dialect(dialect_of(&fields.text()));
    let program = engine.compile(fields.bytes());
    engine.set_dialect(own);
    Ok(Item::Float(held::hold(Held::Program(program?))))
}

fn export(engine: &mut Engine, mut fields: Fields) -> Result<Item> {
    let names: Vec<String> = (0..fields.0.len()).map(|_| fields.text()).collect();
    let mut bytes = Vec::new();
    engine.export(&names.iter().map(String::as_str).collect::<Vec<_>>(), &mut bytes)?;
    Ok(Item::string(bytes))
}

fn highlight(source: &[u8], dialect: Dialect) -> Item {
    let mut parts = Vec::new();
    for (range, role) in editing::highlight(source, dialect) {
        parts.push(Item::List(vec![range.start.into(), range.end.into(), Item::Text(format!("{role:?}"))]));
    }
    Item::List(parts)
}

fn use_engine(engine: &mut Engine, verb: &str, mut fields: Fields) -> Result<Item> {
    Ok(match verb {
        "compile" => compile(engine, fields)?,
        "load" => engine.load(&fields.text(), fields.bytes())?.into(),
        "runEntry" => engine.run_entry(fields.bytes(), fields.bytes())?.into(),
        "register" => {
            register(engine, fields.text());
            Item::Nothing
        }
        "check" => editing::check(engine, &fields.text(), &fields.bytes())?.iter().collect(),
        "highlight" => highlight(&fields.bytes(), engine.dialect()),
        "importGlobals" => Item::Float(engine.import("the text", &fields.bytes()[..])? as f64),
        "exportGlobals" => export(engine, fields)?,
        "setDialect" => {
            engine.set_dialect(dialect_of(&fields.text()));
            Item::Nothing
        }
        "takeOutput" => Item::string(engine.take_output()),
        "exitStatus" => engine.exit_status().map(usize::from).into(),
        _ => running::serve(&mut engine.context(), verb, fields)?,
    })
}

/// Gives a list of an error and a result, of which one is nothing.
fn serve(mut fields: Fields) -> Item {
    let outcome = lending::borrow(|context| match (fields.text().as_str(), context) {
        (verb, Some(context)) => running::serve(context, verb, fields),
        ("create", None) => create(fields),
        ("close", None) => ENGINE.take().map_or(Ok(()), Engine::close).map(Item::from),
        (verb, None) => ENGINE.with_borrow_mut(|engine| use_engine(engine.as_mut().expect("it is open"), verb, fields)),
    });
    match outcome {
        Ok(result) => Item::List(vec![Item::Nothing, result]),
        Err(error) => Item::List(vec![(&error).into(), Item::Nothing]),
    }
}
