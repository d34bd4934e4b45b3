//! What JavaScript knows by a number, until it says to forget that.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use mlite::{Cursor, Program, Value};

#[derive(Clone)]
pub enum Held {
    Program(Program),
    Object(Value),
    Cursor(Cursor),
}

thread_local! {
    static HELD: RefCell<BTreeMap<u64, Held>> = const { RefCell::new(BTreeMap::new()) };
    static LAST: Cell<u64> = const { Cell::new(0) };
}

pub fn hold(held: Held) -> f64 {
    LAST.set(LAST.get() + 1);
    let id = LAST.get() as f64;
    replace(id, held);
    id
}

pub fn replace(id: f64, held: Held) {
    HELD.with_borrow_mut(|all| all.insert(id as u64, held));
}

pub fn get(id: f64) -> Held {
    HELD.with_borrow(|all| all[&(id as u64)].clone())
}

pub fn forget(id: f64) {
    HELD.with_borrow_mut(|all| all.remove(&(id as u64)));
}
