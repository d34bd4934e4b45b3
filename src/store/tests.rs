//! Random histories of several engines, on each kind of store, against a simple model.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::*;
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::value::{Direction, Value, collate};

fn subscripts() -> Vec<Value> {
    let numbers = [(-1, 100), (-15, -1), (-1, -80), (1, -40), (25, -1), (1, 30)]
        .map(|(digits, power)| Value::decimal(digits, power));
    let others = [i64::MIN, -100, -1, 0, 1, 10, 101, i64::MAX].map(Value::integer);
    let texts = ["\0", "\x01", "a", "a\0", "ab", "a subscript that is not short"].map(Value::from);
    let mut all = [&numbers[..], &others, &texts].concat();
    all.sort_by(collate);
    all
}

fn key(path: &[usize]) -> Key {
    let all = subscripts();
    Key::of(b"g", &path.iter().map(|&index| all[index].clone()).collect::<Vec<_>>()).unwrap()
}

#[test]
fn keys_sort_as_subscripts_collate_and_read_back() {
    let keys: Vec<Key> = (0..subscripts().len()).map(|index| key(&[index, 3])).collect();
    assert!(keys.is_sorted_by(|left, right| left < right));
    assert!(keys.iter().zip(subscripts()).all(|(key, subscript)| key.subscripts().next().unwrap().equals(&subscript)));
}

/// Indexes of [`subscripts`], whose order is therefore M's.
type Node = Vec<usize>;
type Model = BTreeMap<Node, i64>;

#[derive(Clone, Debug)]
enum Operation {
    Set(Node, i64),
    Increment(Node),
    Kill(Node),
    KillValue(Node),
    Get(Node),
    Data(Node),
    Query(Node),
    Order(Node, Direction),
}

fn random_node(random: &mut Rng) -> Node {
    let mut node = vec![random.usize(..subscripts().len())];
    for _ in 0..random.usize(..3) {
        node.push(random.usize(..3));
    }
    node
}

impl Operation {
    fn random(random: &mut Rng) -> Operation {
        let node = random_node(random);
        match random.usize(..20) {
            0..5 => Operation::Set(node, random.i64(0..1 << 40)),
            5 => Operation::Increment(node),
            6 | 7 => Operation::Kill(node),
            8 | 9 => Operation::KillValue(node),
            10 | 11 => Operation::Get(node),
            12 | 13 => Operation::Data(node),
            14 | 15 => Operation::Query(node),
            16 | 17 => Operation::Order(node, Direction::Forward),
            _ => Operation::Order(node, Direction::Backward),
        }
    }

    fn is_write(&self) -> bool {
        matches!(self, Operation::Set(..) | Operation::Increment(_) | Operation::Kill(_) | Operation::KillValue(_))
    }

    fn perform(&self, globals: &mut Globals, meter: &Meter) -> Result<String> {
        let mut add = |old: Option<Value>| Ok(Value::integer(old.and_then(|old| old.as_integer()).unwrap_or(0) + 1));
        Ok(match self {
            Operation::Set(node, value) => format!("{:?}", globals.set(&key(node), &Value::integer(*value), meter)?),
            Operation::Increment(node) => format!("{:?}", globals.increment(&key(node), &mut add, meter)?),
            Operation::Kill(node) => format!("{:?}", globals.kill(&key(node), meter)?),
            Operation::KillValue(node) => format!("{:?}", globals.kill_value(&key(node), meter)?),
            Operation::Get(node) => format!("{:?}", globals.get(&key(node), meter)?),
            Operation::Data(node) => format!("{:?}", globals.data(&key(node), meter)?),
            Operation::Query(node) => format!("{:?}", globals.query(&key(node), Direction::Forward, meter)?),
            Operation::Order(node, direction) => format!("{:?}", globals.order(&key(node), *direction, meter)?),
        })
    }

    fn predict(&self, model: &mut Model) -> String {
        match self {
            Operation::Set(node, value) => drop(model.insert(node.clone(), *value)),
            Operation::Kill(node) => model.retain(|other, _| !other.starts_with(node)),
            Operation::KillValue(node) => drop(model.remove(node)),
            Operation::Increment(node) => {
                *model.entry(node.clone()).or_default() += 1;
                return format!("{:?}", Value::integer(model[node]));
            }
            Operation::Get(node) => return format!("{:?}", model.get(node).copied().map(Value::integer)),
            Operation::Data(node) => {
                let has_descendants = model.keys().any(|other| other > node && other.starts_with(node));
                return format!("{}", u8::from(model.contains_key(node)) + 10 * u8::from(has_descendants));
            }
            Operation::Query(node) => return format!("{:?}", model.keys().find(|other| *other > node).map(|n| key(n))),
            Operation::Order(node, direction) => {
                let (&last, parent) = node.split_last().unwrap();
                let mut siblings = model.keys().filter_map(|other| other.strip_prefix(parent)?.first().copied());
                let found = match direction {
                    Direction::Forward => siblings.find(|&other| other > last),
                    Direction::Backward => siblings.rfind(|&other| other < last),
                };
                return format!("{:?}", found.map(|index| subscripts()[index].clone()));
            }
        }
        "()".into()
    }
}

