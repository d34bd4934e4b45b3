//! The faults that any kind of device may raise.

use std::io;

use crate::fault::{Code, Fault, code};
use crate::system::errors::{self, describe};

macro_rules! system_codes {
    ($($number:literal)*) => {
        [$(Code { mnemonic: concat!("ENO", $number), number: $number, standard: "", name: "NOTOPEN" }),*]
    };
}

/// GT.M gives a system error under its own number.
static SYSTEM: [Code; 22] = system_codes!(1 2 5 6 9 11 12 13 16 17 18 20 21 22 24 26 27 28 30 32 36 39);

pub fn system_fault(error: &io::Error, subject: impl std::fmt::Display) -> Fault {
    let code = SYSTEM.iter().find(|code| errors::number(error) == Some(code.number as i32));
    code.unwrap_or(&code::IOERROR).because(format!("{}: {subject}", describe(error)))
}

pub fn is_system(fault: &Fault) -> bool {
    SYSTEM.contains(fault.code)
}

pub fn unsupported(what: &str) -> Fault {
    code::UNIMPLOP.because(format!("{what} is not supported"))
}
