//! One engine's membership of a database: its ticket, its seat, and the files that all members share.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::fence;

use super::header::{Header, MOST_MEMBERS, Seat};
use super::paths::{Paths, SideFile, refused};
use super::presence::Presence;
use crate::fault::Result;
use crate::store::backend::JOB_STRIDE;
use crate::system::mapping::Mapping;
use crate::system::processes;

/// A latch keeps the top bit of its word for itself.
const TICKET_LIMIT: u32 = 1 << 31;

/// Tells this process from one that has the same id in another container.
static PROCESS: LazyLock<u64> = LazyLock::new(|| RandomState::new().hash_one(0));

pub struct Member {
    pub paths: Paths,
    pub presence: Presence,
    pub log: SideFile,
    pub index: SideFile,
    header: Mapping<Header>,
    /// Names this member for as long as anything remembers it. Never 0.
    pub ticket: u32,
    pub seat_number: usize,
}

/// The files of a database that is about to be joined.
pub struct Files {
    pub log: SideFile,
    pub index: SideFile,
    pub header: Mapping<Header>,
}

/// The seats that have been taken and not given up, though their members may have died.
pub fn taken_seats(header: &Header) -> impl Iterator<Item = &Seat> {
    let used = header.seats.iter().take(header.roster.seats_used.load(SeqCst) as usize);
    used.filter(|seat| seat.ticket.load(Relaxed) != 0)
}

/// Takes a ticket and a seat. The caller has the gate.
pub fn enrol(paths: &Paths, presence: &Presence, header: &Header) -> Result<(u32, usize)> {
    let seat_number = free_seat(presence, header)?;
    let Some(seat) = header.seats.get(seat_number) else {
        return Err(refused(&paths.data, &format!("{MOST_MEMBERS} engines have it open, which is the limit")));
    };
    let ticket = loop {
        let ticket = header.roster.last_ticket.fetch_add(1, Relaxed) % TICKET_LIMIT;
        if ticket != 0 && presence.take_ticket(ticket)? {
            break ticket;
        }
    };
    seat.ticket.store(0, Relaxed);
    let process = PROCESS.wrapping_add(processes::id().into());
    seat.job.store(free_job(presence, header, process)?, Relaxed);
    seat.process.store(process, Relaxed);
    seat.reading.store(0, Relaxed);
    seat.ticket.store(ticket, SeqCst);
    header.roster.seats_used.fetch_max(seat_number as u32 + 1, SeqCst);
    Ok((ticket, seat_number))
}

fn free_seat(presence: &Presence, header: &Header) -> Result<usize> {
    let used = &header.seats[..MOST_MEMBERS.min(header.roster.seats_used.load(Relaxed) as usize)];
    if let Some(number) = used.iter().position(|seat| seat.ticket.load(Relaxed) == 0) {
        return Ok(number);
    }
    for (number, seat) in used.iter().enumerate() {
        if !presence.is_alive(seat.ticket.load(Relaxed))? {
            return Ok(number);
        }
    }
    Ok(used.len())
}

/// The process's id, unless a process in another container is using that.
fn free_job(presence: &Presence, header: &Header, process: u64) -> Result<u64> {
    if let Some(sibling) = taken_seats(header).find(|seat| seat.process.load(Relaxed) == process) {
        return Ok(sibling.job.load(Relaxed));
    }
    let mut job = u64::from(processes::id());
    'search: loop {
        for seat in taken_seats(header) {
            if seat.job.load(Relaxed) == job && presence.is_alive(seat.ticket.load(Relaxed))? {
                job += u64::from(JOB_STRIDE);
                continue 'search;
            }
        }
        return Ok(job);
    }
}

impl Member {
    pub fn new(paths: Paths, presence: Presence, files: Files, (ticket, seat_number): (u32, usize)) -> Member {
        let Files { log, index, header } = files;
        Member { paths, presence, log, index, header, ticket, seat_number }
    }

    #[inline(always)]
    pub fn header(&self) -> &Header {
        &self.header[0]
    }

    #[inline(always)]
    pub fn seat(&self) -> &Seat {
        &self.header().seats[self.seat_number % MOST_MEMBERS]
    }

    /// How many members there are, this one among them.
    pub fn count_living(&self) -> Result<usize> {
        let mut count = 0;
        for seat in taken_seats(self.header()) {
            let ticket = seat.ticket.load(Relaxed);
            if ticket == self.ticket || self.presence.is_alive(ticket)? {
                count += 1;
            }
        }
        Ok(count)
    }

    pub fn require_header(&self) -> Result<()> {
        self.index.require_length(self.header.end_of(1))
    }

    /// Whether a commit may now follow `base`. LMDB takes pages that were in use two commits before the latest.
    pub fn may_follow(&self, base: u64) -> Result<bool> {
        // A reader names its commit and then looks at the sequence. Either it sees ours, or we see its seat.
        fence(SeqCst);
        let oldest_safe = base.saturating_sub(1);
        for seat in taken_seats(self.header()) {
            let is_behind = (1..oldest_safe).contains(&seat.reading.load(SeqCst));
            if is_behind && self.presence.is_alive(seat.ticket.load(Relaxed))? {
                return Ok(false);
            }
        }
        Ok(!self.presence.is_pinned_before(oldest_safe)?)
    }
}
