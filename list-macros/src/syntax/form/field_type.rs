//! Takes the type of a form's field apart, into *wrappers* and a *leaf*.
//!
//! `Vec<Box<Expr>>` has the wrappers `Vec` and `Box`, which the derived code builds itself, and the
//! leaf `Expr`, which it converts with `TryFrom`. A macro cannot resolve types, so a wrapper is
//! recognised by its name. `Located<T>` is the library's type for a `T` with its source span.

use syn::{GenericArgument, PathArguments, PathSegment, Type};

pub struct FieldType {
    /// The wrappers, from the outside in.
    pub wrappers: Vec<Wrapper>,
    pub leaf: Type,
}

pub enum Wrapper {
    /// `Box`, `Rc` or `Arc`, with the whole type.
    Pointer(Type),
    /// `Vec`, `List` or `RaList`, with the whole type.
    Sequence(Type),
    Optional,
    /// A `Located` around pointers. Any other `Located` converts by itself, and so is a leaf.
    Located,
}

impl FieldType {
    pub fn of(mut ty: &Type) -> Self {
        let mut wrappers = Vec::new();
        while let Some((wrapper, inner)) = outermost_wrapper(ty) {
            wrappers.push(wrapper);
            ty = inner;
        }
        Self { wrappers, leaf: ty.clone() }
    }

    /// Returns the wrappers that each need one `...` in the pattern, from the outside in.
    pub fn collections(&self) -> impl Iterator<Item = &Wrapper> {
        self.wrappers
            .iter()
            .filter(|wrapper| matches!(wrapper, Wrapper::Sequence(_) | Wrapper::Optional))
    }

    pub fn has_located_wrapper(&self) -> bool {
        self.wrappers.iter().any(|wrapper| matches!(wrapper, Wrapper::Located))
    }
}

/// Splits a type such as `Box<T>` into its wrapper and `T`. Returns `None` for a leaf.
///
/// `Located` is a wrapper only around pointers, as in `Located<Box<Expr>>`, where the derived code must
/// build the `Box`. Any other, such as `Located<Expr>`, has a `TryFrom` of its own, and is a leaf.
fn outermost_wrapper(ty: &Type) -> Option<(Wrapper, &Type)> {
    let segment = last_segment(ty)?;
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    let GenericArgument::Type(inner) = arguments.args.first()? else { return None };
    let wrapper = match &*segment.ident.to_string() {
        "Box" | "Rc" | "Arc" => Wrapper::Pointer(ty.clone()),
        "Vec" | "List" | "RaList" => Wrapper::Sequence(ty.clone()),
        "Option" => Wrapper::Optional,
        "Located" if is_pointer_to_leaf(inner) => Wrapper::Located,
        _ => return None,
    };
    Some((wrapper, inner))
}

/// Whether the type is a leaf in one or more pointers, as `Box<Expr>` and `Rc<Box<Expr>>` are.
fn is_pointer_to_leaf(ty: &Type) -> bool {
    let wrappers = FieldType::of(ty).wrappers;
    !wrappers.is_empty() && wrappers.iter().all(|wrapper| matches!(wrapper, Wrapper::Pointer(_)))
}

/// Whether the type is a path that ends in one of the names.
pub fn is_named(ty: &Type, names: &[&str]) -> bool {
    last_segment(ty).is_some_and(|segment| names.iter().any(|name| segment.ident == name))
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Path(path) => path.path.segments.last(),
        // `macro_rules!` wraps a forwarded type in an invisible group.
        Type::Group(group) => last_segment(&group.elem),
        _ => None,
    }
}
