//! Seeded moves in a document, and what must become of its comments. They are found from the text
//! and the spans alone.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use scheme_lists::Document;
use scheme_lists::prelude::*;

use super::edits::{Path, at, difference, elements, is_editable, pick, splice};

struct Edit {
    forms: Value,
    /// Where parts were, and where they or their wrappers are now.
    moves: Vec<(Path, Path)>,
    /// The part that has gone, but for what was moved out of it.
    removed: Option<Path>,
}

fn child(path: &[usize], index: usize) -> Path {
    [path, &[index]].concat()
}

fn edit(rng: &mut Rng, forms: &Value) -> Option<(&'static str, Edit)> {
    let (path, other) = (pick(rng, forms), pick(rng, forms));
    let (part, parent) = (at(forms, &path), &path[..path.len() - 1]);
    let put = |forms: &Value, path: &[usize], new: &Value| splice(forms, path, 1, Some(new));
    let (name, forms, moves, removed) = match rng.u8(..5) {
        0 if !parent.is_empty() => {
            let moves = vec![(path.clone(), parent.to_vec())];
            ("hoist", put(forms, parent, part), moves, Some(parent.to_vec()))
        }
        1 if !path.starts_with(&other) && !other.starts_with(&path) => {
            let swapped = put(&put(forms, &path, at(forms, &other)), &other, part);
            ("swap", swapped, vec![(path.clone(), other.clone()), (other, path)], None)
        }
        2 => {
            let wrapped = put(forms, &path, &quasiquote! { (wrap ,part) });
            ("wrap", wrapped, vec![(path.clone(), path)], None)
        }
        3 if !parent.is_empty() && at(forms, parent).is_list() => {
            let items = elements(at(forms, parent));
            let mut order = Vec::from_iter(0..items.len());
            order[1..].sort_by_key(|&index| items[index]);
            let sorted = Value::list(order.iter().map(|&index| items[index]));
            let each = |(new, &old): (usize, &usize)| (child(parent, old), child(parent, new));
            (
                "sort",
                put(forms, parent, &sorted),
                order.iter().enumerate().map(each).collect(),
                None,
            )
        }
        // Of equal atoms, nothing can tell which was removed.
        4 if part.is_pair()
            || elements(at(forms, parent)).iter().filter(|&&other| other == part).count() == 1 =>
        {
            ("removal", splice(forms, &path, 1, None), Vec::new(), Some(path))
        }
        _ => return None,
    };
    // With a symbol first, the forms could be taken for one form, and refused.
    (!forms[0].is_symbol()).then_some((name, Edit { forms, moves, removed }))
}

fn range_of(document: &Document, path: &[usize]) -> Range<usize> {
    document.span_of(at(document.forms(), path)).unwrap().range()
}

/// The words between the atoms, by their offsets.
fn comment_words(document: &Document) -> Vec<(usize, &str)> {
    let (text, mut words, mut start) = (document.text(), Vec::new(), 0);
    let mut pending =
        Vec::from_iter(document.forms().iter().map(|form| document.span_of(form).unwrap()));
    pending.reverse();
    let mut take = |gap: Range<usize>| {
        let found = text[gap].split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 1);
        words.extend(found.map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word)));
    };
    while let Some(span) = pending.pop() {
        let first = pending.len();
        pending.extend(span.children());
        pending[first..].reverse();
        if pending.len() == first && !text[span.range()].starts_with(['(', '[']) {
            take(start..span.range().start);
            start = span.range().end;
        }
    }
    take(start..text.len());
    words
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |end| end + 1)
}

fn starts_line(document: &Document, offset: usize) -> bool {
    document.text()[line_start(document.text(), offset)..offset].trim().is_empty()
}

fn rest_of_line(text: &str, offset: usize) -> &str {
    text[offset..].lines().next().unwrap_or_default()
}

/// The comment lines directly above a part that starts its line, from the nearest.
fn lines_above(text: &str, start: usize) -> Vec<&str> {
    let (before, indent) = text[..start].split_at(line_start(text, start));
    let comments = before.lines().rev().map(str::trim).take_while(|line| line.starts_with(';'));
    comments.filter(|_| indent.trim().is_empty()).collect()
}

/// The comment that the part owns on its line.
fn comment_after<'a>(document: &'a Document, path: &[usize]) -> Option<&'a str> {
    let (text, range) = (document.text(), range_of(document, path));
    let line = line_start(text, range.end);
    let is_in_list_on_line =
        path.len() > 1 && range_of(document, &path[..path.len() - 1]).start >= line;
    let rest = rest_of_line(text, range.end);
    let rest = if is_in_list_on_line { rest } else { rest.trim_start_matches([')', ']']) };
    Some(rest.trim()).filter(|rest| range.start >= line && rest.starts_with(';'))
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

