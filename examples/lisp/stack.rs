//! The evaluator recurses as the program does, so it gets a large stack and checks what is left.

use std::cell::Cell;

use crate::error::{LispError, Result};

const SIZE: usize = 512 << 20;
const RESERVE: usize = 1 << 20;

thread_local! {
    static BASE: Cell<usize> = const { Cell::new(0) };
}

fn position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

pub fn run_on_large<T: Send + 'static>(body: fn() -> T) -> T {
    let thread = std::thread::Builder::new().stack_size(SIZE).spawn(move || {
        BASE.set(position());
        body()
    });
    thread
        .expect("there is memory for a thread")
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

pub fn check() -> Result<()> {
    if BASE.get().abs_diff(position()) < SIZE - RESERVE {
        Ok(())
    } else {
        Err(LispError::new("the recursion is too deep"))
    }
}
