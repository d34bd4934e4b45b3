//! What the `$SYSTEM` classes ask of the operating system, and of the engine's settings.

use super::instance::NativeRow;
use crate::builtins::Call;
use crate::fault::{Result, code};
use crate::system::{clock, environment, errors, processes, sockets};
use crate::value::Value;

pub const NATIVES: &[NativeRow] = &[
    ("%Core.System", "Refuse", |call| Err(code::UNIMPLOP.because(format!("{} is not supported", call.value(0))))),
    ("%Core.System", "Offset", |call| Ok(clock::offset_at(call.integer(0)?).into())),
    ("%SYSTEM.INetInfo", "LocalHostName", host_name),
    ("%SYSTEM.Process", "GetCPUTime", processor_times),
    ("%SYSTEM.Process", "RandomSeed", random_seed),
    ("%SYSTEM.Process", "SetZEOF", flag_end),
    ("%SYSTEM.SYS", "MaxLocalLength", |call| Ok(call.context.string_limit().into())),
    ("%SYSTEM.Util", "GetEnviron", |call| call.context.host.environment_variable(&call.text(0))),
    ("%SYSTEM.Util", "GetOSErrorText", error_text),
    ("%SYSTEM.Util", "NumberOfCPUs", processors),
    ("%SYSTEM.Version", "Is64Bits", |_| Ok((usize::BITS == 64).into())),
    ("%SYSTEM.Version", "IsBigEndian", |_| Ok(cfg!(target_endian = "big").into())),
];

fn host_name(call: &mut Call) -> Result<Value> {
    call.context.host.require_environment()?;
    Ok(sockets::host_name().into())
}

fn processors(call: &mut Call) -> Result<Value> {
    call.context.host.require_environment()?;
    Ok(environment::processors().into())
}

fn processor_times(_: &mut Call) -> Result<Value> {
    let times = processes::times();
    Ok(format!("{},{}", times.system.as_millis(), times.user.as_millis()).into())
}

fn random_seed(call: &mut Call) -> Result<Value> {
    let mut random = call.context.random.borrow_mut();
    let random = random.get_or_insert_with(environment::random_numbers);
    let old = random.get_seed() as i64;
    random.seed(call.integer_or(0, old)? as u64);
    Ok(Value::integer(old))
}

fn flag_end(call: &mut Call) -> Result<Value> {
    let flag = &call.context.host.only_flags_end;
    let old = flag.get();
    if call.optional(0).is_some() {
        flag.set(call.is_true(0)?);
    }
    Ok(old.into())
}

fn error_text(call: &mut Call) -> Result<Value> {
    let number = i32::try_from(call.integer(0)?.saturating_abs()).unwrap_or(i32::MAX);
    Ok(errors::describe(&errors::numbered(number)).into())
}
