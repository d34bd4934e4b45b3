//! Sleeping until another process changes a word, threads that stay out of the host's way, and work on all cores.

cfg_select! {
    unix => {
        mod unix;
        use unix as platform;
    }
    windows => {
        mod windows;
        use windows as platform;
    }
    target_family = "wasm" => {
        mod web;
        use web as platform;
    }
}

use std::io;
use std::sync::atomic::AtomicU32;
use std::thread::{self, JoinHandle};
use std::time::Duration;

const BACKGROUND_STACK: usize = 128 << 10;

/// Sleeps while a word of shared memory has the value `seen`, for at most `longest`. It may return early.
pub fn sleep_on(word: &AtomicU32, seen: u32, longest: Duration) {
    platform::sleep_on(word, seen, longest);
}

/// Wakes one of those that sleep on a word, in any process.
pub fn wake_one(word: &AtomicU32) {
    platform::wake(word, 1);
}

/// Wakes all of them.
pub fn wake_all(word: &AtomicU32) {
    platform::wake(word, i32::MAX as u32);
}

/// A small thread to which none of the host's signals is delivered.
pub struct Background(JoinHandle<()>);

impl Background {
    /// `name` is what a debugger shows.
    pub fn start(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<Background> {
        let builder = thread::Builder::new().name(name.into()).stack_size(BACKGROUND_STACK);
        platform::without_signals(|| builder.spawn(work)).map(Background)
    }

    /// Whether its work has returned.
    pub fn is_finished(&self) -> bool {
        self.0.is_finished()
    }

    /// Ends its present or next [`nap`], and waits until its work returns.
    pub fn wake_and_join(self) {
        self.0.thread().unpark();
        let _ = self.0.join();
    }
}

/// Starts a thread that nobody waits for, with a stack of the usual size, to which no signal is delivered.
pub fn leave_running(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    platform::without_signals(|| thread::Builder::new().name(name.into()).spawn(work)).map(drop)
}

/// Sleeps for at most `longest`, or until [`Background::wake_and_join`]. It may return early.
pub fn nap(longest: Duration) {
    thread::park_timeout(longest);
}

/// Runs `work` once on each core, but on no more than `most`, and gives what each has returned.
pub fn on_each_core<T: Send>(most: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    let cores = thread::available_parallelism().map_or(1, usize::from).min(most);
    thread::scope(|scope| {
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(&work)).collect();
        let mut results = Vec::new();
        for worker in workers {
            match worker.join() {
                Ok(result) => results.push(result),
                Err(panic) => std::panic::resume_unwind(panic),
            }
        }
        results
    })
}
