//! An editor with undo and redo, which simply keeps every version of its text.
//!
//! That is cheap because the lists are persistent: a clone takes constant time, a change to one
//! list never shows in its clones, and the versions share the parts that did not change.

use std::{fmt, mem};

use scheme_lists::prelude::*;

/// One version of the text.
#[derive(Clone)]
struct Text {
    /// The last line comes first. A text grows at its end, but a `RaList` grows cheaply only at
    /// its front: adding to its back would copy the whole list.
    reversed_lines: RaList<String>,
}

impl Text {
    fn new(contents: &str) -> Self {
        Self { reversed_lines: contents.lines().rev().map(String::from).collect() }
    }

    /// Adds a line at the end, in constant time.
    fn add_line(&mut self, line: &str) {
        self.reversed_lines.push_front(line.to_owned());
    }

    /// Replaces a line, in logarithmic time. The first line of the text has the index 0.
    fn replace_line(&mut self, index: usize, line: &str) {
        let index_from_end = self.reversed_lines.len() - 1 - index;
        self.reversed_lines[index_from_end] = line.to_owned();
    }

    fn delete_line(&mut self, unwanted: &str) {
        self.reversed_lines.retain(|line| line != unwanted);
    }

    fn sort(&mut self) {
        // The list is in descending order when the text is in ascending order.
        self.reversed_lines.sort_by(|a, b| b.cmp(a));
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.reversed_lines.clone().reversed())
    }
}

struct Editor {
    text: Text,
    /// The versions that `undo` goes back to, the nearest first.
    past: List<Text>,
    /// The versions that `redo` goes forward to, the nearest first.
    future: List<Text>,
}

impl Editor {
    fn open(contents: &str) -> Self {
        Self { text: Text::new(contents), past: List::new(), future: List::new() }
    }

    /// Saves the current version for `undo`, and then makes the change.
    fn edit(&mut self, change: impl FnOnce(&mut Text)) {
        self.past.push_front(self.text.clone());
        self.future = List::new();
        change(&mut self.text);
    }

    fn undo(&mut self) {
        if let Some(earlier) = self.past.pop_front() {
            let undone = mem::replace(&mut self.text, earlier);
            self.future.push_front(undone);
        }
    }

    fn redo(&mut self) {
        if let Some(later) = self.future.pop_front() {
            let earlier = mem::replace(&mut self.text, later);
            self.past.push_front(earlier);
        }
    }

    fn show(&self, action: &str) {
        println!("{action:8}{}", self.text);
    }
}

/// Edits a shopping list, and prints the list after each action.
fn main() {
    let mut editor = Editor::open("pears\nmilk\neggs");
    editor.show("open");

    editor.edit(|text| text.replace_line(1, "oats"));
    editor.show("replace");

    editor.edit(|text| text.add_line("bread"));
    editor.show("add");

    editor.edit(|text| text.sort());
    editor.show("sort");

    editor.undo();
    editor.undo();
    editor.show("undo 2");

    editor.redo();
    editor.show("redo");

    editor.edit(|text| text.delete_line("eggs"));
    editor.show("delete");

    println!("history {}", editor.past.reversed());
}
