#![deny(unused_must_use)]

use scheme_lists::prelude::*;

fn main() -> Result<(), Error> {
    let (numbers, typed) = (scheme! { mut (1 2) }, List::from([1, 2]));
    numbers.reverse_mut()?;
    typed.reverse()?;
    Ok(())
}
