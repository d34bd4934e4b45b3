//! Functions that ask the operating system, with the host's permission.

use bstr::BStr;

use super::Parameter::{Optional, Value as Plain};
use super::{Builtin, Call, Intrinsic};
use crate::device::{paths, process};
use crate::fault::{Result, code};
use crate::mode::Dialect::{Gtm, ObjectScript};
use crate::system::{errors, files, processes};
use crate::value::Value;

pub const ROWS: &[Builtin] = &[
    Builtin::new("ZTRNLNM", "(name[,ignored...])", |call| call.context.host.environment_variable(&call.text(0)))
        .spelled(&["ZTRN*"], &[])
        .taking(&[Plain, Optional])
        .about("The value of an environment variable.", &[(r#"write $ztrnlnm("PATH")'="""#, "1")]),
    Builtin::new("ZPARSE", "(file[,field[,default[,related[,type]]]])", parse)
        .spelled(&["ZPA*"], &[])
        .taking(&[Plain, Optional])
        .about(
            "A file's full name, or its DIRECTORY, NAME or TYPE. Missing parts come from default and related. Empty if \
             the folder does not exist, unless type is SYNTAX_ONLY.",
            &[(r#"write $zparse("/a/b.txt","NAME",,,"SYNTAX_ONLY")"#, "b")],
        ),
    Builtin::new("ZSEARCH", "(pattern[,stream])", search).spelled(&["ZS*"], &["ZSE"]).about(
        "The next file that matches a pattern with * and ?, or the empty string after the last.",
        &[(r#"write "[",$zsearch("/no/such/*.m"),"]""#, "[]")],
    ),
    Builtin::new("ZGETJPI", "(process,item)", process_item).or(&["ZG*"]).only(Gtm).about(
        "ISPROCALIVE of any process; or this one's CPUTIM, UTIME, STIME, CUTIME or CSTIME in hundredths of a second.",
        &[(r#"write $zgetjpi($job,"ISPROCALIVE")"#, "1")],
    ),
    Builtin::new("ZSIGPROC", "(process,signal)", signal).or(&["ZSI*"]).only(Gtm).about(
        "Sends a signal by its number, and gives 0 or the system's error number.",
        &[("write $zsigproc($job,0)", "0")],
    ),
    Builtin::intrinsic("ZSOCKET", "(device,keyword[,index[,delimiter]])", Intrinsic::Socket).only(Gtm).about(
        "A fact about a SOCKET device or one of its sockets, such as NUMBER, STATE, LOCALPORT or REMOTEADDRESS. With \
         the device left out it tells of the detached sockets.",
        &[(r#"write $zsocket(,"NUMBER")"#, "0")],
    ),
    Builtin::intrinsic("ZF", "(number[,argument...])", Intrinsic::Library).only(ObjectScript).about(
        "Runs a command and gives its exit status: -1 takes a line for the shell, and -2 does not wait for it; -100 \
         takes flags, a program and its arguments.",
        &[(r#"write $zf(-100,"","sh","-c","exit 3")"#, "3")],
    ),
    Builtin::intrinsic("ZNAME", "(string[,type[,language]])", Intrinsic::Library).only(ObjectScript).about(
        "Whether it could name a local (0), a routine (1), a label (2), a global (3), a class (4), a method (5) or a \
         property (6).",
        &[(r#"write $zname("a.b"),$zname("a.b",3)"#, "01")],
    ),
    Builtin::intrinsic("ZSEEK", "([offset[,origin]])", Intrinsic::Library).only(ObjectScript).about(
        "Moves in the current file, from its start (0), from here (1) or from its end (2), and gives the new offset.",
        &[(r#"open "f":"WND" use "f" write "abc" set n=$zseek(-1,2) close "f" write n"#, "2")],
    ),
    Builtin::intrinsic("ZUTIL", "(number[,argument...])", Intrinsic::Library).or(&["ZU"]).only(ObjectScript).about(
        "Old forms of system methods: 5, 12, 68 with 40, 82 with 12, 96 with 12, 110, 140 with 1 to 6, 9 or 10, and 168.",
        &[("write $zutil(82,12)", "0")],
    ),
    Builtin::new("ZMESSAGE", "(number)", message).or(&["ZM*"]).only(Gtm).about(
        "The mnemonic of an error's number, or the text of a system error.",
        &[("write $zmessage(2)", "%SYSTEM-E-ENO2, No such file or directory")],
    ),
];

fn parse(call: &mut Call) -> Result<Value> {
    let is_start = |index, word: &str| word.as_bytes().starts_with(&call.text(index).to_ascii_uppercase());
    if !["NO_CONCEAL", "SYNTAX_ONLY"].iter().any(|word| is_start(4, word)) {
        return Err(code::ZPARSETYPE.because("$ZPARSE's type is neither SYNTAX_ONLY nor NO_CONCEAL"));
    }
    let parts = paths::parse(&call.context.host, &[&call.text(0), &call.text(2), &call.text(3)])?;
    let fields = ["", "DIRECTORY", "NAME", "TYPE", "DEVICE", "NODE", "VERSION"];
    let Some(field) = fields.into_iter().find(|word| is_start(1, word)) else {
        return Err(code::ZPARSFLDBAD.because("$ZPARSE's field is none of DIRECTORY, NAME and TYPE"));
    };
    if is_start(4, "NO_CONCEAL") && !files::is_folder(&call.context.host.resolve(&parts.folder)) {
        return Ok(Value::EMPTY);
    }
    Ok(match field {
        "" | "DEVICE" => parts.joined().into(),
        "DIRECTORY" => Value::string(&parts.folder),
        "NAME" => Value::string(&parts.stem),
        "TYPE" => Value::string(&parts.extension),
        _ => Value::EMPTY,
    })
}

fn search(call: &mut Call) -> Result<Value> {
    let stream = u8::try_from(call.integer(1)?)
        .map_err(|_| code::ZSRCHSTRMCT.because("$ZSEARCH's stream is outside 0 to 255"))?;
    paths::search(&call.context.host, &call.text(0), stream, call.context.dialect != Gtm)
}

fn process_item(call: &mut Call) -> Result<Value> {
    let (id, item) = (call.integer(0)?, call.text(1).to_ascii_uppercase());
    if item == b"ISPROCALIVE" {
        return Ok((id == 0 || process::is_alive(&call.context.host, id)?).into());
    }
    let times = processes::times();
    let time = match &*item {
        b"CPUTIM" => times.user + times.system + times.children_user + times.children_system,
        b"UTIME" => times.user,
        b"STIME" => times.system,
        b"CUTIME" => times.children_user,
        b"CSTIME" => times.children_system,
        _ => return Err(code::BADJPIPARAM.because(format!("$ZGETJPI has no item {:?}", BStr::new(&item)))),
    };
    Ok(Value::integer((time.as_millis() / 10) as i64))
}

fn signal(call: &mut Call) -> Result<Value> {
    // It may be for this very process.
    call.context.meter.hurry();
    process::signal(&call.context.host, call.integer(0)?, call.integer(1)?).map(Value::integer)
}

fn message(call: &mut Call) -> Result<Value> {
    let number = call.integer(0)?;
    Ok(Value::from(match code::numbered(number) {
        Some(code) => format!("%GTM-E-{}, error number {}", code.mnemonic, code.number),
        None => format!("%SYSTEM-E-ENO{number}, {}", errors::describe(&errors::numbered(number as i32))),
    }))
}
