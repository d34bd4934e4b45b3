//! The statement that reads, and its answer.

use postgres::Row;
use postgres::types::FromSql;

use super::faults::Reply;
use super::spans::Spans;
use crate::fault::code;
use crate::value::Direction;

/// A longer value comes only if its own key is the bound. The statement has the number too.
const LONGEST_UNASKED: usize = 2048;

/// One statement, so that the version, the changes and the nodes are of one moment. The nodes come as two strings, which
/// takes the server little more than finding them does; arrays or rows would take it twice as long.
macro_rules! statement {
    ($comparison:literal, $order:literal) => {
        concat!(
            r"SELECT (SELECT value FROM mlite_counters WHERE name = 'version'),
                EXISTS (SELECT 1 FROM mlite_sessions WHERE job = $1 AND epoch = $2), changes.*, nodes.*
            FROM (SELECT array_agg(low) AS lows, array_agg(high) AS highs FROM mlite_changes WHERE version > $3) AS changes,
                (SELECT string_agg(key, '\x00'::bytea) AS keys, array_agg(octet_length(value)::bigint * 4 + kind) AS shapes,
                    string_agg(CASE WHEN octet_length(value) <= 2048 OR key = $4 THEN value END, ''::bytea) AS contents
                FROM (SELECT * FROM mlite_nodes WHERE key ",
            $comparison,
            " $4 ORDER BY key ",
            $order,
            " LIMIT $5) AS near) AS nodes"
        )
    };
}

/// The nodes nearest to a bound.
#[derive(Clone)]
pub struct Window {
    pub bound: Vec<u8>,
    pub direction: Direction,
    pub most: usize,
}

impl Window {
    pub fn sql(&self) -> &'static str {
        if self.direction == Direction::Forward { statement!(">=", "ASC") } else { statement!("<", "DESC") }
    }
}

pub struct Reading(pub Row);

pub struct Node<'a> {
    pub key: &'a [u8],
    pub kind: u8,
    pub value: Option<&'a [u8]>,
}

impl Reading {
    pub fn version(&self) -> Reply<i64> {
        Ok(self.0.try_get(0)?)
    }

    fn column<'a, T: Default + FromSql<'a>>(&'a self, index: usize) -> Reply<T> {
        Ok(self.0.try_get::<_, Option<T>>(index)?.unwrap_or_default())
    }

    pub fn changes(&self) -> Reply<Spans> {
        Ok(Spans { lows: self.column(2)?, highs: self.column(3)? })
    }

    /// In no promised order.
    pub fn nodes(&self, window: &Window) -> Reply<Vec<Node<'_>>> {
        let damaged = || code::DBFILERR.because("mlite_nodes has a row that mlite did not write");
        let (mut keys, shapes, mut contents): (&[u8], Vec<i64>, &[u8]) =
            (self.column(4)?, self.column(5)?, self.column(6)?);
        // A key ends in a zero and never has two in a row.
        let end_of_key = memchr::memmem::Finder::new(&[0, 0]);
        let mut nodes = Vec::with_capacity(shapes.len());
        for shape in shapes {
            let key = keys.split_off(..end_of_key.find(keys).map_or(keys.len(), |end| end + 1)).ok_or_else(damaged)?;
            keys.split_off_first();
            let length = (shape / 4) as usize;
            let is_sent = length <= LONGEST_UNASKED || key == window.bound;
            let value = is_sent.then(|| contents.split_off(..length).ok_or_else(damaged)).transpose()?;
            if key.last() != Some(&0) {
                return Err(damaged().into());
            }
            nodes.push(Node { key, kind: (shape % 4) as u8, value });
        }
        Ok(nodes)
    }
}
