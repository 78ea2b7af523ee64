//! The guard against stack overflow.
//!
//! The evaluator recurses whenever the Scheme program makes a call that is not a tail call. So it
//! runs on a thread with a large stack, and each recursive function first calls `check`. Endless
//! recursion then gives a Scheme error, and does not crash the process.

use std::cell::Cell;
use std::{hint, panic, ptr, thread};

use scheme_lists::Error;

use crate::error::Result;

const MEBIBYTE: usize = 1 << 20;
const STACK_SIZE: usize = 512 * MEBIBYTE;
/// The room that is kept for the code that runs between two checks.
const RESERVE: usize = MEBIBYTE;

thread_local! {
    /// The address at which this thread's stack starts.
    static STACK_START: Cell<usize> = const { Cell::new(0) };
}

/// Runs `body` on a new thread with a large stack, and returns its result.
pub fn run_on_large_stack<T: Send + 'static>(body: fn() -> T) -> T {
    let spawned = thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
        STACK_START.set(current_address());
        body()
    });
    match spawned.expect("there is memory for a thread").join() {
        Ok(result) => result,
        Err(payload) => panic::resume_unwind(payload),
    }
}

/// Fails if the stack is nearly full. It works only inside `run_on_large_stack`.
pub fn check() -> Result<()> {
    let used = STACK_START.get().abs_diff(current_address());
    if used >= STACK_SIZE - RESERVE {
        return Err(Error::custom("the recursion is too deep"));
    }
    Ok(())
}

/// Returns the address of a local variable, which shows how far the stack has grown.
fn current_address() -> usize {
    let local = 0_u8;
    // `black_box` makes the compiler keep the variable on the stack.
    ptr::from_ref(hint::black_box(&local)).addr()
}
