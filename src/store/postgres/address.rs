//! A URL as libpq reads it. No message here quotes any of it, since a password may be wherever a slip has put it.

use std::collections::BTreeMap;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::faults::DBADDRESS;
use crate::fault::{Fault, Result};
use crate::system::{files, paths};

/// Those that the `postgres` crate is given as they are.
pub const PASSED_ON: [&str; 12] = [
    "application_name",
    "channel_binding",
    "connect_timeout",
    "dbname",
    "keepalives",
    "keepalives_idle",
    "keepalives_interval",
    "options",
    "sslnegotiation",
    "target_session_attrs",
    "tcp_user_timeout",
    "user",
];
const FILES: [&str; 4] = ["passfile", "sslcert", "sslkey", "sslrootcert"];
const OTHERS: [&str; 6] = ["host", "hostaddr", "keepalives_count", "password", "port", "sslmode"];

const DEFAULT_PORT: u16 = 5432;
const SOCKET_FOLDER: &str = "/var/run/postgresql";
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_').remove(b',');

/// Its parameters, by libpq's names. It has no `Debug`, which would show the password.
#[derive(Clone)]
pub struct Address(BTreeMap<String, String>);

pub struct Host {
    /// Or the folder of a local socket.
    pub name: String,
    pub port: u16,
    /// What to connect to in place of looking the name up.
    pub number: Option<String>,
}

pub fn wrong(problem: impl std::fmt::Display) -> Fault {
    DBADDRESS.because(format!("the database's URL {problem}")).with_hint(
        "write postgres://user:password@host:port/database?name=value, with %40 for @ and %2F for / in a part",
    )
}

fn decoded(part: &str) -> Result<String> {
    let text = percent_decode_str(part).decode_utf8().ok().filter(|text| !text.contains('\0'));
    text.map(String::from).ok_or_else(|| wrong("has a % that gives no text"))
}

fn host_and_port(part: &str) -> (&str, &str) {
    match part.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((host, rest)) => (host, rest.trim_start_matches(':')),
        None => part.split_once(':').unwrap_or((part, "")),
    }
}

impl Address {
    pub fn parse(url: &str) -> Result<Address> {
        let mut address = Address(BTreeMap::new());
        let mut rest = url.split_once("://").map_or(url, |(_, rest)| rest);
        if let Some(at) = rest[..rest.find('/').unwrap_or(rest.len())].rfind('@') {
            let (user, password) = rest[..at].split_once(':').unwrap_or((&rest[..at], ""));
            address.set("user", decoded(user)?);
            address.set("password", decoded(password)?);
            rest = &rest[at + 1..];
        }
        let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (hosts, database) = rest.split_once('/').unwrap_or((rest, ""));
        if database.contains('@') {
            return Err(wrong("has an @ after a /"));
        }
        let (names, ports): (Vec<_>, Vec<_>) = hosts.split(',').map(host_and_port).unzip();
        address.set("host", decoded(&names.join(","))?);
        address.set("port", decoded(ports.join(",").trim_end_matches(|_| ports.iter().all(|port| port.is_empty())))?);
        address.set("dbname", decoded(database)?);
        for pair in query.split('&').filter(|pair| !pair.is_empty()) {
            let (name, value) = pair.split_once('=').ok_or_else(|| wrong("has a parameter with no ="))?;
            match (name, value) {
                ("ssl", "true") => address.set("sslmode", "require".into()),
                _ if [&PASSED_ON[..], &FILES, &OTHERS].concat().contains(&name) => address.set(name, decoded(value)?),
                _ => {
                    return Err(wrong(format!(
                        "has a parameter other than {}",
                        [&OTHERS[..], &FILES, &PASSED_ON].concat().join(", ")
                    )));
                }
            }
        }
        address.hosts()?;
        Ok(address)
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// An empty value is none.
    pub(super) fn set(&mut self, name: &str, mut value: String) {
        // A job may start in another folder.
        if FILES.contains(&name)
            && value != "system"
            && let Ok(path) = paths::absolute(Path::new(&value))
        {
            value = path.to_string_lossy().into();
        }
        if !value.is_empty() {
            self.0.insert(name.into(), value);
        }
    }

    pub(super) fn hosts(&self) -> Result<Vec<Host>> {
        let list = |name| self.get(name).unwrap_or_default().split(',').collect::<Vec<_>>();
        let (names, ports, numbers) = (list("host"), list("port"), list("hostaddr"));
        let count = names.len().max(numbers.len());
        if ports.len() != 1 && ports.len() != count {
            return Err(wrong("has more or fewer ports than hosts"));
        }
        let mut hosts = Vec::new();
        for index in 0..count {
            let part = |list: &[&str]| list.get(index).filter(|part| !part.is_empty()).map(|part| part.to_string());
            let port = match ports[index % ports.len()] {
                "" => DEFAULT_PORT,
                port => port.parse().map_err(|_| wrong("has a port that is no number"))?,
            };
            let local = if files::is_folder(SOCKET_FOLDER.as_ref()) { SOCKET_FOLDER } else { "localhost" };
            let name = part(&names).or(part(&numbers)).unwrap_or_else(|| local.into());
            hosts.push(Host { name, port, number: part(&numbers) });
        }
        Ok(hosts)
    }

    fn escaped(&self, name: &str) -> String {
        utf8_percent_encode(self.get(name).unwrap_or_default(), ESCAPED).to_string()
    }

    /// All of it but the password, unless that is wanted.
    pub fn url(&self, has_password: bool) -> String {
        let names = self.0.keys().filter(|name| has_password || *name != "password");
        format!(
            "postgres:///?{}",
            names.map(|name| format!("{name}={}", self.escaped(name))).collect::<Vec<_>>().join("&")
        )
    }

    /// For a person, and for `$ZGBLDIR`.
    pub fn name(&self) -> String {
        let mut hosts = Vec::new();
        for Host { name, port, .. } in self.hosts().unwrap_or_default() {
            let name =
                if name.contains(':') { format!("[{name}]") } else { utf8_percent_encode(&name, ESCAPED).to_string() };
            hosts.push(format!("{name}:{port}"));
        }
        let at = if self.get("user").is_some() { "@" } else { "" };
        format!("postgres://{}{at}{}/{}", self.escaped("user"), hosts.join(","), self.escaped("dbname"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_has_libpqs_parts_and_comes_back_whole() {
        for (url, name, password) in [
            ("postgres://ann:s%2Fe?c@t@db/ward", "postgres://ann@db:5432/ward", Some("s/e?c@t")),
            ("postgresql://[::1]:7,b/w%20x?password=a%26b&user=bo", "postgres://bo@[::1]:7,b:5432/w%20x", Some("a&b")),
            ("postgres://a,b?port=9", "postgres://a:9,b:9/", None),
            ("postgres://%2Frun/ward?sslmode=disable", "postgres://%2Frun:5432/ward", None),
        ] {
            let address = Address::parse(url).ok().unwrap();
            assert_eq!((&*address.name(), address.get("password")), (name, password));
            assert!(Address::parse(&address.url(true)).ok().unwrap().0 == address.0);
            assert!(!address.url(false).contains("password"));
        }
    }

    #[test]
    fn a_wrong_url_is_not_quoted() {
        for rest in
            ["ann:secret/ward", "ann:1/secret@db/ward", "db?secret", "db?password=a&secret=b", "ann:secret%ff@db"]
        {
            let fault = Address::parse(&format!("postgres://{rest}")).err().expect(rest);
            assert!(fault.is(&DBADDRESS) && !fault.message.contains("secret"), "{}", fault.message);
        }
    }
}
