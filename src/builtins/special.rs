//! The table of special variables.

use Special::*;

use crate::device::{self, Variable as Of};
use crate::fault::{Fault, code};
use crate::mode::Dialect::{self, Gtm, ObjectScript};
use crate::syntax::is_spelling;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Special {
    Device(device::Variable),
    /// Text that a program can SET and read back, and that changes nothing else. Holds the first value.
    Memo(&'static str),
    /// What GT.M gives when a feature that mlite lacks is idle.
    Fixed(&'static str),
    Charset,
    CommandLine,
    CompileStatus,
    DateForm,
    Directory,
    Ecode,
    ErrorText,
    Estack,
    Etrap,
    GlobalDirectory,
    Horolog,
    InInterrupt,
    Job,
    LastJob,
    Level,
    MemoryUsed,
    Microseconds,
    Mode,
    Namespace,
    /// A limit that mlite lacks: it is 0, and can be SET to that alone.
    NoLimit,
    Pi,
    Position,
    PreciseHorolog,
    Quit,
    QuitAnyway,
    Reference,
    RoutineName,
    Routines,
    ShellStatus,
    Stack,
    Status,
    System,
    Test,
    ThrownObject,
    Timeout,
    Timestamp,
    Timezone,
    Tlevel,
    TransactionLimit,
    Trestart,
    Uptime,
    Version,
    Ztrap,
}

pub struct Row {
    pub name: &'static str,
    pub spellings: &'static [&'static str],
    pub only: Option<Dialect>,
    pub special: Special,
    pub is_settable: bool,
    pub summary: &'static str,
}

const fn row(name: &'static str, spellings: &'static [&'static str], special: Special, summary: &'static str) -> Row {
    Row { name, spellings, only: None, special, is_settable: false, summary }
}

impl Row {
    const fn settable(self) -> Row {
        Row { is_settable: true, ..self }
    }

    const fn only(self, dialect: Dialect) -> Row {
        Row { only: Some(dialect), ..self }
    }
}

const OF_TRIGGERS: &str = "Always empty: no trigger is running.";

pub static ROWS: &[Row] = &[
    row("JOB", &["J"], Job, "The process id."),
    row("TEST", &["T"], Test, "The result of the last IF or timeout.").only(Gtm),
    row("TEST", &["T"], Test, "The result of the last line IF or timeout.").only(ObjectScript).settable(),
    row("X", &[], Device(Of::X), "The current device's column.").settable(),
    row("Y", &[], Device(Of::Y), "The current device's line.").settable(),
    row("HOROLOG", &["H"], Horolog, "Days since 31 December 1840 and seconds since midnight, in local time."),
    row("IO", &["I"], Device(Of::Io), "The current device."),
    row("PRINCIPAL", &["P"], Device(Of::Principal), "The device of standard input and output."),
    row("DEVICE", &["D"], Device(Of::Device), "The status of the last operation on the current device.").settable(),
    row("KEY", &["K"], Device(Of::Key), "What ended the last READ.").settable(),
    row("ECODE", &["EC"], Ecode, "The codes of the errors being handled. Setting one raises it.").settable(),
    row("ETRAP", &["ET"], Etrap, "The commands that run on an error.").settable(),
    row("ESTACK", &["ES"], Estack, "The levels of the stack since the last NEW $ESTACK."),
    row("STACK", &["ST"], Stack, "The level of the stack, from 0."),
    row("QUIT", &["Q"], Quit, "Whether QUIT needs a value here."),
    row("REFERENCE", &["R", "ZR"], Reference, "The last global reference.").only(Gtm),
    row("ZREFERENCE", &["ZR"], Reference, "The last global reference."),
    row("STORAGE", &["S"], Fixed("2147483647"), "The space for variables, which is always given as 2147483647."),
    row("SYSTEM", &["SY"], System, "The implementation's number and name."),
    row("TLEVEL", &["TL"], Tlevel, "The depth of nested transactions."),
    row("TRESTART", &["TR"], Trestart, "How often the transaction has restarted."),
    row("ZA", &[], Device(Of::Za), "The status of the last READ."),
    row("ZB", &[], Device(Of::Zb), "What ended the last READ from a terminal."),
    row("ZEOF", &["ZEO*"], Device(Of::Zeof), "Whether the last READ met the end of the input."),
    row("ZIO", &[], Device(Of::Zio), "The current device's full name."),
    row("ZKEY", &["ZK*"], Device(Of::Zkey), "The position in the current file.").only(Gtm),
    row("ZCLOSE", &["ZCL*"], Device(Of::Zclose), "The exit status of the last pipe closed.").only(Gtm),
    row("ZPIN", &["ZPI"], Device(Of::Zpin), "The input side of the principal device.").only(Gtm),
    row("ZPOUT", &["ZPOU*"], Device(Of::Zpout), "The output side of the principal device.").only(Gtm),
    row("ZCHSET", &["ZCH*"], Charset, "M or UTF-8.").only(Gtm),
    row("ZCMDLINE", &["ZCM*"], CommandLine, "The script's arguments, with blanks between them.").settable(),
    row("ZCSTATUS", &["ZC", "ZCS*"], CompileStatus, "1 if the last ZLINK met no syntax error.").only(Gtm),
    row("ZDATEFORM", &["ZDA*"], DateForm, "Whether $ZDATE gives four-digit years.").only(Gtm).settable(),
    row("ZDIRECTORY", &["ZD*"], Directory, "The working folder.").settable(),
    row("ZERROR", &["ZE*"], Memo("Unprocessed $ZERROR, see $ZSTATUS"), "The application's own error text.")
        .only(Gtm)
        .settable(),
    row("ZERROR", &["ZE"], ErrorText, "The name and place of the last error.").only(ObjectScript).settable(),
    row("ZGBLDIR", &["ZG*"], GlobalDirectory, "The database's path.").only(Gtm).settable(),
    row("ZHOROLOG", &["ZH*"], PreciseHorolog, "$HOROLOG, microseconds, and the seconds west of UTC.").only(Gtm),
    row("ZHOROLOG", &["ZH"], Uptime, "Seconds on a clock that never goes back.").only(ObjectScript),
    row("ZUT", &[], Microseconds, "Microseconds since 1970 began in UTC."),
    row("ZJOB", &["ZJ*"], LastJob, "The process id of the last JOB.").only(Gtm),
    row("ZCHILD", &["ZC"], LastJob, "The process id of the last JOB.").only(ObjectScript),
    row("ZLEVEL", &["ZL*"], Level, "$STACK plus one.").only(Gtm),
    row("ZMODE", &["ZMO*"], Mode, "INTERACTIVE, or OTHER in a JOB.").only(Gtm),
    row("ZPOSITION", &["ZP*"], Position, "The current line, as label+offset^routine.").only(Gtm),
    row("ZROUTINES", &["ZRO*"], Routines, "Where routines are looked for, in GT.M's form.").only(Gtm).settable(),
    row("ZSTATUS", &["ZS*"], Status, "The number, place, mnemonic and text of the last error.").only(Gtm).settable(),
    row("ZSYSTEM", &["ZSY*"], ShellStatus, "The exit status of the last ZSYSTEM.").only(Gtm),
    row("ZTRAP", &["ZT*"], Ztrap, "The commands that run on an error, before the line is tried again.")
        .only(Gtm)
        .settable(),
    row("ZTRAP", &["ZT"], Ztrap, "The label that an error goes to.").only(ObjectScript).settable(),
    row("ZVERSION", &["ZV*"], Version, "The system that mlite stands in for, and mlite's own version."),
    row("ZUSEDSTOR", &["ZU*"], MemoryUsed, "The bytes that variables take.").only(Gtm),
    row("ZALLOCSTOR", &["ZAL*"], MemoryUsed, "The same as $ZUSEDSTOR.").only(Gtm),
    row("ZREALSTOR", &["ZRE*"], MemoryUsed, "The same as $ZUSEDSTOR.").only(Gtm),
    row("ZCOMPILE", &["ZCO*"], Memo(""), "Kept for the program: mlite has no compiler options.").only(Gtm).settable(),
    row("ZINTERRUPT", &["ZINT*"], Memo("IF $ZJOBEXAM()"), "The commands that run when the process is sent SIGUSR1.")
        .only(Gtm)
        .settable(),
    row("ZPROMPT", &["ZPR*"], Memo("GTM>"), "The prompt of BREAK.").only(Gtm).settable(),
    row("ZSOURCE", &["ZSO*"], Memo(""), "The file of the last ZLINK.").only(Gtm).settable(),
    row("ZSTEP", &["ZSTE*"], Memo("B"), "What ZSTEP runs where it stops, unless it is told.").only(Gtm).settable(),
    row("ZTEXIT", &["ZTE*"], Memo(""), "If true, the end of a transaction runs $ZINTERRUPT.").only(Gtm).settable(),
    row("ZYERROR", &["ZY*"], Memo(""), "An entry reference that is called on each error.").only(Gtm).settable(),
    row("ZEDITOR", &["ZED*"], Fixed("0"), "Always 0.").only(Gtm),
    row("ZININTERRUPT", &["ZI*"], InInterrupt, "Whether $ZINTERRUPT is running.").only(Gtm),
    row("ZONLNRLBK", &["ZO*"], Fixed("0"), "Always 0.").only(Gtm),
    row("ZPATNUMERIC", &["ZPA*"], Fixed("M"), "Always M: pattern code N takes ASCII digits only.").only(Gtm),
    row("ZRELDATE", &["ZREL*"], Fixed("20221122 16:34"), "The date of the GT.M release that mlite follows.").only(Gtm),
    row(
        "ZTIMEOUT",
        &["ZTI*"],
        Timeout,
        "The seconds until a timer expires, or -1; and after a colon the commands that it runs.",
    )
    .only(Gtm)
    .settable(),
    row("ZTLEVEL", &["ZTL*"], Fixed("0"), "Always 0: no trigger is running.").only(Gtm),
    row("ZTCODE", &["ZTC*"], Fixed(""), OF_TRIGGERS).only(Gtm),
    row("ZTDATA", &["ZTD*"], Fixed(""), OF_TRIGGERS).only(Gtm),
    row("ZTDELIM", &["ZTDE*"], Fixed(""), OF_TRIGGERS).only(Gtm),
    row("ZTNAME", &["ZTN*"], Fixed(""), OF_TRIGGERS).only(Gtm),
    row("ZTOLDVAL", &["ZTO*"], Fixed(""), OF_TRIGGERS).only(Gtm),
    row("ZTRIGGEROP", &["ZTRI*"], Fixed(""), OF_TRIGGERS).only(Gtm),
    row("ZTSLATE", &["ZTS*"], Fixed(""), OF_TRIGGERS).only(Gtm),
    row("ZTUPDATE", &["ZTU*"], Fixed(""), OF_TRIGGERS).only(Gtm),
    row("ZTVALUE", &["ZTV*"], Fixed(""), OF_TRIGGERS).only(Gtm),
    row("ZTWORMHOLE", &["ZTW*"], Memo(""), "Kept for the program: no trigger reads it.").only(Gtm).settable(),
    row("ZAUDIT", &["ZAU*"], Fixed("0"), "Always 0: nothing is audited.").only(Gtm),
    row("ZMAXTPTIME", &["ZM", "ZMAX*"], TransactionLimit, "The seconds that a transaction may take, or 0 for any.")
        .only(Gtm)
        .settable(),
    row("ZMALLOCLIM", &["ZMA*"], NoLimit, "Always 0: only the host limits memory.").only(Gtm).settable(),
    row("ZSTRPLLIM", &["ZSTR*"], NoLimit, "Always 0: there is no pool of strings to limit.").only(Gtm).settable(),
    row("ZQUIT", &["ZQ*"], QuitAnyway, "If 1, QUIT drops a value that is not wanted, and gives \"\" for one that is.")
        .only(Gtm)
        .settable(),
    row("ZSTORAGE", &["ZS"], Memo("2147483647"), "Kept for the program: the host sets the limit on memory.")
        .only(ObjectScript)
        .settable(),
    row("ZPI", &[], Pi, "Pi.").only(ObjectScript),
    row("ZPOS", &[], Device(Of::Zkey), "The offset in the current file of the next byte.").only(ObjectScript),
    row("ZNAME", &["ZN"], RoutineName, "The current routine.").only(ObjectScript),
    row("ZTIMESTAMP", &["ZTS"], Timestamp, "$HOROLOG in UTC, with fractions of a second.").only(ObjectScript),
    row("ZTIMEZONE", &["ZTZ"], Timezone, "The minutes west of UTC, in standard time.").only(ObjectScript),
    row("THROWOBJ", &[], ThrownObject, "The exception that nothing caught.").only(ObjectScript).settable(),
    row("NAMESPACE", &["ZNSPACE"], Namespace, "Always USER, the one namespace that it can be SET to.")
        .only(ObjectScript)
        .settable(),
    row("ROLES", &[], Memo("%All"), "Kept for the program: nothing is checked against it.")
        .only(ObjectScript)
        .settable(),
    row("USERNAME", &[], Fixed("UnknownUser"), "Always UnknownUser.").only(ObjectScript),
];

/// The index of the row that `$word` means in `dialect`.
pub fn find(word: &[u8], dialect: Dialect) -> Option<u8> {
    let answers = |row: &Row| is_spelling(word, row.name, row.spellings) && row.only.is_none_or(|only| only == dialect);
    ROWS.iter().position(answers).map(|index| index as u8)
}

pub fn not_settable(row: u8) -> Fault {
    match ROWS[usize::from(row)].name {
        name @ ("ZTSLATE" | "ZTVALUE") => code::SETINTRIGONLY.because(format!("only a trigger can SET ${name}")),
        name => code::SVNOSET.because(format!("${name} cannot be SET")),
    }
}