/// What an open transaction has done and been told.
#[derive(Default)]
struct Attempt {
    steps: Vec<(Operation, String)>,
    /// How many steps there were at each TSTART.
    levels: Vec<usize>,
    /// The index of the state in which it began.
    start: usize,
}

impl Attempt {
    /// The state that it leaves, if all its answers are those that it would get alone, starting from `state`.
    fn replayed_on(&self, state: &Model) -> Option<Model> {
        let mut state = state.clone();
        self.steps.iter().all(|(operation, answer)| operation.predict(&mut state) == *answer).then_some(state)
    }
}

fn contents(globals: &mut Globals, meter: &Meter) -> Result<Vec<(Key, i64)>> {
    let (mut cursor, mut all) = (Key::default(), Vec::new());
    while let Some(value) = globals.walk(&key(&[]), &mut cursor, meter)? {
        all.push((cursor.clone(), value.as_integer().unwrap()));
    }
    Ok(all)
}

fn listed(model: &Model) -> Vec<(Key, i64)> {
    model.iter().map(|(node, &value)| (key(node), value)).collect()
}

struct History {
    random: Rng,
    meter: Meter,
    /// Each state that the store has been in.
    states: Vec<Model>,
    commits: usize,
    conflicts: usize,
}

impl History {
    fn new(seed: u64) -> History {
        History {
            random: Rng::with_seed(seed),
            meter: Meter::default(),
            states: vec![Model::new()],
            commits: 0,
            conflicts: 0,
        }
    }

    fn latest(&self) -> &Model {
        self.states.last().unwrap()
    }

    fn step(&mut self, globals: &mut Globals, attempt: &mut Attempt) {
        match self.random.usize(..40) {
            0..3 if attempt.levels.len() < 3 => {
                globals.begin(Terms { can_restart: true, ..Terms::default() }, &self.meter).unwrap();
                if attempt.levels.is_empty() {
                    attempt.start = self.states.len() - 1;
                }
                attempt.levels.push(attempt.steps.len());
            }
            3..8 if !attempt.levels.is_empty() => self.commit(globals, attempt),
            8 if !attempt.levels.is_empty() => {
                let level = self.random.usize(..attempt.levels.len());
                self.roll_back(globals, attempt, level);
            }
            9 if self.random.usize(..4) == 0 => globals.settle(&self.meter).unwrap(),
            10 if attempt.levels.is_empty() => {
                let seen = globals.in_snapshot(&self.meter, |globals| contents(globals, &self.meter)).unwrap();
                assert_eq!(seen, listed(self.latest()));
            }
            _ => self.operate(globals, attempt),
        }
    }

    fn operate(&mut self, globals: &mut Globals, attempt: &mut Attempt) {
        let operation = Operation::random(&mut self.random);
        match operation.perform(globals, &self.meter) {
            Ok(answer) if attempt.levels.is_empty() => {
                let mut state = self.latest().clone();
                assert_eq!(answer, operation.predict(&mut state), "{operation:?}");
                self.states.extend(operation.is_write().then_some(state));
            }
            Ok(answer) => {
                attempt.steps.push((operation, answer));
                let mut states = self.states[attempt.start..].iter().rev();
                assert!(states.any(|state| attempt.replayed_on(state).is_some()), "no state gives {:?}", attempt.steps);
            }
            Err(fault) => {
                assert!(fault.is(&code::TPRETRY), "{fault}");
                self.lose(globals, attempt);
            }
        }
    }

    fn commit(&mut self, globals: &mut Globals, attempt: &mut Attempt) {
        if globals.commit(&self.meter).unwrap() == Outcome::Conflict {
            return self.lose(globals, attempt);
        }
        attempt.levels.pop();
        if attempt.levels.is_empty() {
            if attempt.steps.iter().any(|(operation, _)| operation.is_write()) {
                self.states.push(attempt.replayed_on(self.latest()).expect("it committed what it had misread"));
                self.commits += 1;
            }
            attempt.steps.clear();
        }
    }

    fn lose(&mut self, globals: &mut Globals, attempt: &mut Attempt) {
        assert!(attempt.start + 1 < self.states.len(), "a conflict, though nothing was written");
        self.conflicts += 1;
        self.roll_back(globals, attempt, 0);
    }

