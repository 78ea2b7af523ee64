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

/// Refuses a datum that would grow too much if each shared part were copied.
pub(super) fn check_expansion(datum: &Value) -> Result<(), Error> {
    let size = Size::of(datum);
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

enum Task<'a> {
    Measure(&'a Value),
    /// Records the size of a shared part, all of which has now been measured.
    Record {
        address: usize,
        expanded_before: usize,
    },
}

impl Size {
    fn of(datum: &Value) -> Self {
        let mut size = Self::default();
        let mut shared_sizes = AddressMap::default();
        let mut tasks = vec![Task::Measure(datum)];
        while let Some(task) = tasks.pop() {
            let part = match task {
                Task::Measure(part) => part,
                Task::Record { address, expanded_before } => {
                    shared_sizes.insert(address, size.expanded - expanded_before);
                    continue;
                }
            };
            if Held::new(part).may_be_shared() {
                let address = part.address();
                if let Some(&known) = shared_sizes.get(&address) {
                    size.expanded = size.expanded.saturating_add(known);
                    continue;
                }
                tasks.push(Task::Record { address, expanded_before: size.expanded });
            }
            let bytes = own_size(part);
            size.stored += bytes;
            size.expanded = size.expanded.saturating_add(bytes);

            let children = part.fields().map(|fields| &fields[..]).or(part.slots());
            let cells = children.unwrap_or_default().iter().filter(|child| !child.is_immediate());
            tasks.extend(cells.rev().map(Task::Measure));
        }
        size
    }
}

/// The size of a part without its children. An element takes at least a character and a space.
fn own_size(part: &Value) -> usize {
    match part.content() {
        Content::Pair => 2,
        Content::Vector(len) => 2 * len,
        Content::Text(_, text) => text.len(),
        Content::Bytes(bytes) => bytes.len(),
        _ => 0,
    }
}
