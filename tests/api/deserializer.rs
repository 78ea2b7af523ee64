//! The public `Deserializer`, as other crates wrap it.

use scheme_lists::Document;
use scheme_lists::prelude::*;
use scheme_lists::serde::{Deserializer, Style};
use serde::Deserialize;
use serde::de::IntoDeserializer;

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
