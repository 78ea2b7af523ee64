#[derive(scheme_lists::Form)]
enum Light {
    #[scheme { on }]
    On,
    Off,
}

fn main() {}
