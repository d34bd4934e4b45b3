//! An engine's settings.

use std::ffi::{c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use mlite::tools::system::paths;
use mlite::{Builder, Charset, Dialect, Engine, Permission};

use crate::engine::mlite_engine;
use crate::raw::{HostData, bytes, c_string, free, name};
use crate::reply::mlite_reply;
use crate::status::{Failure, MLITE_MISUSE, MLITE_OK};
use crate::store::{HostStore, mlite_store};
use crate::streams::{Stream, mlite_reader, mlite_writer};

/// The settings of an engine to be. The callbacks among them cannot use the engine.
pub struct mlite_builder(Builder);

/// Settings for `mlite_build`.
#[unsafe(no_mangle)]
pub extern "C" fn mlite_builder_new() -> *mut mlite_builder {
    Box::into_raw(Box::new(mlite_builder(Engine::builder())))
}

/// Frees a builder that will not be built.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_builder_free(builder: *mut mlite_builder) {
    unsafe { free(builder) }
}

/// Sets an option: `dialect` (`gtm` or `objectscript`), `charset` (`utf8` or `bytes`), `grant` (`files`, `processes`,
/// `environment` or `network`), `routines`, `database` and `job_program` (a path), `search_path` (as `$ZROUTINES`),
/// `read_only` and `short_circuit` (`true` or `false`), `input` (`standard`), `output` (`captured`), `timeout`
/// (seconds), `max_steps`, `max_memory` and `max_string` (bytes), or `max_depth`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_builder_set(
    builder: *mut mlite_builder,
    option: *const c_char,
    value: *const c_char,
) -> c_int {
    let (Some(mlite_builder(builder)), Ok(option), Ok(value)) =
        (unsafe { (builder.as_mut(), name(option), bytes(value)) })
    else {
        return MLITE_MISUSE;
    };
    let text = str::from_utf8(value).unwrap_or_default();
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let mut old = || std::mem::take(builder);
    *builder = match (option, text, text.parse::<usize>(), seconds) {
        ("dialect", "gtm", ..) => old().dialect(Dialect::Gtm),
        ("dialect", "objectscript", ..) => old().dialect(Dialect::ObjectScript),
        ("charset", "utf8", ..) => old().charset(Charset::Utf8),
        ("charset", "bytes", ..) => old().charset(Charset::Bytes),
        ("grant", "files", ..) => old().grant(Permission::Files),
        ("grant", "processes", ..) => old().grant(Permission::Processes),
        ("grant", "network", ..) => old().grant(Permission::Network),
        ("grant", "environment", ..) => old().grant(Permission::Environment),
        ("routines", ..) => old().routines(paths::from_bytes(value)),
        ("database", ..) => old().database(paths::from_bytes(value)),
        ("job_program", ..) => old().job_program(paths::from_bytes(value)),
        ("search_path", ..) => old().search_path(value),
        ("read_only", "true" | "false", ..) => old().read_only(text == "true"),
        ("short_circuit", "true" | "false", ..) => old().short_circuit(text == "true"),
        ("input", "standard", ..) => old().standard_input(),
        ("output", "captured", ..) => old().capture_output(),
        ("timeout", .., Some(timeout)) => old().timeout(timeout),
        ("max_steps", _, Ok(steps), _) => old().max_steps(steps as u64),
        ("max_memory", _, Ok(bytes), _) => old().max_memory(bytes),
        ("max_string", _, Ok(bytes), _) => old().max_string(bytes),
        ("max_depth", _, Ok(levels), _) => old().max_depth(levels),
        _ => return MLITE_MISUSE,
    };
    MLITE_OK
}

unsafe fn change<T>(
    builder: *mut mlite_builder,
    setting: Option<T>,
    apply: impl FnOnce(Builder, T) -> Builder,
) -> c_int {
    let (Some(mlite_builder(builder)), Some(setting)) = (unsafe { builder.as_mut() }, setting) else {
        return MLITE_MISUSE;
    };
    *builder = apply(std::mem::take(builder), setting);
    MLITE_OK
}

/// Sends what WRITE writes to `writer`, at the latest before each return to the host.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_builder_output(
    builder: *mut mlite_builder,
    writer: mlite_writer,
    context: *mut c_void,
) -> c_int {
    unsafe { change(builder, writer, |builder, writer| builder.output(Stream(writer, HostData(context)))) }
}

/// Makes READ ask `reader`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_builder_input(
    builder: *mut mlite_builder,
    reader: mlite_reader,
    context: *mut c_void,
) -> c_int {
    unsafe { change(builder, reader, |builder, reader| builder.input(Stream(reader, HostData(context)))) }
}

/// Passes the UTF-8 source of a name such as `DEMO.m`, `Demo.inc` or `Package.Name.cls` to `mlite_return` and gives
/// true; or gives false if it has none.
pub type mlite_resolver =
    Option<unsafe extern "C" fn(context: *mut c_void, name: *const c_char, reply: *mut mlite_reply) -> bool>;

/// Asks `resolver` for source before any folder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_builder_resolver(
    builder: *mut mlite_builder,
    resolver: mlite_resolver,
    context: *mut c_void,
) -> c_int {
    let data = HostData(context);
    unsafe {
        change(builder, resolver, |builder, resolver| {
            builder.resolver(move |name| {
                let mut reply = mlite_reply::default();
                let is_found = resolver(data.pointer(), c_string(name).as_ptr(), &mut reply);
                is_found.then(|| reply.0.to_string())
            })
        })
    }
}

/// Whether to stop. It is asked every few thousand steps and every few milliseconds of a wait, so it must be quick.
pub type mlite_condition = Option<unsafe extern "C" fn(context: *mut c_void) -> bool>;

/// Interrupts a script when `condition` gives true.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_builder_interrupt_when(
    builder: *mut mlite_builder,
    condition: mlite_condition,
    context: *mut c_void,
) -> c_int {
    let data = HostData(context);
    unsafe {
        change(builder, condition, |builder, condition| builder.interrupt_when(move || condition(data.pointer())))
    }
}

/// Keeps globals in a store of the host's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_builder_store(
    builder: *mut mlite_builder,
    store: mlite_store,
    context: *mut c_void,
) -> c_int {
    unsafe { change(builder, HostStore::new(store, HostData(context)), Builder::store) }
}

/// Makes an engine, and frees the builder. After a failure `*engine` serves only to ask for the error, and to be freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_build(builder: *mut mlite_builder, engine: *mut *mut mlite_engine) -> c_int {
    if builder.is_null() || engine.is_null() {
        return MLITE_MISUSE;
    }
    let build = || Ok(unsafe { Box::from_raw(builder) }.0.build()?);
    let (status, handle) = match catch_unwind(AssertUnwindSafe(build)).unwrap_or(Err(Failure::Panic)) {
        Ok(built) => (MLITE_OK, mlite_engine::holding(built)),
        Err(failure) => {
            let handle = mlite_engine::default();
            (handle.fail(failure), handle)
        }
    };
    unsafe { engine.write(Box::into_raw(Box::new(handle))) };
    status
}
