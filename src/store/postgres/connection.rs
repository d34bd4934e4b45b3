//! One connection, and the SQL that is said on it. All data goes as parameters, or by COPY.

use postgres::binary_copy::BinaryCopyInWriter;
use postgres::error::SqlState;
use postgres::types::{FromSqlOwned, ToSql, Type};
use postgres::{Row, Statement};

use super::address::Address;
use super::faults::{Failure, Reply};
use super::opening::{Server, connect};
use super::reading::{Reading, Window};
use super::spans::Spans;
use crate::fault::code;
use crate::store::Claim;
use crate::store::backend::JOB_STRIDE;

type Parameters<'a> = &'a [&'a (dyn ToSql + Sync)];

/// The server keeps the changes of this many commits.
pub const KEPT_VERSIONS: i64 = 1000;
const ENDED: i64 = -1;
const HINDERED: i64 = -2;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Writer,
    Reader,
    /// A reader for which nothing changes.
    Snapshot,
}

/// Only a writer has a row among the sessions.
#[derive(Clone, Copy, Default)]
pub struct Identity {
    /// Zero until it has one.
    pub job: i64,
    pub owner: i64,
    pub epoch: i64,
}

#[derive(Default)]
pub struct Write {
    /// It is refused if any of `reads` has changed since this version.
    pub seen: i64,
    pub reads: Spans,
    pub removed: Spans,
    pub keys: Vec<Vec<u8>>,
    pub values: Vec<Vec<u8>>,
    pub kinds: Vec<i16>,
    /// What others are told to forget.
    pub changed: Spans,
    /// A lock to give up with it.
    pub release: Option<Claim>,
}

/// Names to lock, and the ranges of names that would stand in their way.
#[derive(Default)]
pub struct Wish {
    pub names: Vec<Vec<u8>>,
    pub shares: Vec<bool>,
    pub rivals: Spans,
    pub rival_shares: Vec<bool>,
}

/// The transaction that is open between two requests.
#[derive(Clone, Copy, PartialEq)]
pub enum Open {
    None,
    /// It only reads, and all at one moment.
    Moment,
    /// The same, for the time of one check.
    Check,
    /// No other client can write until it ends, which it may do by itself.
    Turn,
    /// The same, but it has written.
    Load,
}

pub struct Connection {
    server: Server,
    statements: foldhash::HashMap<&'static str, Statement>,
    pub role: Role,
    pub identity: Identity,
    pub open: Open,
}

fn unless_ended(outcome: i64) -> Reply<Option<i64>> {
    if outcome == ENDED { Err(Failure::Ended) } else { Ok(Some(outcome).filter(|_| outcome != HINDERED)) }
}

impl Connection {
    pub fn open(address: &Address, role: Role, identity: Identity, process: i64) -> Reply<Connection> {
        let mut server = connect(address, role == Role::Writer)?;
        server.require_tables(role == Role::Writer)?;
        let mut connection = Connection { server, statements: Default::default(), role, identity, open: Open::None };
        match role {
            Role::Writer => connection.register(process)?,
            Role::Reader => {}
            Role::Snapshot => connection.begin(Open::Moment)?,
        }
        Ok(connection)
    }

    fn query(&mut self, sql: &'static str, parameters: Parameters) -> Reply<Option<Row>> {
        if !self.statements.contains_key(sql) {
            self.statements.insert(sql, self.server.client.prepare(sql)?);
        }
        let undone = [SqlState::T_R_SERIALIZATION_FAILURE, SqlState::T_R_DEADLOCK_DETECTED];
        let mut tries_left = if self.open == Open::None { 100 } else { 0 };
        loop {
            match self.server.client.query_opt(&self.statements[sql], parameters) {
                Err(error) if tries_left > 0 && error.code().is_some_and(|code| undone.contains(code)) => {
                    tries_left -= 1
                }
                outcome => return Ok(outcome?),
            }
        }
    }

    fn row(&mut self, sql: &'static str, parameters: Parameters) -> Reply<Row> {
        self.query(sql, parameters)?.ok_or_else(|| code::DBFILERR.because("mlite's tables have lost a row").into())
    }

    fn value<T: FromSqlOwned>(&mut self, sql: &'static str, parameters: Parameters) -> Reply<T> {
        Ok(self.row(sql, parameters)?.try_get(0)?)
    }

