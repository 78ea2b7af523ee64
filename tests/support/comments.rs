//! Random moves in a document, with a check of what becomes of its comments.
//!
//! This states the rules for comments a second time, from the text and the public spans alone:
//!
//! - No word of a comment is lost or repeated, unless it was in a removed part, on that part's last
//!   line, or in an autoload cookie (`miscounted_word`).
//! - A list that moves keeps the comments above it and after it (`misplaced_comment`).
//! - Its later lines move as far as its first (`misindented_element`).

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use scheme_lists::prelude::*;
use scheme_lists::{Document, Span};

use super::edits::{
    Path, at, child, difference, elements, is_editable, parent, pick, remove, replace,
};

struct Edit {
    name: &'static str,
    forms: Value,
    moves: Vec<Move>,
    /// The part that has gone, except for what was moved out of it.
    removed: Option<Path>,
}

/// Where a part was in the old forms, and where it or its wrapper is in the new ones.
#[derive(Debug)]
struct Move {
    from: Path,
    to: Path,
}

impl Move {
    fn new(from: &[usize], to: &[usize]) -> Self {
        Self { from: from.to_vec(), to: to.to_vec() }
    }
}

/// Tries one random edit. Returns `None` if that kind of edit does not suit the chosen element.
fn try_random_edit(rng: &mut Rng, forms: &Value) -> Option<Edit> {
    let path = pick(rng, forms);
    let other_path = pick(rng, forms);
    let edit = match rng.u8(..5) {
        0 => hoist(forms, &path)?,
        1 => swap(forms, &path, &other_path)?,
        2 => wrap(forms, &path),
        3 => sort_siblings(forms, &path)?,
        _ => removal(forms, &path)?,
    };
    // With a symbol first, the forms could be taken for one form, and be refused.
    if edit.forms[0].is_symbol() { None } else { Some(edit) }
}

/// Replaces the list around an element by that element.
fn hoist(forms: &Value, path: &[usize]) -> Option<Edit> {
    let list = parent(path);
    if list.is_empty() {
        return None;
    }
    let forms = replace(forms, list, at(forms, path));
    let moves = vec![Move::new(path, list)];
    Some(Edit { name: "hoist", forms, moves, removed: Some(list.to_vec()) })
}

fn swap(forms: &Value, a: &[usize], b: &[usize]) -> Option<Edit> {
    if a.starts_with(b) || b.starts_with(a) {
        return None;
    }
    let half_done = replace(forms, a, at(forms, b));
    let forms = replace(&half_done, b, at(forms, a));
    Some(Edit { name: "swap", forms, moves: vec![Move::new(a, b), Move::new(b, a)], removed: None })
}

fn wrap(forms: &Value, path: &[usize]) -> Edit {
    let part = at(forms, path);
    let forms = replace(forms, path, &quasiquote! { (wrap ,part) });
    Edit { name: "wrap", forms, moves: vec![Move::new(path, path)], removed: None }
}

/// Sorts all but the head of the list around an element.
fn sort_siblings(forms: &Value, path: &[usize]) -> Option<Edit> {
    let list = parent(path);
    if list.is_empty() || !at(forms, list).is_list() {
        return None;
    }
    let items = elements(at(forms, list));
    let mut old_indices: Vec<usize> = (0..items.len()).collect();
    old_indices[1..].sort_by_key(|&index| items[index]);

    let sorted = Value::list(old_indices.iter().map(|&index| items[index]));
    let to_move =
        |(new, &old): (usize, &usize)| Move { from: child(list, old), to: child(list, new) };
    let moves = old_indices.iter().enumerate().map(to_move).collect();
    Some(Edit { name: "sort", forms: replace(forms, list, &sorted), moves, removed: None })
}

fn removal(forms: &Value, path: &[usize]) -> Option<Edit> {
    let part = at(forms, path);
    let siblings = elements(at(forms, parent(path)));
    // Of several equal atoms, nothing can tell which one was removed.
    if !part.is_pair() && siblings.iter().filter(|&&sibling| sibling == part).count() != 1 {
        return None;
    }
    let removed = Some(path.to_vec());
    Some(Edit { name: "removal", forms: remove(forms, path), moves: Vec::new(), removed })
}

fn range_of(document: &Document, path: &[usize]) -> Range<usize> {
    document.span_of(at(document.forms(), path)).unwrap().range()
}

