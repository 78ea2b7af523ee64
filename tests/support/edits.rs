//! Seeded edits of a document, and what must hold for the text that they give.

use std::ops::RangeInclusive;
use std::process::Command;

use fastrand::Rng;
use scheme_lists::Document;
use scheme_lists::prelude::*;

/// The indices that lead to an element.
pub type Path = Vec<usize>;

pub fn elements(list: &Value) -> Vec<&Value> {
    list.as_vector().map_or_else(|| list.iter().collect(), |vector| vector.iter().collect())
}

pub fn is_editable(part: &Value) -> bool {
    let is_plain = |first: &Value| !matches!(first.view(), View::Marker(_));
    (part.is_list() || part.as_vector().is_some()) && part.get(0).is_some_and(is_plain)
}

pub fn pick(rng: &mut Rng, forms: &Value) -> Path {
    let (mut path, mut part) = (Path::new(), forms);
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

/// Rebuilds the lists along a path, with `removed` elements at its end giving way to `added`.
pub fn splice(list: &Value, path: &[usize], removed: usize, added: Option<&Value>) -> Value {
    let mut items = Vec::from_iter(elements(list).into_iter().cloned());
    match *path {
        [index] => _ = items.splice(index..index + removed, added.cloned()),
        _ => items[path[0]] = splice(&list[path[0]], &path[1..], removed, added),
    }
    if list.as_vector().is_some() { Value::vector(items) } else { Value::list(items) }
}

/// The lines that a change at `path` may touch: its own unless it is an insertion, and at the edge
/// of a list also the nearest of its neighbour, which gains or loses a bracket.
fn touched(document: &Document, path: &[usize], is_removal: bool) -> RangeInclusive<usize> {
    let (&index, parents) = path.split_last().unwrap();
    let siblings = elements(at(document.forms(), parents));
    let line = |offset: usize| document.text()[..offset].matches('\n').count() + 1;
    let lines = |index: usize| {
        let span = document.span_of(siblings[index.min(siblings.len() - 1)]).unwrap();
        (line(span.range().start), line(span.range().end))
    };
    let ((start, end), before, after) =
        (lines(index), lines(index.saturating_sub(1)).1, lines(index + 1).0);
    let list = document.span_of(at(document.forms(), parents)).unwrap();
    let opener = if parents.is_empty() { 1 } else { line(list.range().start) };
    let has_brackets = parents.is_empty()
        || document.text()[list.range()].starts_with(['(', '['])
            && !document.text()[list.range()].contains(". ,");
    match (is_removal, index) {
        // An abbreviation may need brackets afterwards, and an empty list is `()`.
        _ if !has_brackets || is_removal && siblings.len() == 1 => opener..=line(list.range().end),
        (true, 0) => opener..=end.max(after),
        (true, _) => start.min(before)..=end.max(after),
        (false, 0) => opener..=start,
        (false, _) => before..=if index == siblings.len() { end } else { start },
    }
}

/// Makes one edit, checks its text, and returns that.
pub fn check(rng: &mut Rng, document: &Document, options: ReadOptions, name: &str) -> String {
    let (forms, path) = (document.forms(), pick(rng, document.forms()));
    let (old, new) =
        (at(forms, &path), [scheme! { fresh }, scheme! { (fresh "x") }][rng.usize(..2)].clone());
    let gap_near = |rng: &mut Rng, mut path: Path| {
        *path.last_mut().unwrap() += rng.usize(..2);
        path
    };
    let (mut lines, operation) = (vec![touched(document, &path, true)], rng.u8(..5));
    let edited = match operation {
        0 => splice(forms, &path, 1, Some(&new)),
        1 => {
            let gap = gap_near(rng, path.clone());
            lines = vec![touched(document, &gap, false)];
            splice(forms, &gap, 0, Some(&new))
        }
        2 => splice(forms, &path, 1, Some(&quasiquote! { (wrap ,old) })),
        3 => splice(forms, &path, 1, None),
        _ => {
            let target = pick(rng, forms);
            let gap = gap_near(rng, target);
            lines.push(touched(document, &gap, false));
            // The place beside the head is not left empty, nor shared: a neighbour makes room.
            let parent = &path[..path.len() - 1];
            if gap[..gap.len() - 1] == *parent
                && [&path, &gap].map(|at| at.last()).contains(&Some(&1))
            {
                lines.extend(
                    [1, 2].map(|index| touched(document, &[parent, &[index]].concat(), true)),
                );
            }
            // The later change comes first, so that the other's path still holds.
            match (gap.starts_with(&path) && gap.len() > path.len(), gap > path) {
                (true, _) => forms.clone(),
                (_, true) => splice(&splice(forms, &gap, 0, Some(old)), &path, 1, None),
                (_, false) => splice(&splice(forms, &path, 1, None), &gap, 0, Some(old)),
            }
        }
    };
    let text = document.reprint(&edited).unwrap_or_else(|error| panic!("{name}: {error}"));
    let context = || {
        format!(
            "{name}: edit {operation} on lines {lines:?}\n{}",
            difference(document.text(), &text)
        )
    };
    assert!(options.read_all(&text).is_ok_and(|read| Value::list(read) == edited), "{}", context());

    let mut remaining = text.lines();
    let mut kept = (1..)
        .zip(document.text().lines())
        .filter(|(number, _)| !lines.iter().any(|range| range.contains(number)));
    assert!(kept.all(|(_, line)| remaining.any(|other| other == line)), "{}", context());
    let allowance: usize = lines.iter().map(|range| range.clone().count() + 2).sum();
    assert!(text.lines().count() <= document.text().lines().count() + allowance, "{}", context());
    text
}

/// The start of what `diff` says.
pub fn difference(old: &str, new: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, old).unwrap();
    let output = super::run(Command::new("diff").arg(file.path()).arg("-"), new);
    super::text(&output.stdout).split_inclusive('\n').take(30).collect()
}
