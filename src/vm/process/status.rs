//! ZSHOW.

use bstr::{ByteSlice, ByteVec};

use super::region::REGION;
use crate::builtins::special::ROWS;
use crate::compile::{Place, Slot};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::value::{Node, Value};
use crate::vm::Machine;
use crate::vm::variables::Listing;

/// The two sections of the code T, which are the first lines of G and L.
const TOTALS_OF_GLOBALS: u8 = b'g';
const TOTALS_OF_LOCKS: u8 = b'l';

/// Each code once, in the order given.
fn sections(codes: &[u8]) -> Result<Vec<u8>> {
    let mut sections = Vec::new();
    for code in codes.to_ascii_uppercase() {
        if !b"*ABCDGILRSTV".contains(&code) {
            return Err(code::ZSHOWBADFUNC.because(format!("ZSHOW has no code {}", code.escape_ascii())));
        }
        let parts: &[u8] = if code == b'T' { &[TOTALS_OF_GLOBALS, TOTALS_OF_LOCKS] } else { &[code] };
        for part in parts {
            if !sections.contains(part) {
                sections.push(*part);
            }
        }
    }
    Ok(if sections.contains(&b'*') { b"IVBDLGR".to_vec() } else { sections })
}

impl Machine {
    pub(in crate::vm) fn zshow(&mut self, codes: Slot, to: Option<&Place>) -> Result<()> {
        let sections = sections(&self.value(codes)?.text())?;
        let Some(to) = to else {
            for section in sections {
                self.show_section(&mut Listing::default(), section)?;
            }
            return Ok(());
        };
        let mut trees = Vec::new();
        for section in sections {
            let mut listing = Listing::for_array();
            self.show_section(&mut listing, section)?;
            let section = section.to_ascii_uppercase();
            // A line of totals is number 0.
            let first: i64 = if matches!(section, b'G' | b'L') { 0 } else { 1 };
            let mut tree = Node::default();
            for (number, line) in (first..).zip(listing.into_lines()) {
                tree.child_or_insert(&number.into()).value = line;
            }
            trees.push((Value::byte(section), tree));
        }
        self.replace_children(to, trees)
    }

    /// What ZSHOW would write.
    pub(in crate::vm) fn status_lines(&mut self, codes: &[u8]) -> Result<Vec<Value>> {
        let mut listing = Listing::for_array();
        for section in sections(codes)? {
            self.show_section(&mut listing, section)?;
        }
        Ok(listing.into_lines())
    }

    fn show_section(&mut self, listing: &mut Listing, section: u8) -> Result<()> {
        let lines = match section {
            b'V' => return self.show_locals(listing, None),
            b'B' => self.describe_breakpoints(),
            b'D' => self.with_devices(|devices, scope| devices.describe(scope)),
            b'I' => self.describe_specials(),
            b'L' => self.describe_locks(),
            b'S' => self.describe_stack(),
            b'R' => self.describe_stack_with_checksums(),
            b'G' => self.describe_statistics(),
            TOTALS_OF_GLOBALS => self.describe_statistics()[..1].to_vec(),
            TOTALS_OF_LOCKS => self.describe_locks()[..1].to_vec(),
            // There are no external call tables or relink files to list.
            _ => Vec::new(),
        };
        for line in lines {
            self.list_line(listing, &line)?;
        }
        Ok(())
    }

    /// Those that need a permission are left out where it is not granted.
    fn describe_specials(&mut self) -> Vec<Vec<u8>> {
        let mut rows: Vec<_> = (0..).zip(ROWS).filter(|(_, row)| row.only != Some(Dialect::ObjectScript)).collect();
        rows.sort_by_key(|(_, row)| row.name);
        rows.into_iter().filter_map(|(row, _)| self.special_as_line(row).ok()).collect()
    }

    fn describe_stack_with_checksums(&self) -> Vec<Vec<u8>> {
        let mut lines = self.describe_stack();
        for line in &mut lines {
            let Some(caret) = line.find_byte(b'^') else { continue };
            let end = line[caret..].find_byte(b' ').map_or(line.len(), |length| caret + length);
            if let Some(checksum) = self.routines.checksum(&line[caret + 1..end]) {
                line.insert_str(end, format!(":{checksum}"));
            }
        }
        lines
    }

    /// The totals, and the same for the one region.
    fn describe_statistics(&self) -> Vec<Vec<u8>> {
        let statistics = self.statistics();
        let of_region =
            [b"GLD:", &*self.process.database.text(), format!(",REG:{REGION},{statistics}").as_bytes()].concat();
        vec![format!("GLD:*,REG:*,{statistics}").into_bytes(), of_region]
    }

    fn describe_locks(&self) -> Vec<Vec<u8>> {
        let locks = self.globals.locks();
        let mut lines = vec![format!("MLG:{},MLT:{}", locks.granted, locks.timed_out).into_bytes()];
        for (claim, count) in locks.list() {
            // The name of a lock has any caret of its own.
            let name = self.global_name(&claim.name);
            let kind = if claim.is_shared { "#\"S\"" } else { "" };
            lines.push([b"LOCK ", &name.text()[1..], format!("{kind} LEVEL={count}").as_bytes()].concat());
        }
        lines
    }
}
