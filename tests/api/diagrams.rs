use scheme_lists::prelude::*;

#[test]
fn text_shows_sharing_and_cycles() {
    let drawing = "\
#0=[•|•]─→[•|•]─→[•|•]─→#0#
    │      │      ↓
    │      │      #1=[•|•]─→1
    │      │          ↓
    │      │          a
    │      ↓
    │      #[•|/]
    │        ↓
    │        #1#
    ↓
    \"a long text\"";
    assert_eq!(
        scheme! { mut #0=("a long text" #(#1=(a . 1) ()) #1# . #0#) }.diagram().to_string(),
        drawing
    );
    assert_eq!(scheme! { atom }.diagram().to_string(), "atom");
}

#[test]
fn dot_has_one_box_for_each_pair() {
    let dot = scheme! { mut #0=(#1=(a) #1# . #0#) }.diagram().to_dot();
    assert_eq!((dot.matches("<TABLE").count(), dot.matches("->").count()), (3, 5));
    let text = scheme! { ("</TD>") }.diagram().to_dot();
    assert!(text.contains("&quot;&lt;/TD&gt;&quot;"), "{text}");
}

#[test]
fn a_large_datum_gives_a_bounded_drawing() {
    let deep = (0..10_000).fold(Value::NIL, |inner, _| Value::cons(inner, 0));
    for datum in [deep, iota(10_000).unwrap()] {
        let drawing = datum.diagram().to_string();
        assert!(drawing.contains('…') && drawing.len() < 200_000);
        assert_eq!(datum.diagram().to_dot().matches("<TABLE").count(), 10_000);
    }
}
