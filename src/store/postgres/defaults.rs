//! What libpq takes from outside the URL: the environment, and the password file.

use std::path::Path;

use super::address::{Address, Host, wrong};
use super::faults::DBADDRESS;
use crate::fault::Result;
use crate::system::{environment, files};

const VARIABLES: [(&str, &str); 17] = [
    ("PGAPPNAME", "application_name"),
    ("PGCHANNELBINDING", "channel_binding"),
    ("PGCONNECT_TIMEOUT", "connect_timeout"),
    ("PGDATABASE", "dbname"),
    ("PGHOST", "host"),
    ("PGHOSTADDR", "hostaddr"),
    ("PGOPTIONS", "options"),
    ("PGPASSFILE", "passfile"),
    ("PGPASSWORD", "password"),
    ("PGPORT", "port"),
    ("PGSSLCERT", "sslcert"),
    ("PGSSLKEY", "sslkey"),
    ("PGSSLMODE", "sslmode"),
    ("PGSSLNEGOTIATION", "sslnegotiation"),
    ("PGSSLROOTCERT", "sslrootcert"),
    ("PGTARGETSESSIONATTRS", "target_session_attrs"),
    ("PGUSER", "user"),
];

/// Each parameter's file under the home folder, and under `APPDATA` on Windows.
const FILES: [(&str, &str, &str); 4] = [
    ("passfile", ".pgpass", "postgresql/pgpass.conf"),
    ("sslcert", ".postgresql/postgresql.crt", "postgresql/postgresql.crt"),
    ("sslkey", ".postgresql/postgresql.key", "postgresql/postgresql.key"),
    ("sslrootcert", ".postgresql/root.crt", "postgresql/root.crt"),
];

/// Fills in what a URL leaves out. Only the command line asks for this.
pub fn with_defaults(url: &str) -> Result<String> {
    let mut address = Address::parse(url)?;
    if environment::variable("PGSERVICE").is_some_and(|name| !name.is_empty()) {
        return Err(DBADDRESS.because("PGSERVICE is set, and mlite reads no file of services"));
    }
    for (variable, name) in VARIABLES {
        if let Some(value) = environment::variable(variable).filter(|_| address.get(name).is_none()) {
            address.set(name, value.to_string_lossy().into());
        }
    }
    for (name, at_home, on_windows) in FILES {
        let places = [("HOME", at_home), ("APPDATA", on_windows)];
        let mut paths =
            places.into_iter().filter_map(|(folder, file)| Some(Path::new(&environment::variable(folder)?).join(file)));
        if let Some(path) = paths.find(|path| files::is_file(path)).filter(|_| address.get(name).is_none()) {
            address.set(name, path.to_string_lossy().into());
        }
    }
    Ok(address.url(true))
}

/// A backslash keeps a colon from ending a field. A field that is a bare `*` is `None`.
fn fields(line: &str) -> Vec<Option<String>> {
    let (mut all, mut field, mut is_escaped) = (Vec::new(), String::new(), false);
    let mut characters = line.chars().chain([':']);
    while let Some(character) = characters.next() {
        match character {
            '\\' => {
                field.extend(characters.next());
                is_escaped = true;
            }
            ':' => {
                let is_any = field == "*" && !is_escaped && all.len() < 4;
                all.push(Some(std::mem::take(&mut field)).filter(|_| !is_any));
                is_escaped = false;
            }
            _ => field.push(character),
        }
    }
    all
}

fn look_up(file: &str, wanted: [&str; 4]) -> Option<String> {
    for line in file.lines().filter(|line| !line.starts_with('#')) {
        let mut fields = fields(line);
        if fields.len() >= 5
            && fields.iter().zip(wanted).all(|(field, wanted)| field.as_ref().is_none_or(|field| field == wanted))
        {
            return fields.swap_remove(4);
        }
    }
    None
}

/// The error is why the password file was passed over.
pub(super) fn password(address: &Address, host: &Host, user: &str) -> Result<Option<String>, String> {
    let (None, Some(path)) = (address.get("password"), address.get("passfile").map(Path::new)) else {
        return Ok(address.get("password").map(String::from));
    };
    let text = files::read(path, 1 << 20).map_err(|error| format!("{} cannot be read: {error}", path.display()))?;
    if !files::is_private(path) {
        return Err(format!("{} was passed over, since others may read it: chmod 600 it", path.display()));
    }
    let (text, port) = (String::from_utf8_lossy(&text), host.port.to_string());
    let for_host = |name| look_up(&text, [name, &port, address.get("dbname").unwrap_or(user), user]);
    Ok(for_host(&host.name).or_else(|| for_host("localhost").filter(|_| host.name.starts_with('/'))))
}

/// By default it is the system's name for the user.
pub(super) fn user(address: &Address) -> Result<String> {
    address.get("user").map(String::from).or_else(|| whoami::username().ok()).ok_or_else(|| wrong("names no user"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_line_that_fits_has_the_password() {
        let file = "#*:*:*:*:no\r\ndb:1:*:bo:no\r\n\\*:*:*:*:no\r\nshort:line\r\n\\:\\:1:*:ward:ann:a\\:b\\\\\r\n*:*:*:*:*\r\n";
        assert_eq!(look_up(file, ["::1", "1", "ward", "ann"]).unwrap(), "a:b\\");
        assert_eq!(look_up(file, ["db", "1", "ward", "ann"]).unwrap(), "*");
    }
}
