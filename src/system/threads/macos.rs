//! macOS 14.4 brought the calls that sleep on a word of shared memory. They are looked up by name, so that the program
//! still starts on an earlier system, where a sleeper looks at its word again and again.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_int, c_void};
use std::mem::transmute;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use nix::libc;

/// The address, the value, its size, flags, a clock, and the nanoseconds to wait.
type Wait = unsafe extern "C" fn(*mut c_void, u64, usize, u32, u32, u64) -> c_int;
/// The address, the size of its value, and flags.
type Wake = unsafe extern "C" fn(*mut c_void, usize, u32) -> c_int;

// The types are those that `libc` declares. Nothing is linked by this.
const _: Wait = libc::os_sync_wait_on_address_with_timeout;
const _: [Wake; 2] = [libc::os_sync_wake_by_address_any, libc::os_sync_wake_by_address_all];

const SHORTEST_NAP: Duration = Duration::from_micros(50);
const LONGEST_NAP: Duration = Duration::from_millis(2);

struct Calls {
    wait: Wait,
    wake_any: Wake,
    wake_all: Wake,
}

static CALLS: LazyLock<Option<Calls>> = LazyLock::new(|| {
    let wait = find(c"os_sync_wait_on_address_with_timeout")?;
    let wake_any = find(c"os_sync_wake_by_address_any")?;
    let wake_all = find(c"os_sync_wake_by_address_all")?;
    // SAFETY: the system's functions of these names have these types.
    unsafe {
        Some(Calls {
            wait: transmute::<*mut c_void, Wait>(wait),
            wake_any: transmute::<*mut c_void, Wake>(wake_any),
            wake_all: transmute::<*mut c_void, Wake>(wake_all),
        })
    }
});

fn find(name: &CStr) -> Option<*mut c_void> {
    // SAFETY: the name ends with a zero.
    let address = unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) };
    if address.is_null() { None } else { Some(address) }
}

pub fn sleep_on(word: &AtomicU32, seen: u32, longest: Duration) {
    let Some(calls) = &*CALLS else { return watch(word, seen, longest) };
    // The system refuses a time of zero.
    let nanoseconds = longest.as_nanos().clamp(1, i64::MAX as u128) as u64;
    let (flags, clock) = (libc::OS_SYNC_WAIT_ON_ADDRESS_SHARED, libc::OS_CLOCK_MACH_ABSOLUTE_TIME);
    // SAFETY: the word is aligned and of this size, and is only read.
    unsafe { (calls.wait)(word.as_ptr().cast(), seen.into(), size_of::<u32>(), flags, clock, nanoseconds) };
}

fn watch(word: &AtomicU32, seen: u32, longest: Duration) {
    let since = Instant::now();
    while word.load(Ordering::SeqCst) == seen {
        let waited = since.elapsed();
        let Some(left) = longest.checked_sub(waited) else { return };
        std::thread::sleep((waited / 8).clamp(SHORTEST_NAP, LONGEST_NAP).min(left));
    }
}

pub fn wake(word: &AtomicU32, most: u32) {
    let Some(calls) = &*CALLS else { return };
    let wake = if most == 1 { calls.wake_any } else { calls.wake_all };
    // SAFETY: the word is aligned and of this size.
    unsafe { wake(word.as_ptr().cast(), size_of::<u32>(), libc::OS_SYNC_WAKE_BY_ADDRESS_SHARED) };
}