/// Returns the ranges of the text between the atoms. They hold brackets, white space and comments.
fn ranges_between_atoms(document: &Document) -> Vec<Range<usize>> {
    let text = document.text();
    let mut ranges = Vec::new();
    let mut previous_atom_end = 0;
    // This is a stack, so siblings are put on it in reverse order.
    let mut pending: Vec<Span> =
        document.forms().iter().map(|form| document.span_of(form).unwrap()).collect();
    pending.reverse();
    while let Some(span) = pending.pop() {
        let children: Vec<Span> = span.children().collect();
        if children.is_empty() && !text[span.range()].starts_with(['(', '[']) {
            ranges.push(previous_atom_end..span.range().start);
            previous_atom_end = span.range().end;
        }
        pending.extend(children.into_iter().rev());
    }
    ranges.push(previous_atom_end..text.len());
    ranges
}

/// Returns each word of two or more letters in the comments, with its offset.
fn comment_words(document: &Document) -> Vec<(usize, &str)> {
    let text = document.text();
    let mut words = Vec::new();
    for range in ranges_between_atoms(document) {
        for word in text[range].split(|c: char| !c.is_alphabetic()) {
            if word.len() > 1 {
                let offset = word.as_ptr().addr() - text.as_ptr().addr();
                words.push((offset, word));
            }
        }
    }
    words
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |end| end + 1)
}

fn starts_line(text: &str, offset: usize) -> bool {
    text[line_start(text, offset)..offset].trim().is_empty()
}

fn rest_of_line(text: &str, offset: usize) -> &str {
    text[offset..].lines().next().unwrap_or_default()
}

fn column(text: &str, offset: usize) -> usize {
    const TAB_WIDTH: usize = 8;
    let mut column = 0;
    for c in text[line_start(text, offset)..offset].chars() {
        column += if c == '\t' { TAB_WIDTH - column % TAB_WIDTH } else { 1 };
    }
    column
}

/// Iterates over the lines before the one that has this offset, the nearest first.
fn lines_before(text: &str, offset: usize) -> impl Iterator<Item = &str> {
    text[..line_start(text, offset)].lines().rev()
}

/// Returns the comment lines directly above a part, the nearest first. A part that does not start
/// its line has none.
fn comments_above(text: &str, start: usize) -> Vec<&str> {
    if !starts_line(text, start) {
        return Vec::new();
    }
    lines_before(text, start).map(str::trim).take_while(|line| line.starts_with(';')).collect()
}

/// Returns the comment that a part owns at the end of its line. A part that spans several lines is
/// not checked, since an inner part may own that comment.
fn comment_after<'a>(document: &'a Document, path: &[usize]) -> Option<&'a str> {
    let text = document.text();
    let range = range_of(document, path);
    let last_line_start = line_start(text, range.end);
    if range.start < last_line_start {
        return None;
    }
    // Closing brackets may come between, unless the list that they close starts on this line too.
    let mut rest = rest_of_line(text, range.end);
    let list_starts_on_line =
        path.len() > 1 && range_of(document, parent(path)).start >= last_line_start;
    if !list_starts_on_line {
        rest = rest.trim_start_matches([')', ']']);
    }
    Some(rest.trim()).filter(|comment| comment.starts_with(';'))
}

/// Joins lines that are given in reverse order, and leaves out all white space.
fn joined_without_space(lines_from_last: &[&str]) -> String {
    lines_from_last.iter().rev().flat_map(|line| line.split_whitespace()).collect()
}

/// Describes a comment that a moved part owned, and that is not beside it in the new text.
fn misplaced_comment(old: &Document, new: &Document, moved: &Move) -> Option<String> {
    let new_range = range_of(new, &moved.to);

    let above = comments_above(old.text(), range_of(old, &moved.from).start);
    let now_above: Vec<&str> =
        lines_before(new.text(), new_range.start).take(above.len()).collect();
    let is_still_above = joined_without_space(&now_above).ends_with(&joined_without_space(&above));
    // The comments above the first form are at the top of the file, and stay there.
    let was_first_form = moved.from == [0];
    if !is_still_above && !was_first_form {
        return Some(format!("{above:?} is not above its owner"));
    }

    let comment = comment_after(old, &moved.from)?;
    let now_after =
        rest_of_line(new.text(), new_range.end).trim_start_matches([')', ']', ' ', '\t']);
    if now_after.starts_with(comment) {
        return None;
    }
    Some(format!("{comment:?} is not after its owner"))
}

/// Returns how far to the right of a list one of its elements starts, or `None` if it is to the left.
fn indentation_in_list(document: &Document, list: &[usize], index: usize) -> Option<usize> {
    let column_of = |path: &[usize]| column(document.text(), range_of(document, path).start);
    column_of(&child(list, index)).checked_sub(column_of(list))
}

