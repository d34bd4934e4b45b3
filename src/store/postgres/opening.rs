//! Connecting, and making the tables.

use postgres::error::SqlState;
use postgres::{Client, Config};

use super::address::{Address, Host, PASSED_ON, wrong};
use super::faults::{DBCONNECT, Failure, describe};
use super::{defaults, tls};
use crate::fault::{Result, code};

const FORMAT: i64 = 1;
const SCHEMA: &str = include_str!("schema.sql");

/// So that a client learns of a silent break before its locks are given away, which is after ten seconds.
const PATIENCE: &str =
    "application_name=mlite connect_timeout=10 keepalives_idle=2 keepalives_interval=1 tcp_user_timeout=6";

/// Every statement of ours walks an index, however small the tables were when it was planned. And a write that has been
/// acknowledged must last, whatever the server's default is.
const SETTINGS: &str = "
    SET enable_seqscan = off; SET enable_bitmapscan = off; SET jit = off; SET plan_cache_mode = force_generic_plan;
    SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 4;
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'";

pub struct Server {
    pub client: Client,
    /// False for a distributed engine, which has other settings and whose nodes do not see each other's connections.
    pub is_postgresql: bool,
}

fn config(address: &Address, host: &Host, user: &str) -> Result<Config> {
    let mut text = String::from(PATIENCE);
    let mut add =
        |name: &str, value: &str| text += &format!(" {name}='{}'", value.replace('\\', "\\\\").replace('\'', "\\'"));
    for name in PASSED_ON {
        match (name, address.get(name)) {
            // The crate takes seconds where libpq takes milliseconds.
            ("tcp_user_timeout", Some(value)) => {
                add(name, &value.parse::<u64>().map_or(value.into(), |time| time.div_ceil(1000).to_string()))
            }
            (_, Some(value)) => add(name, value),
            (_, None) => {}
        }
    }
    add("keepalives_retries", address.get("keepalives_count").unwrap_or("4"));
    add("user", user);
    add("host", &host.name);
    add("port", &host.port.to_string());
    host.number.iter().for_each(|number| add("hostaddr", number));
    text.parse().map_err(|error| wrong(format!("is refused: {}", describe(&error))))
}

/// The inner error is why this host will not do.
fn connect_to(address: &Address, host: &Host) -> Result<Result<Client, String>> {
    let user = defaults::user(address)?;
    let (mut config, password) = (config(address, host, &user)?, defaults::password(address, host, &user));
    if let Ok(Some(password)) = &password {
        config.password(password);
    }
    let (modes, tls) = tls::settings(address)?;
    let is_local = host.name.starts_with('/');
    let mut reasons = Vec::new();
    for &mode in if is_local { &[postgres::config::SslMode::Disable] } else { modes } {
        let error = match config.ssl_mode(mode).connect(tls.clone()) {
            Ok(client) => return Ok(Ok(client)),
            Err(error) => error,
        };
        reasons.push(describe(&error));
        // Only what has to do with TLS may go better in the other mode.
        if error.code() != Some(&SqlState::INVALID_AUTHORIZATION_SPECIFICATION) && !error.to_string().contains("TLS") {
            break;
        }
    }
    reasons.dedup();
    reasons.extend(password.err());
    Ok(Err(reasons.join("; ")))
}

fn configure(mut client: Client) -> Result<(Server, bool), postgres::Error> {
    let row = client.query_one("SELECT version(), current_setting('transaction_read_only')", &[])?;
    let (version, is_read_only) = (row.try_get::<_, &str>(0)?, row.try_get::<_, &str>(1)? == "on");
    let is_postgresql = version.starts_with("PostgreSQL") && !version.contains("-YB-");
    let settings = if is_postgresql { SETTINGS } else { "" };
    client.batch_execute(&format!("SET default_transaction_isolation = 'read committed'; {settings}"))?;
    Ok((Server { client, is_postgresql }, is_read_only))
}

/// To the first of the hosts that will do. For one who writes, a standby will not.
pub fn connect(address: &Address, will_write: bool) -> Result<Server> {
    let mut reasons = Vec::new();
    for host in address.hosts()? {
        match connect_to(address, &host)?.and_then(|client| configure(client).map_err(|error| describe(&error))) {
            Ok((_, true)) if will_write => reasons.push("the server takes no writes, as a standby does not".into()),
            Ok((server, _)) => return Ok(server),
            Err(reason) => reasons.push(reason),
        }
    }
    Err(DBCONNECT.because(format!("cannot connect to {}: {}", address.name(), reasons.join("; then "))))
}

impl Server {
    /// `None` if there are no tables.
    fn format(&mut self) -> Result<Option<i64>, Failure> {
        let stranger = || code::DBNOTGDS.because("the database has a table mlite_counters that is not mlite's").into();
        match self.client.query_opt("SELECT value FROM mlite_counters WHERE name = 'format'", &[]) {
            Ok(row) => row.and_then(|row| row.try_get(0).ok()).map(Some).ok_or_else(stranger),
            Err(error) if error.code() == Some(&SqlState::UNDEFINED_TABLE) => Ok(None),
            Err(error) if error.code() == Some(&SqlState::UNDEFINED_COLUMN) => Err(stranger()),
            Err(error) => Err(error.into()),
        }
    }

    pub fn require_tables(&mut self, may_create: bool) -> Result<(), Failure> {
        let format = match self.format()? {
            Some(format) => format,
            None if !may_create => return Err(code::DBNOTGDS.because("the database has no tables of mlite's").into()),
            None => {
                // YugabyteDB would spread the keys by their hashes, and PostgreSQL has no word for not doing so.
                let schema = SCHEMA.replace("/* ASC */", if self.is_postgresql { "" } else { "ASC" });
                // It is one transaction. Of two clients that run it at once, one waits for the other and then fails.
                let created = self.client.batch_execute(&schema);
                match self.format()? {
                    Some(format) => format,
                    None => created.map(|()| FORMAT)?,
                }
            }
        };
        if format != FORMAT {
            return Err(code::BADDBVER
                .because(format!("the tables have format {format}, and this mlite knows {FORMAT}"))
                .into());
        }
        Ok(())
    }
}
