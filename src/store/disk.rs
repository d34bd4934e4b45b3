//! Globals in an LMDB file.

use std::ops::Bound::{Excluded, Included};
use std::path::Path;
use std::sync::Arc;

use heed::{RoTxn, WithoutTls};

use super::environment::{Environment, Pin, fault};
use super::key::after_all;
use super::latches::Latches;
use super::{Backend, Batch, Change, Lookup};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::value::{Direction, Value, View, number};

// A stored value's last byte.
const STRING: u8 = 0;
const DECIMAL: u8 = 1;
const DOUBLE: u8 = 2;

fn encode(value: &Value, bytes: &mut Vec<u8>) {
    bytes.clear();
    match value.view() {
        View::Double(double) => bytes.extend(double.to_le_bytes().into_iter().chain([DOUBLE])),
        _ => {
            bytes.extend_from_slice(&value.text());
            bytes.push(if value.is_number() { DECIMAL } else { STRING });
        }
    }
}

fn decode(bytes: &[u8]) -> Result<Value> {
    match *bytes {
        [ref text @ .., STRING] if text.len() <= Value::MAX_LENGTH => Ok(Value::string(text)),
        [ref text @ .., DECIMAL] => number::from_text(text, Dialect::ObjectScript),
        [a, b, c, d, e, f, g, h, DOUBLE] => Ok(Value::double(f64::from_le_bytes([a, b, c, d, e, f, g, h]))),
        _ => Err(code::DBFILERR.because("the database has a damaged value")),
    }
}

pub struct Disk {
    /// Before the pin, so that it ends first.
    snapshot: Option<(RoTxn<'static, WithoutTls>, Pin)>,
    environment: Arc<Environment>,
}

/// What a transaction of either kind reads.
struct Reader<'a> {
    environment: &'a Environment,
    transaction: &'a RoTxn<'a>,
}

impl<'a> Reader<'a> {
    fn value(&self, key: &[u8]) -> Result<Option<Value>> {
        let found = self.environment.globals.get(self.transaction, key);
        found.map_err(|error| fault(&self.environment.path, error))?.map(decode).transpose()
    }

    fn neighbour(&self, bound: &[u8], direction: Direction) -> Result<Option<&'a [u8]>> {
        let found = match direction {
            Direction::Forward => self.environment.globals.get_greater_than_or_equal_to(self.transaction, bound),
            Direction::Backward => self.environment.globals.get_lower_than(self.transaction, bound),
        };
        Ok(found.map_err(|error| fault(&self.environment.path, error))?.map(|(key, _)| key))
    }
}

impl Lookup for Reader<'_> {
    fn get(&mut self, key: &[u8]) -> Result<Option<Value>> {
        self.value(key)
    }

    fn seek(&mut self, bound: &[u8], direction: Direction) -> Result<Option<&[u8]>> {
        self.neighbour(bound, direction)
    }
}

impl Disk {
    pub fn open(path: &Path) -> Result<Disk> {
        Ok(Disk { snapshot: None, environment: Environment::open(path)? })
    }

    /// Runs `attempt` again after an error that a larger map cures. It is given a pin to hold for its transaction.
    fn persist<T>(environment: &Arc<Environment>, mut attempt: impl FnMut(Pin) -> heed::Result<T>) -> Result<T> {
        loop {
            match environment.pin().and_then(&mut attempt) {
                Err(error) if environment.recover(&error).map_err(|error| fault(&environment.path, error))? => {}
                result => return result.map_err(|error| fault(&environment.path, error)),
            }
        }
    }

    #[inline]
    fn reader(&mut self) -> Result<Reader<'_>> {
        let environment = &self.environment;
        let (transaction, _) = match &mut self.snapshot {
            Some(snapshot) => snapshot,
            none => {
                none.insert(Disk::persist(environment, |pin| Ok((environment.lmdb.clone().static_read_txn()?, pin)))?)
            }
        };
        Ok(Reader { environment, transaction })
    }
}

impl Backend for Disk {
    fn commit(&mut self, check: &mut dyn FnMut(&mut dyn Lookup) -> Result<bool>, batch: Batch) -> Result<bool> {
        self.release();
        let (environment, mut encoded) = (&self.environment, Vec::new());
        Disk::persist(environment, |_pin| {
            // A dead process's snapshot would keep pages from being used again.
            environment.lmdb.clear_stale_readers()?;
            let (mut transaction, globals, mut failure) = (environment.lmdb.write_txn()?, environment.globals, None);
            let checked = check(&mut Reader { environment, transaction: &transaction });
            if !matches!(checked, Ok(true)) {
                return Ok(checked);
            }
            let applied = batch(&mut |change| {
                let done = match change {
                    Change::Set(key, value) => {
                        encode(value, &mut encoded);
                        globals.put(&mut transaction, key, &encoded)
                    }
                    Change::Remove(key) => globals.delete(&mut transaction, key).map(drop),
                    Change::RemoveAll(root) => globals
                        .delete_range(&mut transaction, &(Included(root), Excluded(&after_all(root)[..])))
                        .map(drop),
                };
                done.map_err(|error| code::DBFILERR.because(failure.insert(error).to_string()))
            });
            match (failure, applied) {
                (Some(error), _) => Err(error),
                (_, Err(fault)) => Ok(Err(fault)),
                _ => transaction.commit().map(|()| Ok(true)),
            }
        })?
    }

    fn reserve(&mut self, bytes: usize) -> Result<()> {
        self.release();
        self.environment.reserve(bytes).map_err(|error| fault(&self.environment.path, error))
    }

    fn release(&mut self) {
        self.snapshot = None;
    }

    fn version(&mut self) -> Result<usize> {
        Ok(self.reader()?.transaction.id())
    }

    fn latches(&self) -> Option<Latches> {
        let mut path = self.environment.path.clone().into_os_string();
        path.push("-names");
        Some(Latches::new(path.into()))
    }
}

impl Lookup for Disk {
    fn get(&mut self, key: &[u8]) -> Result<Option<Value>> {
        self.reader()?.value(key)
    }

    fn seek(&mut self, bound: &[u8], direction: Direction) -> Result<Option<&[u8]>> {
        self.reader()?.neighbour(bound, direction)
    }
}
