#[derive(scheme_lists::Form)]
union Bits {
    byte: u8,
}

fn main() {}