    fn pair(&mut self, sql: &'static str, parameters: Parameters) -> Reply<(Option<i64>, i64)> {
        let [outcome, more] = self.value::<Vec<i64>>(sql, parameters)?[..] else { return Err(Failure::Ended) };
        Ok((unless_ended(outcome)?, more))
    }

    /// Takes a `$JOB`, or the one that it had. That waits for any write of its earlier connection, and bars later ones.
    fn register(&mut self, process: i64) -> Reply<()> {
        const FORGET: &str =
            "WITH old AS (DELETE FROM mlite_sessions WHERE expires < now() - interval '1 day' RETURNING job)
            DELETE FROM mlite_locks WHERE job IN (SELECT job FROM old)";
        const TAKE: &str = "INSERT INTO mlite_sessions VALUES ($1, $2, $3, pg_backend_pid(), now() + interval '10 seconds')
            ON CONFLICT (job) DO UPDATE SET epoch = excluded.epoch, backend = excluded.backend, expires = excluded.expires
            WHERE mlite_sessions.owner = excluded.owner RETURNING job";
        let Identity { job: earlier, owner, epoch } = self.identity;
        self.query(FORGET, &[])?;
        let mut job = if earlier == 0 { process } else { earlier };
        while self.query(TAKE, &[&job, &owner, &epoch])?.is_none() {
            if earlier != 0 {
                return Err(code::DBFILERR
                    .because("another process has taken this one's $JOB: open the database anew")
                    .into());
            }
            job += i64::from(JOB_STRIDE);
        }
        self.identity.job = job;
        if earlier != 0 {
            self.query("DELETE FROM mlite_locks WHERE job = $1", &[&job])?;
        }
        Ok(())
    }

    /// Gives up the `$JOB`, and any locks.
    pub fn leave(&mut self) -> Reply<()> {
        const LEAVE: &str = "WITH own AS (DELETE FROM mlite_sessions WHERE job = $1 AND epoch IN ($2, 0) RETURNING job)
            DELETE FROM mlite_locks WHERE job IN (SELECT job FROM own)";
        let Identity { job, epoch, .. } = self.identity;
        if self.open != Open::None {
            self.say("ROLLBACK", Open::None)?;
        }
        if std::mem::replace(&mut self.role, Role::Reader) == Role::Writer {
            self.query(LEAVE, &[&job, &epoch])?;
        }
        Ok(())
    }

    /// Shows that this client is alive.
    pub fn renew(&mut self) -> Reply<()> {
        let (Identity { job, epoch, .. }, hurries) = (self.identity, self.open == Open::None);
        let is_alive = self.role != Role::Writer
            || self.open == Open::Check
            || self.value("SELECT mlite_renew($1, $2, $3)", &[&job, &epoch, &hurries])?;
        if is_alive { Ok(()) } else { Err(Failure::Ended) }
    }

    /// With the changes since `seen`.
    pub fn read(&mut self, seen: i64, window: &Window) -> Reply<Reading> {
        let Identity { job, epoch, .. } = self.identity;
        let row = self.row(window.sql(), &[&job, &epoch, &seen, &window.bound, &(window.most as i64)])?;
        if self.role == Role::Writer && !row.try_get::<_, bool>(1)? {
            return Err(Failure::Ended);
        }
        Ok(Reading(row))
    }

    /// Gives the new version, unless what was read has changed. A turn ends with it.
    pub fn write(&mut self, write: &Write) -> Reply<Option<i64>> {
        const WRITE: &str =
            "SELECT mlite_release(mlite_write($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12), $1, $13, $14)";
        let Identity { job, epoch, .. } = self.identity;
        let Write { seen, reads, removed, keys, values, kinds, changed, release } = write;
        let (name, shares) = release.as_ref().map(|claim| (claim.name.as_bytes(), claim.is_shared)).unzip();
        let outcome = self.value(
            WRITE,
            &[
                &job,
                &epoch,
                seen,
                &reads.lows,
                &reads.highs,
                &removed.lows,
                &removed.highs,
                keys,
                values,
                kinds,
                &changed.lows,
                &changed.highs,
                &name,
                &shares,
            ],
        );
        let version = unless_ended(outcome?)?;
        if version.is_some() {
            self.end()?;
        }
        Ok(version)
    }