    fn roll_back(&mut self, globals: &mut Globals, attempt: &mut Attempt, level: usize) {
        globals.rollback(level, &self.meter).unwrap();
        attempt.steps.truncate(attempt.levels[level]);
        attempt.levels.truncate(level);
    }
}

/// A new database: in the PostgreSQL that `MLITE_POSTGRES` names if that is set, and else a file.
enum Place {
    Folder(tempfile::TempDir),
    #[cfg(feature = "postgres")]
    Server(postgres::Address),
}

impl Place {
    fn new() -> Place {
        #[cfg(feature = "postgres")]
        if let Ok(url) = std::env::var("MLITE_POSTGRES") {
            let schema = format!("test{}", fastrand::u64(..));
            let mut client = ::postgres::Client::connect(&url, ::postgres::NoTls).unwrap();
            client.batch_execute(&format!("CREATE SCHEMA {schema}")).unwrap();
            return Place::Server(postgres::Address::parse(&format!("{url}?options=-csearch_path={schema}")).unwrap());
        }
        Place::Folder(tempfile::tempdir().unwrap())
    }

    fn open_as(&self, is_read_only: bool) -> Globals {
        let backend = match self {
            Place::Folder(folder) if is_read_only => file::open_read_only(folder.path(), &Meter::default()),
            Place::Folder(folder) => file::open(folder.path(), &Meter::default()),
            #[cfg(feature = "postgres")]
            Place::Server(address) => postgres::open(address.clone(), is_read_only, &Meter::default()),
        };
        Globals::new(backend.unwrap())
    }

    fn open(&self) -> Globals {
        self.open_as(false)
    }

    /// A server's engines see each other's writes only after a pause. A file's must without one.
    fn pause(&self, globals: &mut Globals) {
        if !matches!(self, Place::Folder(_)) {
            globals.pause(&Meter::default()).unwrap();
        }
    }
}

#[test]
fn memory_follows_the_model() {
    let (mut history, mut globals, mut attempt) = (History::new(11), Globals::default(), Attempt::default());
    for _ in 0..5000 {
        history.step(&mut globals, &mut attempt);
    }
    assert!(history.commits > 20 && history.conflicts == 0);
}

/// `MLITE_HISTORIES` sets the number of seeds.
#[test]
fn engines_on_one_database_follow_the_model() {
    for seed in 0..std::env::var("MLITE_HISTORIES").map_or(3, |count| count.parse().unwrap()) {
        let (place, mut history) = (Place::new(), History::new(seed));
        let mut engines: Vec<_> = (0..3).map(|_| (place.open(), Attempt::default())).collect();
        let mut reader = place.open_as(true);
        for _ in 0..5000 {
            let (globals, attempt) = &mut engines[history.random.usize(..3)];
            history.step(globals, attempt);
            place.pause(globals);
            match history.random.usize(..300) {
                0 => {
                    globals.close(&history.meter).unwrap();
                    (*globals, *attempt) = (place.open(), Attempt::default());
                }
                // All go without closing, as in a crash.
                1 => {
                    engines.clear();
                    engines.resize_with(3, || (place.open(), Attempt::default()));
                }
                2..6 => {
                    reader.pause(&history.meter).unwrap();
                    assert_eq!(contents(&mut reader, &history.meter).unwrap(), listed(history.latest()));
                }
                _ => {}
            }
        }
        assert!(history.commits > 20 && history.conflicts > 0, "{} and {}", history.commits, history.conflicts);
    }
}

#[test]
fn a_transaction_conflicts_with_a_change_to_what_it_read_and_with_no_other() {
    let (place, meter) = (Place::new(), &Meter::default());
    let [mut first, mut second] = [(); 2].map(|()| place.open());
    // A few reads are made again, many are compared with the log, and a great many are weeded first.
    for reads in [1, 15, 5000] {
        for (changed, outcome) in [(16, Outcome::Committed), (0, Outcome::Conflict)] {
            first.begin(Terms::default(), meter).unwrap();
            for index in 0..reads {
                first.get(&key(&[index.min(1 + index % 15)]), meter).unwrap();
            }
            first.set(&key(&[17]), &Value::EMPTY, meter).unwrap();
            second.set(&key(&[changed]), &reads.into(), meter).unwrap();
            place.pause(&mut second);
            assert_eq!(first.commit(meter).unwrap(), outcome);
            first.rollback(0, meter).unwrap();
            place.pause(&mut first);
        }
    }
}

