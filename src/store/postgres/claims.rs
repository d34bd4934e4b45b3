//! Waiting for LOCK's names. No engine with PostgreSQL's protocol need have notifications, so a waiter asks again and again.

use std::sync::Arc;
use std::time::Duration;

use super::connection::Wish;
use super::reader::Reader;
use super::session::Effect;
use crate::fault::Result;
use crate::meter::{Meter, WAIT_SLICE};
use crate::store::Claim;
use crate::store::key::{after_all, just_after};
use crate::system::clock::{self, Instant};

const SHORTEST_PAUSE: Duration = Duration::from_millis(1);
/// Between two questions whether the holder is alive.
const SUSPICION: Duration = Duration::from_millis(100);

fn wish(names: &[&Claim]) -> Wish {
    let mut wish = Wish::default();
    for Claim { name, is_shared } in names {
        let name = name.as_bytes();
        wish.names.push(name.into());
        wish.shares.push(*is_shared);
        wish.rivals.push(name, &after_all(name));
        // The name and each subscript end in a zero.
        for end in memchr::memchr_iter(0, &name[..name.len() - 1]) {
            wish.rivals.push(&name[..=end], &just_after(&name[..=end]));
        }
        wish.rival_shares.resize(wish.rivals.lows.len(), *is_shared);
    }
    wish
}

pub fn claim(reader: &mut Reader, names: &[&Claim], timeout: Option<Duration>, meter: &Meter) -> Result<bool> {
    reader.settle(meter)?;
    let (wish, since) = (Arc::new(wish(names)), Instant::now());
    // A wait comes after a try that has asked.
    let mut suspected = Some(since).filter(|_| timeout != Some(Duration::ZERO));
    loop {
        let (wish, sent) = (wish.clone(), Instant::now());
        let reaps = suspected.is_none_or(|time| time.elapsed() > SUSPICION);
        if reaps {
            suspected = Some(sent);
        }
        if let Some(version) =
            reader.session.ask(Effect::Fleeting, meter, move |connection| connection.claim(&wish, reaps))?
        {
            reader.session.count_claims(names.len() as isize);
            reader.note_version(version, sent);
            return Ok(true);
        }
        reader.doubt();
        let Some(left) = timeout.unwrap_or(Duration::MAX).checked_sub(since.elapsed()) else { return Ok(false) };
        meter.check_idle(since)?;
        clock::sleep((since.elapsed() / 2).clamp(SHORTEST_PAUSE, 2 * WAIT_SLICE).min(left));
    }
}
