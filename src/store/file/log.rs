//! The log as members have it, mapped into memory. What is written there outlives its writer.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::member::Member;
use super::record::{self, Head, Tail, WORD, damaged};
use crate::fault::Result;
use crate::store::backend::{Change, RangeVisitor};
use crate::system::mapping::{GRANULE, Mapping};
use crate::value::Value;

/// The file doubles until it grows by this much at a time.
const LARGEST_GROWTH: usize = 2 << 20;
/// A buffer that has held a longer record than this is not kept.
const LARGEST_BUFFER: usize = 2 << 20;

pub struct Log {
    member: Arc<Member>,
    words: Mapping<AtomicU64>,
    buffer: Vec<u8>,
}

/// Copies bytes that start at a word. The index may point anywhere while another process is changing it.
#[inline]
fn copy(words: &[AtomicU64], start: usize, length: usize, bytes: &mut Vec<u8>) -> Result<()> {
    let source = words.get(start..).and_then(|rest| rest.get(..length.div_ceil(WORD))).ok_or_else(damaged)?;
    bytes.resize(source.len() * WORD, 0);
    for (chunk, word) in bytes.as_chunks_mut().0.iter_mut().zip(source) {
        *chunk = word.load(Relaxed).to_ne_bytes();
    }
    bytes.truncate(length);
    Ok(())
}

impl Log {
    pub fn new(member: Arc<Member>) -> Log {
        Log { member, words: Mapping::at(0), buffer: Vec::new() }
    }

    /// Maps as much as others may have written.
    #[inline]
    pub fn catch_up(&mut self) -> Result<()> {
        let Member { log, .. } = &*self.member;
        let count = self.member.header().roster.log_words.load(Acquire) as usize;
        log.checked(self.words.cover(&log.file, count))
    }

    pub fn require_uncut(&self) -> Result<()> {
        self.member.log.require_length(self.words.end_of(self.words.len()))
    }

    /// The room is written and not just reserved, so that a sync has no more to record than the data.
    #[cold]
    fn grow(&mut self, words: usize) -> Result<()> {
        let Member { log, .. } = &*self.member;
        let old = self.words.len() * WORD;
        let new = ((words * WORD).max(old + old.min(LARGEST_GROWTH)) as u64).next_multiple_of(GRANULE);
        log.checked(log.file.write_zeros(old as u64, new))?;
        log.checked(self.words.cover(&log.file, new as usize / WORD))?;
        self.member.header().roster.log_words.store(new / WORD as u64, Release);
        Ok(())
    }

    /// Writes a change at the tail and moves that on. It does not count until a record at or after it is sealed.
    #[inline]
    pub fn append(&mut self, change: Change, tail: &mut Tail) -> Result<()> {
        record::encode(change, &mut self.buffer);
        let start = tail.words;
        tail.advance(&self.buffer);
        if tail.words > self.words.len() {
            self.grow(tail.words)?;
        }
        for (word, bytes) in self.words[start..tail.words].iter().zip(self.buffer.as_chunks().0) {
            word.store(u64::from_ne_bytes(*bytes), Relaxed);
        }
        self.words[tail.words - 1].store(tail.chain.to_le(), Relaxed);
        if self.buffer.capacity() > LARGEST_BUFFER {
            self.buffer = Vec::new();
        }
        Ok(())
    }

    /// Ends a commit with the record that was appended last.
    #[inline]
    pub fn seal(&self, tail: Tail) {
        self.words[tail.words - 1].store(tail.seal().to_le(), Release);
    }

    #[inline(always)]
    fn head(&self, record: usize) -> Result<Head> {
        Ok(Head(u64::from_le(self.words.get(record).ok_or_else(damaged)?.load(Relaxed))))
    }

    /// The value in the record that starts at a word.
    #[inline]
    pub fn value(&mut self, record: usize) -> Result<Value> {
        let head = self.head(record)?;
        let start = record + head.value_offset();
        // The checksum follows, so two words are there even if the value takes one.
        if head.value_length() < 2 * WORD
            && let Some([low, high]) = self.words.get(start..).and_then(<[_]>::first_chunk)
        {
            let [low, high] = [low, high].map(|word| u128::from(u64::from_le(word.load(Relaxed))));
            return record::decode_short(head.kind(), low | high << 64, head.value_length());
        }
        copy(&self.words, start, head.value_length(), &mut self.buffer)?;
        record::decode(head.kind(), &self.buffer)
    }

    /// Visits the keys that the records between two words have changed, unless there are more than `most` records.
    pub fn changes(&mut self, mut record: usize, end: usize, most: usize, visit: RangeVisitor) -> Result<bool> {
        let mut until = Vec::new();
        for _ in 0..most {
            if record >= end {
                break;
            }
            let head = self.head(record)?;
            copy(&self.words, record + 1, head.key_length(), &mut self.buffer)?;
            if head.is_removal() {
                copy(&self.words, record + head.value_offset(), head.value_length(), &mut until)?;
            } else {
                until.clone_from(&self.buffer);
                until.push(0);
            }
            visit(&self.buffer, &until)?;
            record += head.size();
        }
        Ok(record >= end)
    }
}
