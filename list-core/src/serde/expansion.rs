//! The limit on how much shared data one call may expand.
//!
//! A Rust value has no sharing, so a part that a datum reaches in many ways is copied for each way.
//! The parser limits that growth for each datum, but one call can convert all the datums of a file.
//!
//! So two sizes are measured first, roughly in bytes of text. In `(#0=(a b) #0# #0#)`, the *stored* size
//! counts `(a b)` once, and the *expanded* size counts it three times. The expanded size has a limit.

use super::Error;
use crate::Value;
use crate::repr::{Content, Held};
use crate::table::AddressMap;

/// Any datum may grow by this much, which is also what the parser allows by default.
const ALLOWED_EXTRA_BYTES: usize = 64 << 20;

/// A large datum may also grow by this factor, since its records often share their keys.
const ALLOWED_GROWTH_FACTOR: usize = 100;

/// Refuses a datum that would grow too much if each shared part were copied. The error points to it.
pub(super) fn check_expansion(datum: &Value) -> Result<(), Error> {
    check_expansion_without_culprit(datum).map_err(|error| error.at(datum))
}

/// Refuses a datum whose expanded size is far above its stored size. The error points to no datum, so
/// for the list of a file's forms it is about the text as a whole.
pub(super) fn check_expansion_without_culprit(datum: &Value) -> Result<(), Error> {
    let size = Measurer::default().measure(datum);
    let limit =
        size.stored.saturating_mul(ALLOWED_GROWTH_FACTOR).saturating_add(ALLOWED_EXTRA_BYTES);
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
    /// Records the expanded size of a shared part, all of which has been measured when this task runs.
    RecordSharedSize {
        address: usize,
        /// The total expanded size just before the part was entered.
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
    /// Returns the stored and expanded sizes of the whole datum.
    fn measure(mut self, datum: &'a Value) -> Size {
        self.measure_part(datum);
        while let Some(task) = self.tasks.pop() {
            match task {
                MeasuringTask::Measure(part) => self.measure_part(part),
                MeasuringTask::RecordSharedSize { address, expanded_before } => {
                    // All that was added since this task was pushed belongs to the shared part.
                    let size_of_part = self.size.expanded - expanded_before;
                    self.shared_sizes.insert(address, size_of_part);
                }
            }
        }
        self.size
    }

    /// Adds `part` to the sizes, and pushes a task for each of its elements. For a list, the loop goes along
    /// the cdrs. An immediate, such as a small integer or `()`, counts nothing.
    fn measure_part(&mut self, mut part: &'a Value) {
        while !part.is_immediate() {
            if Held::new(part).may_be_shared() {
                let address = part.address();
                if let Some(&size_of_part) = self.shared_sizes.get(&address) {
                    // The part was met before. It is stored only once, but will be copied again.
                    self.size.expanded = self.size.expanded.saturating_add(size_of_part);
                    return;
                }
                // Tasks form a stack, so this one runs after those for the part's children.
                let expanded_before = self.size.expanded;
                self.tasks.push(MeasuringTask::RecordSharedSize { address, expanded_before });
            }
            let bytes = size_without_children(part);
            self.size.stored += bytes;
            self.size.expanded = self.size.expanded.saturating_add(bytes);

            let Some([car, cdr]) = part.fields() else {
                // The part is a vector, or else an atom, which has no elements.
                let elements = part.slots().unwrap_or_default();
                self.tasks.extend(elements.iter().map(MeasuringTask::Measure));
                return;
            };
            if !car.is_immediate() {
                self.tasks.push(MeasuringTask::Measure(car));
            }
            part = cdr;
        }
    }
}

/// Estimates the bytes of text that a part takes, apart from its children.
fn size_without_children(part: &Value) -> usize {
    // An element takes at least a character and a space.
    const BYTES_PER_ELEMENT: usize = 2;
    if part.is_pair() {
        return BYTES_PER_ELEMENT;
    }
    match part.content() {
        Content::Vector(len) => BYTES_PER_ELEMENT * len,
        Content::Text(_, text) => text.len(),
        Content::Bytes(bytes) => bytes.len(),
        _ => 0,
    }
}
