//! Random edits of a document, with a check that reprinting changes only the lines near the edit.
//!
//! An edit replaces, inserts, wraps, removes or moves one element, which is named by its [`Path`].

use std::ops::RangeInclusive;
use std::process::Command;

use fastrand::Rng;
use scheme_lists::Document;
use scheme_lists::prelude::*;

/// The indices that lead from the list of forms to an element.
pub type Path = Vec<usize>;

/// Line numbers, counted from 1.
type Lines = RangeInclusive<usize>;

pub fn elements(list: &Value) -> Vec<&Value> {
    match list.as_vector() {
        Some(vector) => vector.iter().collect(),
        None => list.iter().collect(),
    }
}

/// Returns whether this is a non-empty proper list or vector. A vector that starts with a marker
/// stands for a syntax of its own, which an edit could break.
pub fn is_editable(part: &Value) -> bool {
    let is_plain = |first: &Value| !matches!(first.view(), View::Marker(_));
    (part.is_list() || part.as_vector().is_some()) && part.get(0).is_some_and(is_plain)
}

/// Chooses an element at any depth. At each level, it goes deeper four times out of five.
pub fn pick(rng: &mut Rng, forms: &Value) -> Path {
    let mut path = Path::new();
    let mut part = forms;
    while is_editable(part) && (path.is_empty() || rng.u8(..5) > 0) {
        let index = rng.usize(..elements(part).len());
        path.push(index);
        part = &part[index];
    }
    path
}

pub fn at<'a>(forms: &'a Value, path: &[usize]) -> &'a Value {
    path.iter().fold(forms, |list, &index| &list[index])
}

pub fn parent(path: &[usize]) -> &[usize] {
    &path[..path.len() - 1]
}

pub fn child(path: &[usize], index: usize) -> Path {
    [path, &[index]].concat()
}

pub fn replace(forms: &Value, path: &[usize], new: &Value) -> Value {
    rebuild(forms, path, &|items, index| items[index] = new.clone())
}

pub fn remove(forms: &Value, path: &[usize]) -> Value {
    rebuild(forms, path, &|items, index| _ = items.remove(index))
}

fn insert(forms: &Value, path: &[usize], new: &Value) -> Value {
    rebuild(forms, path, &|items, index| items.insert(index, new.clone()))
}

/// Rebuilds the lists along a path. `change` gets the innermost list's elements and the last index.
fn rebuild(list: &Value, path: &[usize], change: &dyn Fn(&mut Vec<Value>, usize)) -> Value {
    let mut items: Vec<Value> = elements(list).into_iter().cloned().collect();
    let index = path[0];
    if path.len() == 1 {
        change(&mut items, index);
    } else {
        items[index] = rebuild(&list[index], &path[1..], change);
    }
    if list.as_vector().is_some() { Value::vector(items) } else { Value::list(items) }
}

/// What happens at a path. A replacement counts as a removal, since it may touch the same lines.
#[derive(Clone, Copy, PartialEq)]
enum Change {
    Removal,
    Insertion,
}

fn lines_of(document: &Document, part: &Value) -> Lines {
    let line_at = |offset: usize| document.text()[..offset].matches('\n').count() + 1;
    let range = document.span_of(part).unwrap().range();
    line_at(range.start)..=line_at(range.end)
}

/// Returns the lines of the old text that a change at `path` may alter. They reach to the nearest
/// line of each neighbour, since that may gain or lose a bracket.
fn lines_touched(document: &Document, path: &[usize], change: Change) -> Lines {
    let index = path[path.len() - 1];
    let is_top_level = path.len() == 1;
    let list = at(document.forms(), parent(path));
    let siblings = elements(list);
    let lines_of_sibling =
        |index: usize| lines_of(document, siblings[index.min(siblings.len() - 1)]);

    // The list of the forms has the span of its elements, without the comments at the top.
    let list_lines = lines_of(document, list);
    let opener_line = if is_top_level { 1 } else { *list_lines.start() };
    let list_text = &document.text()[document.span_of(list).unwrap().range()];
    let has_brackets = list_text.starts_with(['(', '[']) && !list_text.contains(". ,");
    // An abbreviation such as `'a` may need brackets afterwards, and an emptied list becomes `()`.
    let is_emptied = change == Change::Removal && siblings.len() == 1;
    if is_emptied || !(has_brackets || is_top_level) {
        return opener_line..=*list_lines.end();
    }

    let first = if index == 0 { opener_line } else { *lines_of_sibling(index - 1).end() };
    let own = lines_of_sibling(index);
    let last = match change {
        Change::Removal => *own.end().max(lines_of_sibling(index + 1).start()),
        Change::Insertion if index == siblings.len() => *own.end(),
        Change::Insertion => *own.start(),
    };
    first..=last
}

