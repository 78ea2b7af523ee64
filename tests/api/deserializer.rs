//! The public `Deserializer`, as other crates wrap it.

use scheme_lists::Document;
use scheme_lists::prelude::*;
use scheme_lists::serde::{Deserializer, Style};
use serde::Deserialize;
use serde::de::{IntoDeserializer, MapAccess, SeqAccess, Visitor};

use crate::Outcome;

#[derive(Debug, PartialEq, Deserialize)]
struct Server<'a> {
    host: &'a str,
    limits: Limits,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Limits {
    name: Option<String>,
    tls: Option<bool>,
}

#[test]
fn serde_ignored_reports_misspelt_keys_in_every_mapping() -> Outcome {
    let entries = scheme! { ((host . "a") (limits (tsl . #t)) (prot . 1)) };
    let form = scheme! { (server (host "a") (limits (tsl)) (prot 1 2)) };
    let (file, plist) =
        (Value::list([&form]), scheme! { (#:host "a" #:limits (#:tsl #t) #:prot 1) });
    for deserializer in [
        Deserializer::new(&entries),
        entries.into_deserializer(),
        Style::Forms.deserializer(&form),
        Style::Forms.deserializer(&file).into_deserializer(),
        Style::Plist.deserializer(&plist),
    ] {
        let mut unused = Vec::new();
        let server: Server =
            serde_ignored::deserialize(deserializer, |path| unused.push(path.to_string()))?;
        assert_eq!(server, Server { host: "a", limits: Limits { name: None, tls: None } });
        assert_eq!(unused, ["limits.tsl", "prot"]);
    }
    Ok(())
}

#[test]
fn its_errors_have_a_path_and_a_place() -> Outcome {
    let document = Document::read("(server (host \"a\")\n  (limits (tls 5)))")?;
    let error = Server::deserialize(Style::Forms.deserializer(document.forms())).unwrap_err();
    assert_eq!(error.path(), "limits.tls");
    assert_eq!(document.locate(&error.into()).unwrap().start().to_string(), "2:16");
    Ok(())
}

#[test]
fn nil_is_none_or_false_at_the_first_try() -> Outcome {
    let (style, datum) =
        (Style::Plist.dialect(Dialect::EmacsLisp), scheme! { (#:name () #:tls ()) });
    let limits = Limits::deserialize(style.deserializer(&datum))?;
    assert_eq!(limits, Limits { name: None, tls: Some(false) });
    assert_eq!(limits, style.from_value(&datum)?);
    Ok(())
}

/// Reads anything, as a copy to bincode does, and checks the size hint before each element and entry.
struct HintChecker;

impl<'de> Deserialize<'de> for HintChecker {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

impl<'de> Visitor<'de> for HintChecker {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("integers and names, in sequences and maps")
    }

    fn visit_i64<E>(self, _: i64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_str<E>(self, _: &str) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Self, A::Error> {
        for count_left in (0..elements.size_hint().unwrap()).rev() {
            assert!(elements.next_element::<Self>()?.is_some());
            assert_eq!(elements.size_hint(), Some(count_left));
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
        for count_left in (0..entries.size_hint().unwrap()).rev() {
            assert!(entries.next_entry::<Self, Self>()?.is_some());
            assert_eq!(entries.size_hint(), Some(count_left));
        }
        Ok(self)
    }
}

#[test]
fn with_no_type_every_sequence_and_map_knows_its_length() -> Outcome {
    let entries = scheme! { ((a 1 2 3) (b . #(1 ())) (c #:map) (d Circle . 1)) };
    let forms = scheme! {
        ((a 1 2 3) (b #(1 #())) (xy 1 2) (xy 3) (xy #(4 5)) (m (a 1) (b 2)) (m ()) (v (a 1) 2))
    };
    let plist = scheme! { (#:a (1 2 3) #:b (#:c ()) #:d (line 1 2)) };
    for deserializer in [
        Deserializer::new(&entries),
        Style::Forms.deserializer(&forms),
        Style::Plist.deserializer(&plist),
    ] {
        // A hint that is too low leaves something unread, which is an error.
        HintChecker::deserialize(deserializer)?;
    }
    Ok(())
}
