//! An editor's history. Each version of the text is kept, and shares all but what was changed.

use scheme_lists::prelude::*;

type Lines = RaList<String>;

struct Editor {
    lines: Lines,
    /// The nearest version comes first in each.
    past: List<Lines>,
    future: List<Lines>,
}

impl Editor {
    fn open(text: &str) -> Self {
        let lines = text.lines().map(String::from).collect();
        Self { lines, past: List::new(), future: List::new() }
    }

    /// The clone takes constant time, and the change does not show in it.
    fn edit(&mut self, change: impl FnOnce(&mut Lines)) {
        self.past.push_front(self.lines.clone());
        self.future = List::new();
        change(&mut self.lines);
    }

    fn undo(&mut self) {
        if let Some(earlier) = self.past.pop_front() {
            self.future.push_front(std::mem::replace(&mut self.lines, earlier));
        }
    }

    fn redo(&mut self) {
        if let Some(later) = self.future.pop_front() {
            self.past.push_front(std::mem::replace(&mut self.lines, later));
        }
    }

    fn show(&self, action: &str) {
        println!("{action:8}{}", self.lines);
    }
}

fn main() {
    let mut editor = Editor::open("pears\nmilk\neggs");
    editor.show("open");
    editor.edit(|lines| lines[1] = "oats".to_owned());
    editor.show("replace");
    editor.edit(|lines| lines.extend(["bread".to_owned()]));
    editor.show("add");
    editor.edit(|lines| lines.sort_by(String::cmp));
    editor.show("sort");
    editor.undo();
    editor.undo();
    editor.show("undo 2");
    editor.redo();
    editor.show("redo");
    editor.edit(|lines| lines.retain(|line| line != "eggs"));
    editor.show("delete");
    println!("history {}", editor.past.reversed());
}
