//! Walks over a variable, a node at a time.

use super::{Context, Result, Value, Variable};
use crate::value::{self, Direction};
use crate::vm::Walk;

/// A node that a walk has come to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// Those below the variable that is walked. A child has one.
    pub subscripts: Vec<Value>,
    /// `None` for a child that has only children.
    pub value: Option<Value>,
}

/// A walk from [`Variable::entries`] or [`Variable::descendants`]. It ends after an error.
///
/// Each step reads the data as it is then. A snapshot or a transaction makes them all see one state.
#[derive(Debug)]
#[must_use]
pub struct Entries<'a> {
    context: Context<'a>,
    cursor: Cursor,
    has_failed: bool,
}

/// A walk that does not hold the engine, which is free between two steps, even to change what is being walked.
///
/// ```
/// let mut m = mlite::Engine::new();
/// m.exec("for id=1:1:5 set ^visit(id)=id*10")?;
/// let mut cursor = m.variable("^visit").entries().starting_at([3]).detach();
/// while let Some(entry) = cursor.step(&mut m.context())? {
///     m.variable("^visit").at(&entry.subscripts[0]).kill()?;
/// }
/// assert_eq!(m.variable("^visit").children()?, ["1", "2"]);
/// # Ok::<(), mlite::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cursor {
    name: Box<[u8]>,
    subscripts: Vec<value::Value>,
    walk: Walk,
}

impl<'a> Variable<'a> {
    /// The node's children, in M's order, each read when it is asked for.
    ///
    /// ```
    /// let mut m = mlite::Engine::new();
    /// m.exec("set ^weight(20240105)=81,^weight(20240301)=79,^weight(20240720)=78")?;
    /// let latest = m.variable("^weight").entries().reversed().starting_at([20240630]).next().transpose()?;
    /// assert_eq!(latest.unwrap().value.unwrap(), "79");
    /// # Ok::<(), mlite::Error>(())
    /// ```
    pub fn entries(self) -> Entries<'a> {
        self.walk(false)
    }

    /// The same for each node below this one that has a value, in the order of `$QUERY`.
    pub fn descendants(self) -> Entries<'a> {
        self.walk(true)
    }

    fn walk(self, is_deep: bool) -> Entries<'a> {
        let walk = Walk { is_deep, direction: Direction::Forward, place: Vec::new(), includes_place: false };
        let cursor = Cursor { name: self.name.into(), subscripts: self.subscripts, walk };
        Entries { context: Context { machine: self.machine }, cursor, has_failed: false }
    }
}

impl Entries<'_> {
    /// Goes from the last to the first.
    pub fn reversed(mut self) -> Self {
        self.cursor.walk.direction = Direction::Backward;
        self
    }

    /// Starts at the node with these subscripts below the variable or, if there is none, at the next on the way.
    pub fn starting_at(mut self, subscripts: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        self.cursor.walk.place = subscripts.into_iter().map(|subscript| subscript.into().0).collect();
        self.cursor.walk.includes_place = true;
        self
    }

    /// Gives the engine back, and the rest of the walk as a cursor.
    pub fn detach(self) -> Cursor {
        self.cursor
    }
}

impl Iterator for Entries<'_> {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Result<Entry>> {
        if self.has_failed {
            return None;
        }
        let step = self.cursor.step(&mut self.context);
        self.has_failed = step.is_err();
        step.transpose()
    }
}

impl Cursor {
    /// The next node, or `None` if there is no more. After that, or an error, the cursor is where it was.
    pub fn step(&mut self, context: &mut Context<'_>) -> Result<Option<Entry>> {
        let Some((place, value)) = context.machine.host_step(&self.name, &self.subscripts, &self.walk)? else {
            return Ok(None);
        };
        let subscripts = place.iter().cloned().map(Value).collect();
        self.walk.place = place;
        self.walk.includes_place = false;
        Ok(Some(Entry { subscripts, value: value.map(Value) }))
    }
}
