use std::io;

use nix::libc::*;

/// Up to this number the two systems agree, but for what the table says.
const LAST_IN_COMMON: i32 = ERANGE;
/// Is added to the number of an error that Linux does not have.
const OWN: i32 = 1000;

/// Each error, and the number that Linux has for it.
#[rustfmt::skip]
const NUMBERS: &[(i32, i32)] = &[
    (EAGAIN, 11), (EDEADLK, 35), (ENAMETOOLONG, 36), (ENOLCK, 37), (ENOSYS, 38), (ENOTEMPTY, 39), (ELOOP, 40),
    (ENOMSG, 42), (EIDRM, 43), (ENOSTR, 60), (ENODATA, 61), (ETIME, 62), (ENOSR, 63), (EREMOTE, 66),
    (ENOLINK, 67), (EPROTO, 71), (EMULTIHOP, 72), (EBADMSG, 74), (EOVERFLOW, 75), (EILSEQ, 84), (EUSERS, 87),
    (ENOTSOCK, 88), (EDESTADDRREQ, 89), (EMSGSIZE, 90), (EPROTOTYPE, 91), (ENOPROTOOPT, 92),
    (EPROTONOSUPPORT, 93), (ESOCKTNOSUPPORT, 94), (EOPNOTSUPP, 95), (ENOTSUP, 95), (EPFNOSUPPORT, 96),
    (EAFNOSUPPORT, 97), (EADDRINUSE, 98), (EADDRNOTAVAIL, 99), (ENETDOWN, 100), (ENETUNREACH, 101),
    (ENETRESET, 102), (ECONNABORTED, 103), (ECONNRESET, 104), (ENOBUFS, 105), (EISCONN, 106), (ENOTCONN, 107),
    (ESHUTDOWN, 108), (ETOOMANYREFS, 109), (ETIMEDOUT, 110), (ECONNREFUSED, 111), (EHOSTDOWN, 112),
    (EHOSTUNREACH, 113), (EALREADY, 114), (EINPROGRESS, 115), (ESTALE, 116), (EDQUOT, 122), (ECANCELED, 125),
    (EOWNERDEAD, 130), (ENOTRECOVERABLE, 131),
];

pub fn number(error: &io::Error) -> Option<i32> {
    let code = error.raw_os_error()?;
    Some(match NUMBERS.iter().find(|&&(own, _)| own == code) {
        Some(&(_, number)) => number,
        None if code <= LAST_IN_COMMON => code,
        None => OWN + code,
    })
}

pub fn numbered(number: i32) -> io::Error {
    match NUMBERS.iter().find(|&&(_, linux)| linux == number) {
        Some(&(code, _)) => io::Error::from_raw_os_error(code),
        None if number <= LAST_IN_COMMON => io::Error::from_raw_os_error(number),
        None if number > OWN + LAST_IN_COMMON => io::Error::from_raw_os_error(number - OWN),
        None => io::Error::other(format!("Unknown error {number}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_has_the_number_that_linux_gives_it() {
        for wanted in (1..=LAST_IN_COMMON).chain(NUMBERS.iter().map(|&(_, number)| number)) {
            assert_eq!(number(&numbered(wanted)), Some(wanted));
            if cfg!(target_os = "linux") {
                assert_eq!(numbered(wanted).raw_os_error(), Some(wanted));
            }
        }
        assert_eq!(numbered(111).kind(), io::ErrorKind::ConnectionRefused);
        assert_eq!(number(&io::Error::from_raw_os_error(200)), Some(1200));
        assert_eq!(numbered(1200).raw_os_error(), Some(200));
        assert_eq!(numbered(44).to_string(), "Unknown error 44");
    }
}
