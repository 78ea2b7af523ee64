//! The limit on how much shared data one call may expand.
//!
//! A Rust value has no sharing, so a part that a datum reaches in many ways is copied for each way.
//! The reader limits that for each datum, but one call can convert all the datums of a file.

use super::Error;
use crate::Value;
use crate::repr::{Content, Held};
use crate::table::AddressMap;

/// Any datum may grow by this much, which is also what the reader allows by default.
const FREE_BYTES: usize = 64 << 20;

/// A large datum may also grow by this factor, since its records often share their keys.
const FREE_FACTOR: usize = 100;

/// Refuses a datum that would grow too much if each shared part were copied. The error points to it.
pub(super) fn check_expansion(datum: &Value) -> Result<(), Error> {
    check_total_size(datum).map_err(|error| error.at(datum))
}

/// The same as `check_expansion`, but the error points to no datum. That suits the list of a file's
/// forms, where the fault is in the text as a whole.
pub(super) fn check_total_size(datum: &Value) -> Result<(), Error> {
    let size = Measurer::default().measure(datum);
    let limit = size.stored.saturating_mul(FREE_FACTOR).saturating_add(FREE_BYTES);
    if size.expanded <= limit {
        return Ok(());
    }
    Err(Error::new(format_args!(
        "labels or shared parts would expand this data to more than the limit of {limit} bytes; \
         convert it in parts, or use a `Deserializer`, which has no limit"
    )))
}

/// The size of a datum, roughly in bytes of text.
#[derive(Default)]
struct Size {
    /// The size with each shared part counted once.
    stored: usize,
    /// The size with each shared part counted each time that it is reached.
    expanded: usize,
}

enum MeasuringTask<'a> {
    Measure(&'a Value),
    /// Records the size of a shared part, all of which has now been measured.
    Record {
        address: usize,
        expanded_before: usize,
    },
}

/// A walk over a datum that enters each shared part once, and keeps its own stack.
#[derive(Default)]
struct Measurer<'a> {
    size: Size,
    /// The expanded size of each shared part that has been measured, by its address.
    shared_sizes: AddressMap<usize>,
    tasks: Vec<MeasuringTask<'a>>,
}

impl<'a> Measurer<'a> {
    /// Measures the whole datum. A shared part's `Record` lies on the stack below the tasks for its
    /// children, so all that the size has grown by in between is the size of that part.
    fn measure(mut self, datum: &'a Value) -> Size {
        self.measure_list(datum);
        while let Some(task) = self.tasks.pop() {
            match task {
                MeasuringTask::Measure(part) => self.measure_list(part),
                MeasuringTask::Record { address, expanded_before } => {
                    self.shared_sizes.insert(address, self.size.expanded - expanded_before);
                }
            }
        }
        self.size
    }

    /// Counts a part and the pairs along its cdrs, and leaves a task for each element. It stops at a
    /// part that was met before. An immediate, such as a small integer, has no cell and counts nothing.
    fn measure_list(&mut self, mut part: &'a Value) {
        while !part.is_immediate() {
            let is_first_visit = self.count(part);
            if !is_first_visit {
                return;
            }
            let Some([car, cdr]) = part.fields() else {
                self.tasks
                    .extend(part.slots().unwrap_or_default().iter().map(MeasuringTask::Measure));
                return;
            };
            if !car.is_immediate() {
                self.tasks.push(MeasuringTask::Measure(car));
            }
            part = cdr;
        }
    }

    /// Adds one cell to the size. Returns false if it was met before, so that its children need no visit.
    #[inline]
    fn count(&mut self, part: &Value) -> bool {
        if Held::new(part).may_be_shared() {
            let address = part.address();
            if let Some(&known) = self.shared_sizes.get(&address) {
                self.size.expanded = self.size.expanded.saturating_add(known);
                return false;
            }
            self.tasks.push(MeasuringTask::Record { address, expanded_before: self.size.expanded });
        }
        let bytes = own_size(part);
        self.size.stored += bytes;
        self.size.expanded = self.size.expanded.saturating_add(bytes);
        true
    }
}

/// The size of a part without its children. An element takes at least a character and a space.
fn own_size(part: &Value) -> usize {
    if part.is_pair() {
        return 2;
    }
    match part.content() {
        Content::Vector(len) => 2 * len,
        Content::Text(_, text) => text.len(),
        Content::Bytes(bytes) => bytes.len(),
        _ => 0,
    }
}
