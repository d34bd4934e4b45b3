//! What `ZSHOW "D"` and `$ZSOCKET` say of sockets.

use super::options::NAMED_SETTINGS;
use super::set::Sockets;
use super::single::{Origin, Socket, place_of};
use crate::device::scope::Scope;
use crate::fault::{Result, code};
use crate::mode::{Dialect, Unit};
use crate::system::sockets::{Address, Setting};
use crate::value::notation::write_value;
use crate::value::{Value, number};

/// `$ZSOCKET`'s keywords for one socket.
type Item = (&'static str, fn(&Socket) -> Value);

static ITEMS: &[Item] = &[
    ("BLOCKING", |socket| socket.options.blocks.into()),
    ("DELIMITER", |socket| socket.options.delimiters.len().into()),
    ("DESCRIPTOR", |socket| socket.descriptor().into()),
    ("HOWCREATED", |socket| socket.origin_name().into()),
    ("IOERROR", |socket| socket.options.traps.into()),
    ("KEEPALIVE", |socket| socket.setting(Setting::KeepAlive)),
    ("KEEPCNT", |socket| socket.setting(Setting::KeepCount)),
    ("KEEPIDLE", |socket| socket.setting(Setting::KeepIdle)),
    ("KEEPINTVL", |socket| socket.setting(Setting::KeepInterval)),
    ("LOCALADDRESS", |socket| match &socket.own_address {
        Some(Address::Internet(address)) if address.ip().is_unspecified() => Value::EMPTY,
        address => place_of(address.as_ref()),
    }),
    ("LOCALPORT", |socket| port_of(socket.own_address.as_ref())),
    ("MOREREADTIME", |socket| socket.options.quiet.map_or(Value::EMPTY, |quiet| (quiet.as_millis() as i64).into())),
    ("OPTIONS", Socket::named_settings),
    ("PARENT", |socket| if let Origin::Accepted(parent) = &socket.origin { parent.clone() } else { Value::EMPTY }),
    ("PROTOCOL", |socket| match socket.own_address {
        Some(Address::Internet(address)) => if address.is_ipv6() { "TCP6" } else { "TCP" }.into(),
        _ => "LOCAL".into(),
    }),
    ("REMOTEADDRESS", |socket| place_of(socket.peer_address.as_ref())),
    ("REMOTEPORT", |socket| port_of(socket.peer_address.as_ref())),
    ("SNDBUF", |socket| socket.setting(Setting::SendBuffer)),
    ("SOCKETHANDLE", |socket| socket.handle.clone()),
    ("STATE", |socket| socket.state().into()),
    ("TLS", |_| Value::EMPTY),
    ("ZBFSIZE", |socket| socket.options.buffer_size.into()),
    ("ZDELAY", |socket| socket.delays().into()),
    ("ZFF", |socket| Value::string(&socket.options.form_feed)),
    ("ZIBFSIZE", |socket| socket.setting(Setting::ReceiveBuffer)),
];

fn port_of(address: Option<&Address>) -> Value {
    match address {
        Some(Address::Internet(address)) => Value::integer(address.port().into()),
        Some(Address::Local(_)) => Value::integer(0),
        None => Value::EMPTY,
    }
}

fn host_and_port(address: Option<&Address>) -> String {
    format!("{}@{}", place_of(address), port_of(address))
}

impl Socket {
    fn descriptor(&self) -> i64 {
        if matches!(self.origin, Origin::Principal) { 0 } else { self.system.number() }
    }

    fn origin_name(&self) -> &'static str {
        match self.origin {
            Origin::Listen => "LISTEN",
            Origin::Connect => "CONNECT",
            Origin::Accepted(_) => "ACCEPTED",
            Origin::Principal => "PRINCIPAL",
            Origin::Passed => "PASSED",
        }
    }

    fn state(&self) -> &'static str {
        if self.is_listening { "LISTENING" } else { "CONNECTED" }
    }

    fn delays(&self) -> bool {
        self.options.asked(Setting::NoDelay) != Some(1)
    }

    /// The system's value, after the one that was asked for if that differs.
    fn setting(&self, setting: Setting) -> Value {
        let actual = self.system.get(setting).unwrap_or(0);
        match self.options.asked(setting) {
            Some(asked) if asked != actual => format!("{asked};{actual}").into(),
            _ => Value::integer(actual.into()),
        }
    }

    fn named_settings(&self) -> Value {
        let mut named = Vec::new();
        for (name, setting) in NAMED_SETTINGS {
            if let Some(value) = self.options.asked(setting) {
                named.push(format!("{name}={value}"));
            }
        }
        named.join(",").into()
    }

    fn first_line(&self, index: usize, charset: &str) -> String {
        let own = self.own_address.as_ref();
        let ends = match (self.is_listening, self.is_local()) {
            (true, false) => format!("PORT={}", port_of(own)),
            (true, true) => format!("LOCAL={}", place_of(own)),
            (false, false) => {
                format!("REMOTE={} LOCAL={}", host_and_port(self.peer_address.as_ref()), host_and_port(own))
            }
            (false, true) if matches!(self.origin, Origin::Connect) => format!("REMOTE={} ", place_of(own)),
            (false, true) => format!("REMOTE= LOCAL={}", place_of(own)),
        };
        let role = if self.is_listening { "PASSIVE" } else { "ACTIVE" };
        let trap = if self.options.traps { "TRAP" } else { "NOTRAP" };
        let (handle, descriptor, state) = (&self.handle, self.descriptor(), self.state());
        format!("        SOCKET[{index}]={handle} DESC={descriptor} {state} {charset}{role}  {trap}  {ends} ")
    }

    fn describe(&self, index: usize, charset: &str, unit: Unit, lines: &mut Vec<Vec<u8>>) {
        const INDENT: &str = "                ";
        lines.push(self.first_line(index, charset).into_bytes());
        let delay = if self.delays() { "ZDELAY" } else { "ZNODELAY" };
        let own_size = self.options.buffer_size;
        let size = self.options.asked(Setting::ReceiveBuffer).or(self.system.get(Setting::ReceiveBuffer).ok());
        let mut line = format!("{INDENT}{delay}  ZBFSIZE={own_size} ZIBFSIZE={} ", size.unwrap_or(0)).into_bytes();
        if self.options.delimiters.is_empty() {
            line.extend(b"NODELIMITER ");
        } else {
            lines.push(line);
            line = format!("{INDENT}DELIMITER ").into_bytes();
        }
        for delimiter in &self.options.delimiters {
            write_value(&mut line, &Value::string(delimiter), unit, Dialect::Gtm);
            line.push(b' ');
        }
        if let Some(quiet) = self.options.quiet {
            line.extend(format!("MOREREADTIME={}", quiet.as_millis()).bytes());
        }
        lines.push(line);
    }
}