/// Describes an element of a moved list that starts a line, and has not moved as far as its list.
fn misindented_element(old: &Document, new: &Document, moved: &Move) -> Option<String> {
    // The library keeps no layout for a part that starts very far into its line.
    const WIDEST_CHECKED: usize = 200;
    let Move { from, to } = moved;
    let list = at(old.forms(), from);
    let old_start = range_of(old, from).start;
    let new_start = range_of(new, to).start;

    // Within one list, a part may only have been pushed along its line, which shifts nothing.
    let starts_both_lines =
        starts_line(old.text(), old_start) && starts_line(new.text(), new_start);
    let may_be_pushed = parent(from) == parent(to) && !starts_both_lines;
    let is_too_wide = column(old.text(), old_start) >= WIDEST_CHECKED;
    if from == to || may_be_pushed || is_too_wide || !is_editable(list) {
        return None;
    }
    for index in 0..elements(list).len() {
        let before = indentation_in_list(old, from, index);
        let after = indentation_in_list(new, to, index);
        let started_line = starts_line(old.text(), range_of(old, &child(from, index)).start);
        if started_line && before.is_some() && before != after {
            return Some(format!("element {index} is indented by {after:?}"));
        }
    }
    None
}

/// How often a word must and may appear in the comments of the new text, and how often it does.
#[derive(Default)]
struct WordCount {
    least: usize,
    most: usize,
    found: usize,
}

/// Returns whether the comment at this offset of the old text may disappear in the edit.
fn may_disappear(old: &Document, edit: &Edit, offset: usize) -> bool {
    let Some(removed) = &edit.removed else { return false };
    let text = old.text();
    let removed = range_of(old, removed);
    let to_end_of_line = removed.start..removed.end + rest_of_line(text, removed.end).len();
    let is_in_moved_part =
        || edit.moves.iter().any(|moved| range_of(old, &moved.from).contains(&offset));
    let is_cookie = rest_of_line(text, line_start(text, offset)).starts_with(";;;###");
    is_cookie || (to_end_of_line.contains(&offset) && !is_in_moved_part())
}

/// Describes a word of a comment that the edit has lost or repeated.
fn miscounted_word(old: &Document, new: &Document, edit: &Edit) -> Option<String> {
    let mut counts = BTreeMap::<&str, WordCount>::new();
    for (offset, word) in comment_words(old) {
        let count = counts.entry(word).or_default();
        count.most += 1;
        if !may_disappear(old, edit, offset) {
            count.least += 1;
        }
    }
    for (_, word) in comment_words(new) {
        counts.entry(word).or_default().found += 1;
    }
    let is_wrong = |count: &WordCount| count.found < count.least || count.found > count.most;
    let (word, WordCount { least, most, found }) =
        counts.iter().find(|(_, count)| is_wrong(count))?;
    Some(format!("`{word}` should appear {least} to {most} times, and appears {found} times"))
}

/// Returns whether the comments of the old part at `path` must follow it. A small atom has no
/// identity, and the comments of a value in a property list go with its key.
fn has_traceable_comments(forms: &Value, path: &[usize]) -> bool {
    let is_key = |part: &Value| {
        part.as_keyword().is_some() || part.as_symbol().is_some_and(|name| name.starts_with(':'))
    };
    let index = path[path.len() - 1];
    let follows_key = index > 0 && is_key(&at(forms, parent(path))[index - 1]);
    at(forms, path).is_pair() && !follows_key
}

/// Describes the first rule that the new text breaks, if any.
fn fault(old: &Document, new: &Document, edit: &Edit) -> Option<String> {
    if let Some(fault) = miscounted_word(old, new, edit) {
        return Some(fault);
    }
    let mut moves =
        edit.moves.iter().filter(|moved| has_traceable_comments(old.forms(), &moved.from));
    moves.find_map(|moved| {
        misplaced_comment(old, new, moved).or_else(|| misindented_element(old, new, moved))
    })
}

/// Hoists, swaps, wraps, sorts or removes at random, checks the comments, and returns the new text.
/// `name` identifies the document in a failure's message.
pub fn check(rng: &mut Rng, document: &Document, options: ReadOptions, name: &str) -> String {
    let edit = loop {
        if let Some(edit) = try_random_edit(rng, document.forms()) {
            break edit;
        }
    };
    let context = format!("{name}: {}", edit.name);
    let text = document.reprint(&edit.forms).unwrap_or_else(|error| panic!("{context}: {error}"));
    let new = options.document(&text).unwrap();
    assert!(*new.forms() == edit.forms, "{context}");
    if let Some(fault) = fault(document, &new, &edit) {
        panic!("{context} {:?}: {fault}\n{}", edit.moves, difference(document.text(), &text));
    }
    text
}
