//! The pages of the manual. This module holds no code, and exists only in the documentation.

macro_rules! pages {
    ($($module:ident $file:literal,)+) => {$(
        #[doc = include_str!(concat!("../docs/", $file, ".md"))]
        pub mod $module {}
    )+};
}

pages! {
    macros "macros",
    list_types "list-types",
    procedures "procedures",
    reading_and_writing "reading-and-writing",
    documents "documents",
    serde "serde",
    performance "performance",
    architecture "architecture",
    comparison "comparison",
    changes "changes",
    contributing "CONTRIBUTING",
}