impl Sockets {
    fn current_index(&self) -> i64 {
        if self.is_empty() { -1 } else { self.current as i64 }
    }

    /// `flags` and `charset` are the device's words, each with a blank after it.
    pub fn describe(&self, name: &Value, flags: &str, charset: &str, unit: Unit) -> Vec<Vec<u8>> {
        let (total, current) = (self.list.len(), self.current_index());
        let mut lines = vec![format!("{name} OPEN SOCKET {flags}TOTAL={total} CURRENT={current} ").into_bytes()];
        for (index, socket) in self.list.iter().enumerate() {
            socket.describe(index, charset, unit, &mut lines);
        }
        lines
    }

    /// `$ZSOCKET`, given its arguments after the first.
    pub fn item(&self, keyword: &Value, which: Option<&Value>, part: Option<&Value>, scope: &Scope) -> Result<Value> {
        let word = keyword.text().to_ascii_uppercase();
        let index_of = |value| Ok(usize::try_from(number::to_integer(value, scope.dialect)?).unwrap_or(usize::MAX));
        match &*word {
            b"NUMBER" => return Ok(self.list.len().into()),
            b"CURRENTINDEX" if self.is_empty() => return Ok(Value::EMPTY),
            b"CURRENTINDEX" => return Ok(self.current.into()),
            b"INDEX" => {
                let index = which.and_then(|handle| self.position(&handle.text()));
                return Ok(index.map_or(Value::EMPTY, Value::from));
            }
            _ => {}
        }
        let Some((_, item)) = ITEMS.iter().find(|(name, _)| name.as_bytes() == word) else {
            return Err(code::ZSOCKETATTR
                .because(format!("$ZSOCKET has no keyword {keyword}"))
                .suggesting(&word, ITEMS.iter().map(|(name, _)| name)));
        };
        let index: Result<usize> = which.map_or(Ok(self.current), index_of);
        let Some(socket) = self.list.get(index?) else { return Ok(Value::EMPTY) };
        if let (b"DELIMITER", Some(part)) = (&*word, part) {
            return Ok(socket.options.delimiters.get(index_of(part)?).map_or(Value::EMPTY, |text| Value::string(text)));
        }
        Ok(item(socket))
    }
}
