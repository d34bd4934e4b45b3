//! Joining a database and leaving it. The first to come sets up the side files, and the last to go removes them.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};

use super::base::{self, Base, Format};
use super::contents::Contents;
use super::durability;
use super::header::{Header, LAYOUT};
use super::latch::Latch;
use super::member::{self, Files, Member};
use super::paths::{INDEX, LOCKS, LOG, Paths, SideFile, refused, unusable};
use super::presence::Presence;
use super::record::{Replay, Tail, WORD};
use super::upgrade::upgrade;
use crate::fault::Result;
use crate::meter::Meter;
use crate::system::files;
use crate::system::mapping::{self, Mapping};

pub fn join(paths: Paths, meter: &Meter) -> Result<(Arc<Member>, Contents)> {
    let presence = Presence::for_writing(&paths)?;
    let gate = presence.pass_gate(meter)?;
    let (base, files) = if presence.has_company()? {
        let files = open_side_files(&paths, &presence)?;
        base::is_unborn(&paths, presence.file()?)?;
        (Base::open(&paths, true)?, files)
    } else {
        let base = prepare_base(&paths, &presence)?;
        let files = create_side_files(&paths, &presence, &base)?;
        (base, files)
    };
    let place = member::enrol(&paths, &presence, &files.header[0])?;
    drop(gate);
    let member = Arc::new(Member::new(paths, presence, files, place));
    Ok((member.clone(), Contents::new(member, base)))
}

/// Opens the data file, when nobody else has, and brings it to today's format.
fn prepare_base(paths: &Paths, presence: &Presence) -> Result<Base> {
    let failed = |error| unusable(&paths.data, error);
    if base::is_unborn(paths, presence.file()?)? {
        presence.file()?.set_length(0).map_err(failed)?;
    }
    let mut base = Base::open(paths, true)?;
    base.renew()?;
    match base.format() {
        Format::WithLog { .. } => return Ok(base),
        Format::WithoutLog => upgrade(paths, presence.file()?, &mut base)?,
        Format::Blank => {
            // No page of the first commit may reach the disk before those that say what the file is.
            base.sync()?;
            files::sync_folder(paths.folder()).map_err(failed)?;
            base.write(&mut |_| Ok(()), 0)?;
        }
    }
    base.renew()?;
    Ok(base)
}

fn create_side_files(paths: &Paths, presence: &Presence, base: &Base) -> Result<Files> {
    let data = presence.file()?;
    let log = match recover_log(paths, base)? {
        Some(log) => log,
        None => SideFile::create(paths.beside(LOG), data)?,
    };
    let index = SideFile::create(paths.beside(INDEX), data)?;
    let mut header = Mapping::<Header>::at(0);
    index.checked(index.file.reserve(header.end_of(1)))?;
    index.checked(header.cover(&index.file, 1))?;
    let Header { roster, progress, .. } = &header[0];
    roster.log_words.store(log.length()? / WORD as u64, Relaxed);
    // Tickets start anywhere, so that an index that was left behind names nobody who is alive.
    roster.last_ticket.store(RandomState::new().hash_one(0) as u32, Relaxed);
    progress.base.store(base.commit(), Relaxed);
    // The first to take the latch finds the index unsettled, and builds it.
    progress.sequence.store(1, Relaxed);
    roster.layout.store(LAYOUT, SeqCst);
    Ok(Files { log, index, header })
}

/// The log that a crash has left, if it has a commit that the data file lacks.
fn recover_log(paths: &Paths, base: &Base) -> Result<Option<SideFile>> {
    let (path, format) = (paths.beside(LOG), base.format());
    let Format::WithLog { salt } = format else { return Ok(None) };
    if !files::has_contents(&path) {
        return Ok(None);
    }
    let log = SideFile::open(path)?;
    // The crash may have come before a checkpoint's end, and the log is about to go.
    base.sync()?;
    let mut replay = Replay::new(&log.file, Tail { words: 0, chain: salt });
    while log.checked(replay.next_commit())? {}
    if replay.tail.words == 0 {
        return Ok(None);
    }
    // Records beyond a torn one would come back to life if the same record were ever written in its place.
    log.checked(log.file.set_length((replay.tail.words * WORD) as u64))?;
    log.checked(mapping::sync(&log.file, 0..u64::MAX))?;
    Ok(Some(log))
}

fn open_side_files(paths: &Paths, presence: &Presence) -> Result<Files> {
    let estranged = || {
        refused(&paths.data, "other processes have it open, but the files that they share are not beside it")
            .with_hint("it has a second name, or is mounted without its folder, or those files have been removed")
    };
    if !files::exists(&paths.beside(INDEX)) || !files::exists(&paths.beside(LOG)) {
        return Err(estranged());
    }
    let (index, log) = (SideFile::open(paths.beside(INDEX))?, SideFile::open(paths.beside(LOG))?);
    let mut header = Mapping::<Header>::at(0);
    index.checked(header.cover(&index.file, 1))?;
    if header[0].roster.layout.load(SeqCst) != LAYOUT {
        return Err(refused(&paths.data, "a different release of mlite has it open"));
    }
    let mut is_anyone_listed = false;
    for seat in member::taken_seats(&header[0]) {
        is_anyone_listed = is_anyone_listed || presence.is_alive(seat.ticket.load(Relaxed))?;
    }
    // The last of the others may have died just now.
    if !is_anyone_listed && presence.has_company()? {
        return Err(estranged());
    }
    Ok(Files { log, index, header })
}

/// Gives up the seat. Tells whether all that has been committed is now in the data file, with no log left.
pub fn leave(member: &Member, contents: &mut Contents, meter: &Meter) -> Result<bool> {
    let _gate = member.presence.pass_gate(meter)?;
    let is_tidied = !member.presence.has_company()? && tidy(member, contents, meter).unwrap_or(false);
    member.seat().ticket.store(0, SeqCst);
    member.presence.return_ticket(member.ticket)?;
    Ok(is_tidied)
}

fn tidy(member: &Member, contents: &mut Contents, meter: &Meter) -> Result<bool> {
    let _latch = Latch::take(&member.header().progress.latch, member, meter)?;
    contents.catch_up()?;
    if !contents.checkpoint()? {
        // Those who have died may have left writes that are not on the disk.
        return durability::sync(member).map(|_| false);
    }
    if member.header().roster.has_lock_table.load(Relaxed) != 0 && member.index.file.is_at(&member.index.path) {
        let _ = files::remove_in_use(&member.paths.beside(LOCKS));
    }
    member.log.remove();
    member.index.remove();
    Ok(true)
}
