//! A store of the host's own.

use std::io;
use std::ops::Bound;

use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::store::{Batch, BatchStore, Change, Lookup};
use crate::value::{Direction, Value};

/// An ordered map from bytes to bytes, in which an engine keeps its globals. See [`crate::Builder::store`].
///
/// The order of keys, byte by byte, is M's collation, and their encoding is that of the database file. The engine
/// takes itself for the store's only user. It gathers its writes, and passes them on at a TCOMMIT, every few
/// milliseconds of a busy script, and before it returns to the host.
///
/// ```
/// use std::collections::BTreeMap;
/// use std::io;
/// use std::ops::Bound;
///
/// #[derive(Default)]
/// struct Map(BTreeMap<Vec<u8>, Vec<u8>>);
///
/// impl mlite::Store for Map {
///     fn get(&mut self, key: &[u8]) -> io::Result<Option<Vec<u8>>> {
///         Ok(self.0.get(key).cloned())
///     }
///     fn first(&mut self, range: (Bound<&[u8]>, Bound<&[u8]>)) -> io::Result<Option<Vec<u8>>> {
///         Ok(self.0.range::<[u8], _>(range).next().map(|entry| entry.0.clone()))
///     }
///     fn last(&mut self, range: (Bound<&[u8]>, Bound<&[u8]>)) -> io::Result<Option<Vec<u8>>> {
///         Ok(self.0.range::<[u8], _>(range).next_back().map(|entry| entry.0.clone()))
///     }
///     fn write(&mut self, changes: Vec<(Vec<u8>, Option<Vec<u8>>)>) -> io::Result<()> {
///         for (key, value) in changes {
///             match value {
///                 Some(value) => self.0.insert(key, value),
///                 None => self.0.remove(&key),
///             };
///         }
///         Ok(())
///     }
/// }
///
/// let mut m = mlite::Engine::builder().store(Map::default()).build()?;
/// m.exec("set ^bed(10)=1,^bed(9)=2,^ward=3")?;
/// m.exec("kill ^ward")?;
/// assert_eq!(m.eval(r#"$order(^bed(""))_$data(^ward)"#)?, "90");
/// # Ok::<(), mlite::Error>(())
/// ```
pub trait Store: Send {
    /// The value of a key.
    fn get(&mut self, key: &[u8]) -> io::Result<Option<Vec<u8>>>;

    /// The least key in a range.
    fn first(&mut self, range: (Bound<&[u8]>, Bound<&[u8]>)) -> io::Result<Option<Vec<u8>>>;

    /// The greatest key in a range.
    fn last(&mut self, range: (Bound<&[u8]>, Bound<&[u8]>)) -> io::Result<Option<Vec<u8>>>;

    /// Sets each key, or removes it for `None`, in order: all of them, or on an error none.
    fn write(&mut self, changes: Vec<(Vec<u8>, Option<Vec<u8>>)>) -> io::Result<()>;
}

pub struct Adapter(pub Box<dyn Store>);

fn checked<T>(result: io::Result<T>) -> Result<T> {
    result.map_err(|error| code::DBFILERR.because(format!("the host's store failed: {error}")))
}

impl Lookup for Adapter {
    fn get(&mut self, key: &[u8], _: &Meter) -> Result<Option<Value>> {
        Ok(checked(self.0.get(key))?.map(Value::from))
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, _: &Meter) -> Result<bool> {
        let key = checked(match direction {
            Direction::Forward => self.0.first((Bound::Included(bound), Bound::Unbounded)),
            Direction::Backward => self.0.last((Bound::Unbounded, Bound::Excluded(bound))),
        })?;
        let Some(key) = key else { return Ok(false) };
        *found = key;
        Ok(true)
    }
}

impl BatchStore for Adapter {
    fn write(&mut self, batch: Batch, meter: &Meter) -> Result<()> {
        let mut changes = Vec::new();
        batch(&mut |change| {
            match change {
                Change::Set(key, value) => changes.push((key.to_vec(), Some(value.text().to_vec()))),
                Change::Remove(from, until) => {
                    let (mut bound, mut key) = (from.to_vec(), Vec::new());
                    while self.seek(&bound, Direction::Forward, &mut key, meter)? && *key < *until {
                        bound = [&key[..], &[0]].concat();
                        changes.push((std::mem::take(&mut key), None));
                    }
                }
            }
            Ok(())
        })?;
        checked(self.0.write(changes))
    }
}