/// What is wrong with a part's comments or indentation, where it now stands.
fn fault_of_move(old: &Document, new: &Document, from: &[usize], to: &[usize]) -> Option<String> {
    let (was, is) = (range_of(old, from), range_of(new, to));
    let mut above = lines_above(old.text(), was.start);
    above.reverse();
    let before = &new.text()[..line_start(new.text(), is.start)];
    let nearest =
        String::from_iter(Vec::from_iter(before.lines().rev().take(above.len())).into_iter().rev());
    // What is at the top of a file stays there.
    if from != [0] && !squeezed(&nearest).ends_with(&squeezed(&above.concat())) {
        return Some(format!("{above:?} is not above its owner"));
    }
    if let Some(comment) = comment_after(old, from)
        && !rest_of_line(new.text(), is.end)
            .trim_start_matches([')', ']', ' ', '\t'])
            .starts_with(comment)
    {
        return Some(format!("{comment:?} is not after its owner"));
    }
    let column = |text: &str, offset: usize| {
        let line = &text[line_start(text, offset)..offset];
        line.chars().fold(0_usize, |at, c| if c == '\t' { at + 8 - at % 8 } else { at + 1 })
    };
    let part = at(old.forms(), from);
    // Within one list, a part may only have been pushed along its line.
    let is_pushed = from[..from.len() - 1] == to[..to.len() - 1]
        && !(starts_line(old, was.start) && starts_line(new, is.start));
    let has_moved =
        from != to && !is_pushed && is_editable(part) && column(old.text(), was.start) < 200;
    (0..if has_moved { elements(part).len() } else { 0 }).find_map(|index| {
        let [before, after] = [(old, from), (new, to)].map(|(document, path)| {
            let start = |path: &[usize]| column(document.text(), range_of(document, path).start);
            start(&child(path, index)).checked_sub(start(path))
        });
        let starts_line = starts_line(old, range_of(old, &child(from, index)).start);
        (starts_line && before.is_some() && before != after)
            .then(|| format!("element {index} is indented by {after:?}"))
    })
}

fn fault(old: &Document, new: &Document, edit: &Edit) -> Option<String> {
    let text = old.text();
    let gone = edit.removed.as_ref().map_or(0..0, |path| {
        let Range { start, end } = range_of(old, path);
        start..end + rest_of_line(text, end).len()
    });
    let moved = Vec::from_iter(edit.moves.iter().map(|(from, _)| range_of(old, from)));
    let is_cookie = |offset| rest_of_line(text, line_start(text, offset)).starts_with(";;;###");
    // How often each word must come, how often it may, and how often it does.
    let mut counts = BTreeMap::<&str, [usize; 3]>::new();
    for (offset, word) in comment_words(old) {
        let may_go = gone.contains(&offset) && !moved.iter().any(|part| part.contains(&offset))
            || edit.removed.is_some() && is_cookie(offset);
        let [least, most, _] = counts.entry(word).or_default();
        (*least, *most) = (*least + usize::from(!may_go), *most + 1);
    }
    comment_words(new).into_iter().for_each(|(_, word)| counts.entry(word).or_default()[2] += 1);
    if let Some((word, count)) =
        counts.iter().find(|(_, [least, most, found])| found < least || found > most)
    {
        return Some(format!(
            "`{word}` should come {} to {} times, and comes {}",
            count[0], count[1], count[2]
        ));
    }
    // A small atom has no identity, and in a property list the comments go with the key.
    let is_traceable = |path: &Path| {
        let (&index, parent) = path.split_last().unwrap();
        let is_key = |part: &Value| {
            part.as_keyword().is_some()
                || part.as_symbol().is_some_and(|name| name.starts_with(':'))
        };
        at(old.forms(), path).is_pair()
            && (index == 0 || !is_key(&at(old.forms(), parent)[index - 1]))
    };
    let mut moves = edit.moves.iter().filter(|(from, _)| is_traceable(from));
    moves.find_map(|(from, to)| fault_of_move(old, new, from, to))
}

/// Hoists, swaps, wraps, sorts or removes, checks the comments, and returns the text.
pub fn check(rng: &mut Rng, document: &Document, options: ReadOptions, name: &str) -> String {
    let (operation, edit) =
        std::iter::repeat_with(|| edit(rng, document.forms())).flatten().next().unwrap();
    let text = document
        .reprint(&edit.forms)
        .unwrap_or_else(|error| panic!("{name}: {operation}: {error}"));
    let new = options.document(&text).unwrap();
    assert!(*new.forms() == edit.forms, "{name}: {operation}");
    if let Some(fault) = fault(document, &new, &edit) {
        let (moves, difference) = (&edit.moves, difference(document.text(), &text));
        panic!("{name}: {operation} {moves:?}: {fault}\n{difference}");
    }
    text
}