struct Edit {
    name: &'static str,
    forms: Value,
    /// The lines of the old text that may differ in the new one.
    touched: Vec<Lines>,
}

/// Returns the position directly before or directly after an element.
fn position_beside(rng: &mut Rng, mut path: Path) -> Path {
    *path.last_mut().unwrap() += rng.usize(..2);
    path
}

fn random_edit(rng: &mut Rng, document: &Document) -> Edit {
    let forms = document.forms();
    let path = pick(rng, forms);
    let old = at(forms, &path);
    let new = &[scheme! { fresh }, scheme! { (fresh "x") }][rng.usize(..2)];
    let edit_at_path = |name: &'static str, forms: Value| Edit {
        name,
        forms,
        touched: vec![lines_touched(document, &path, Change::Removal)],
    };
    match rng.u8(..5) {
        0 => edit_at_path("replacement", replace(forms, &path, new)),
        1 => {
            let position = position_beside(rng, path);
            let touched = vec![lines_touched(document, &position, Change::Insertion)];
            Edit { name: "insertion", forms: insert(forms, &position, new), touched }
        }
        2 => edit_at_path("wrapping", replace(forms, &path, &quasiquote! { (wrap ,old) })),
        3 => edit_at_path("removal", remove(forms, &path)),
        _ => {
            let neighbour = pick(rng, forms);
            move_element(document, &path, &position_beside(rng, neighbour))
        }
    }
}

/// Moves the element at `from` to the position `to`. Both paths refer to the old forms.
fn move_element(document: &Document, from: &[usize], to: &[usize]) -> Edit {
    let mut touched = vec![
        lines_touched(document, from, Change::Removal),
        lines_touched(document, to, Change::Insertion),
    ];
    // The position beside the head is neither left empty nor shared, so a neighbour moves as well.
    let is_beside_head = |path: &[usize]| path.last() == Some(&1);
    if parent(from) == parent(to) && (is_beside_head(from) || is_beside_head(to)) {
        for index in [1, 2] {
            touched.push(lines_touched(document, &child(parent(from), index), Change::Removal));
        }
    }

    let old_forms = document.forms();
    let element = at(old_forms, from);
    let is_into_itself = parent(to).starts_with(from);
    // The change that is later in the text is made first, so that the other's path stays valid.
    let forms = if is_into_itself {
        old_forms.clone()
    } else if to > from {
        remove(&insert(old_forms, to, element), from)
    } else {
        insert(&remove(old_forms, from), to, element)
    };
    Edit { name: "move", forms, touched }
}

/// Makes one random edit, checks the reprinted text, and returns it. `name` identifies the document
/// in a failure's message.
pub fn check(rng: &mut Rng, document: &Document, options: ReadOptions, name: &str) -> String {
    let edit = random_edit(rng, document);
    let old_text = document.text();
    let text = document.reprint(&edit.forms).unwrap_or_else(|error| panic!("{name}: {error}"));
    let context = || {
        format!(
            "{name}: {} on lines {:?}\n{}",
            edit.name,
            edit.touched,
            difference(old_text, &text)
        )
    };

    let reads_back = options.read_all(&text).is_ok_and(|read| Value::list(read) == edit.forms);
    assert!(reads_back, "{}", context());

    // All the other old lines must still be there, in their order.
    let mut new_lines = text.lines();
    for (number, old_line) in (1..).zip(old_text.lines()) {
        let is_touched = edit.touched.iter().any(|lines| lines.contains(&number));
        assert!(is_touched || new_lines.any(|line| line == old_line), "{}", context());
    }

    // Each change may add as many lines as it touches, a line of its own, and a blank line.
    let allowance: usize = edit.touched.iter().map(|lines| lines.clone().count() + 2).sum();
    assert!(text.lines().count() <= old_text.lines().count() + allowance, "{}", context());
    text
}

/// Returns the first lines of what `diff` prints for two texts.
pub fn difference(old: &str, new: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, old).unwrap();
    let output = super::run(Command::new("diff").arg(file.path()).arg("-"), new);
    super::text(&output.stdout).split_inclusive('\n').take(30).collect()
}