    /// Gives the new version and the old value, unless that is no small integer.
    pub fn add(&mut self, key: &[u8], after_key: &[u8], amount: i64) -> Reply<Option<(i64, i64)>> {
        let Identity { job, epoch, .. } = self.identity;
        let (version, old) =
            self.pair("SELECT mlite_add($1, $2, $3, $4, $5)", &[&job, &epoch, &key, &after_key, &amount])?;
        self.end()?;
        Ok(version.map(|version| (version, old)))
    }

    /// Gives the version, if it has got the names. With `reaps`, one who stands in the way is asked to be alive.
    pub fn claim(&mut self, wish: &Wish, reaps: bool) -> Reply<Option<i64>> {
        const CLAIM: &str = "SELECT mlite_claim($1, $2, $3, $4, $5, $6, $7, $8)";
        let (Identity { job, epoch, .. }, hurries) = (self.identity, self.open == Open::None);
        let (Wish { names, shares, rivals, rival_shares }, sees_backends) = (wish, self.server.is_postgresql);
        loop {
            let (version, blocker) =
                self.pair(CLAIM, &[&job, &epoch, &hurries, names, shares, &rivals.lows, &rivals.highs, rival_shares])?;
            if version.is_some()
                || !reaps
                || !self.value::<bool>("SELECT mlite_reap($1, $2)", &[&blocker, &sees_backends])?
            {
                return Ok(version);
            }
        }
    }

    pub fn release(&mut self, claim: &Claim) -> Reply<()> {
        const RELEASE: &str = "SELECT mlite_release(CASE WHEN mlite_renew($1, $2, $3) THEN 0 ELSE -1 END, $1, $4, $5)";
        let (Identity { job, epoch, .. }, hurries) = (self.identity, self.open == Open::None);
        unless_ended(self.value(RELEASE, &[&job, &epoch, &hurries, &claim.name.as_bytes(), &claim.is_shared])?)
            .map(drop)
    }

    fn say(&mut self, sql: &str, open: Open) -> Reply<()> {
        self.open = open;
        Ok(self.server.client.batch_execute(sql)?)
    }

    /// A transaction that is open already will do, and a turn can become a load.
    pub fn begin(&mut self, open: Open) -> Reply<()> {
        match (self.open, open) {
            (Open::None, Open::Turn | Open::Load) => {
                // If this client falls silent, the server ends its turn, and its connection.
                self.say("BEGIN; SET LOCAL idle_in_transaction_session_timeout = '10s'", open)?;
                self.renew()?;
                self.row("SELECT value FROM mlite_counters WHERE name = 'version' FOR UPDATE", &[])?;
            }
            (Open::None, _) => self.say("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", open)?,
            (_, Open::Load) => self.open = open,
            _ => {}
        }
        Ok(())
    }

    pub fn end_check(&mut self) -> Reply<()> {
        if self.open == Open::Check { self.end() } else { Ok(()) }
    }

    pub fn end(&mut self) -> Reply<()> {
        if self.open == Open::None { Ok(()) } else { self.say("COMMIT", Open::None) }
    }

    /// For during a load. The keys are in order.
    pub fn copy(&mut self, Write { removed, keys, values, kinds, .. }: &Write) -> Reply<()> {
        for (low, high) in removed.iter() {
            self.query("DELETE FROM mlite_nodes WHERE key >= $1 AND key < $2", &[&low, &high])?;
        }
        let (Some(first), Some(last)) = (keys.first(), keys.last()) else { return Ok(()) };
        if self.query("SELECT 1 FROM mlite_nodes WHERE key >= $1 AND key <= $2 LIMIT 1", &[first, last])?.is_some() {
            self.query("DELETE FROM mlite_nodes WHERE key = ANY ($1)", &[keys])?;
        }
        let sink = self.server.client.copy_in("COPY mlite_nodes (key, value, kind) FROM STDIN WITH BINARY")?;
        let mut writer = BinaryCopyInWriter::new(sink, &[Type::BYTEA, Type::BYTEA, Type::INT2]);
        for ((key, value), kind) in keys.iter().zip(values).zip(kinds) {
            writer.write(&[key, value, kind])?;
        }
        Ok(writer.finish().map(drop)?)
    }

    /// The bytes that the nodes take.
    pub fn size(&mut self) -> Reply<i64> {
        self.value("SELECT pg_total_relation_size('mlite_nodes')", &[])
    }

    pub fn count_writers(&mut self) -> Reply<i64> {
        self.value("SELECT count(*) FROM mlite_sessions WHERE epoch <> 0 AND expires > now()", &[])
    }
}