/// The base is several levels deep, some of its values have pages of their own, and the same bounds come up again.
#[test]
fn searches_of_a_large_base_follow_the_model() {
    let (place, meter, mut random) = (Place::new(), &Meter::default(), Rng::with_seed(2));
    let (mut globals, mut model) = (place.open(), BTreeMap::new());
    let padding = Value::from(vec![b'p'; 200]);
    let key = |number: usize, depth: usize| {
        let name = [&b"a"[..], b"ab", b"longName1", b"longName2"][number / 1000 % 4];
        let subscripts = [(number as i64 % 1000 / 4).into(), padding.clone(), (number as i64 % 4).into()];
        Key::of(name, &subscripts[..depth]).unwrap()
    };
    let mut number = 0;
    for step in 0..30_000 {
        number = if random.bool() { random.usize(..4000) } else { (number + 3998 + random.usize(..5)) % 4000 };
        let node = key(number, [1, 2, 3, 3][random.usize(..4)]);
        // Each round starts with reads alone, which find the log empty.
        match random.usize(..if step < 4000 { 1 } else { 100 }) {
            0 if step < 4000 || step % 5000 > 2500 => {
                let value = Value::from(vec![step as u8; if step % 50 == 0 { 5000 } else { step % 20 }]);
                globals.set(&node, &value, meter).unwrap();
                model.insert(node.clone(), value);
            }
            1 if step % 5000 > 2500 => {
                globals.kill(&node, meter).unwrap();
                model.retain(|other, _| !node.contains(other));
            }
            _ => {}
        }
        if step % 5000 == 4999 {
            globals.settle(meter).unwrap();
        }
        let after = model.range(&node..).map(|entry| entry.0).find(|&other| *other != node);
        let before = model.range(..&node).next_back().map(|entry| entry.0);
        for (direction, neighbour) in [(Direction::Forward, after), (Direction::Backward, before)] {
            let neighbour = neighbour.filter(|other| other.name() == node.name());
            assert_eq!(globals.query(&node, direction, meter).unwrap(), neighbour);
        }
        let data = u8::from(model.contains_key(&node)) + 10 * u8::from(after.is_some_and(|other| node.contains(other)));
        assert_eq!(globals.data(&node, meter).unwrap(), data);
        let value = globals.get(&node, meter).unwrap();
        assert_eq!(value.as_ref().map(Value::as_bytes), model.get(&node).map(Value::as_bytes));
    }
}

#[test]
fn the_map_grows_while_another_engine_has_it_open() {
    let (place, meter) = (Place::new(), &Meter::default());
    let [mut writer, mut reader] = [(); 2].map(|()| place.open());
    let (value, key) = (Value::from(vec![b'x'; 1 << 20]), |index: i64| Key::of(b"g", &[index.into()]).unwrap());
    for index in 0..90 {
        writer.set(&key(index), &value, meter).unwrap();
    }
    place.pause(&mut writer);
    place.pause(&mut reader);
    for index in [0, 70, 89] {
        assert!(reader.get(&key(index), meter).unwrap().unwrap().equals(&value));
    }
}

#[test]
fn a_lock_excludes_its_ancestors_and_descendants_unless_both_are_shared() {
    let claim = |(node, is_shared): &(Node, bool)| Claim { name: key(node), is_shared: *is_shared };
    let conflict = |one: &(Node, bool), other: &(Node, bool)| {
        !(one.1 && other.1) && (one.0.starts_with(&other.0) || other.0.starts_with(&one.0))
    };
    let (place, meter, mut random) = (Place::new(), &Meter::default(), Rng::with_seed(5));
    let mut engines: Vec<(Globals, Vec<(Node, bool)>)> = (0..3).map(|_| (place.open(), Vec::new())).collect();
    for _ in 0..3000 {
        let (mut globals, mut held) = engines.swap_remove(random.usize(..3));
        match random.usize(..100) {
            0 => {
                // A server learns a moment later that an engine has been dropped.
                if !matches!(place, Place::Folder(_)) {
                    globals.close(meter).unwrap();
                }
                (globals, held) = (place.open(), Vec::new());
            }
            1..50 if !held.is_empty() => {
                globals.unlock(&claim(&held.swap_remove(random.usize(..held.len()))), meter).unwrap()
            }
            _ => {
                let nodes: Vec<_> =
                    (0..random.usize(1..3)).map(|_| (random_node(&mut random), random.bool())).collect();
                let mut others = engines.iter().flat_map(|(_, held)| held);
                let is_free = !others.any(|other| nodes.iter().any(|node| conflict(node, other)));
                let names: Vec<Claim> = nodes.iter().map(claim).collect();
                assert_eq!(globals.try_lock(&names, meter).unwrap(), is_free);
                held.extend(nodes.into_iter().filter(|_| is_free));
            }
        }
        engines.push((globals, held));
    }
}
