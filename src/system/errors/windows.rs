use std::fmt;
use std::io::{self, ErrorKind};

pub const ALREADY_EXISTS: Numbered = Numbered(17);
pub const CONNECTION_RESET: Numbered = Numbered(104);
pub const NOT_OPEN: Numbered = Numbered(9);

/// That of any other error of the system: EIO.
const GENERAL: i32 = 5;

/// Linux's number and words for an error, its kind, and Windows's codes that mean the same.
#[rustfmt::skip]
const ERRORS: &[(i32, &str, ErrorKind, &[i32])] = {
    use ErrorKind::*;
    &[
        (1, "Operation not permitted", PermissionDenied, &[1314]),
        (2, "No such file or directory", NotFound, &[2, 3, 15, 53, 67]),
        (3, "No such process", Other, &[]),
        (4, "Interrupted system call", Interrupted, &[10004]),
        (GENERAL, "Input/output error", Other, &[1117]),
        (6, "No such device or address", Other, &[]),
        (9, "Bad file descriptor", Other, &[6, 10009]),
        (11, "Resource temporarily unavailable", WouldBlock, &[10035]),
        (12, "Cannot allocate memory", OutOfMemory, &[8, 14, 1455]),
        (13, "Permission denied", PermissionDenied, &[5, 10013]),
        (16, "Device or resource busy", ResourceBusy, &[170]),
        (17, "File exists", AlreadyExists, &[80, 183]),
        (18, "Invalid cross-device link", CrossesDevices, &[17]),
        (20, "Not a directory", NotADirectory, &[267]),
        (21, "Is a directory", IsADirectory, &[336]),
        (22, "Invalid argument", InvalidInput, &[87, 131, 10022]),
        (24, "Too many open files", Other, &[4, 10024]),
        (27, "File too large", FileTooLarge, &[223]),
        (28, "No space left on device", StorageFull, &[39, 112]),
        (29, "Illegal seek", NotSeekable, &[132]),
        (30, "Read-only file system", ReadOnlyFilesystem, &[19]),
        (32, "Broken pipe", BrokenPipe, &[109, 232, 233, 10058]),
        (36, "File name too long", InvalidFilename, &[206]),
        (39, "Directory not empty", DirectoryNotEmpty, &[145]),
        (40, "Too many levels of symbolic links", Other, &[1921]),
        (88, "Socket operation on non-socket", Other, &[10038]),
        (92, "Protocol not available", Other, &[10042]),
        (95, "Operation not supported", Unsupported, &[50, 10045]),
        (97, "Address family not supported by protocol", Other, &[10047]),
        (98, "Address already in use", AddrInUse, &[10048]),
        (99, "Cannot assign requested address", AddrNotAvailable, &[10049]),
        (101, "Network is unreachable", NetworkUnreachable, &[10051]),
        (104, "Connection reset by peer", ConnectionReset, &[64, 10053, 10054]),
        (107, "Transport endpoint is not connected", NotConnected, &[10057]),
        (110, "Connection timed out", TimedOut, &[10060]),
        (111, "Connection refused", ConnectionRefused, &[10061]),
        (113, "No route to host", HostUnreachable, &[10065]),
        (122, "Disk quota exceeded", QuotaExceeded, &[1295]),
    ]
};

/// Windows's codes that say more than Linux's nearest number: a file in use, and a name with a forbidden character.
const NEAREST: [(i32, i32); 5] = [(32, 16), (33, 16), (1224, 16), (123, 22), (161, 22)];

/// An error that is known by Linux's number alone.
#[derive(Debug)]
pub struct Numbered(i32);

impl fmt::Display for Numbered {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match ERRORS.iter().find(|(number, ..)| *number == self.0) {
            Some((_, words, ..)) => formatter.write_str(words),
            None => write!(formatter, "Unknown error {}", self.0),
        }
    }
}

impl std::error::Error for Numbered {}

impl From<Numbered> for io::Error {
    fn from(error: Numbered) -> io::Error {
        let row = ERRORS.iter().find(|(number, ..)| *number == error.0);
        io::Error::new(row.map_or(ErrorKind::Other, |&(_, _, kind, _)| kind), error)
    }
}

/// Linux's words, if it has this very error. Programs look for them in `$ZSTATUS` and `$DEVICE`.
pub fn words(error: &io::Error) -> Option<&'static str> {
    let code = error.raw_os_error()?;
    ERRORS.iter().find(|(.., codes)| codes.contains(&code)).map(|&(_, words, ..)| words)
}

pub fn number(error: &io::Error) -> Option<i32> {
    let Some(code) = error.raw_os_error() else {
        return error.get_ref()?.downcast_ref().map(|&Numbered(number)| number);
    };
    if let Some(&(number, ..)) = ERRORS.iter().find(|(.., codes)| codes.contains(&code)) {
        return Some(number);
    }
    Some(NEAREST.iter().find(|&&(known, _)| known == code).map_or(GENERAL, |&(_, number)| number))
}

pub fn numbered(number: i32) -> io::Error {
    Numbered(number).into()
}
