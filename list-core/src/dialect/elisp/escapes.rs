//! Reading Emacs Lisp's characters, such as `?a`, and the escapes that characters and strings
//! share.
//!
//! Emacs represents a character as an integer *code*. Its low 22 bits are the *base* character, and
//! each higher bit is a *modifier* key: `?\M-a` is `META | 'a'`. The base may be beyond Unicode. In
//! particular, a *raw byte* is a byte from 0x80 to 0xFF that is not decoded as text, as in
//! `"\377"`. Its code is `RAW_BYTE_OFFSET` plus the byte.

use crate::lexer::Lexer;
use crate::lexer::lexical::{self, MNEMONICS, lookup};
use crate::{ReadError, Value};

const ALT: u32 = 1 << 22;
const SUPER: u32 = 1 << 23;
const HYPER: u32 = 1 << 24;
const SHIFT: u32 = 1 << 25;
const CONTROL: u32 = 1 << 26;
const META: u32 = 1 << 27;
const BASE_MASK: u32 = ALT - 1;
const MODIFIER_MASK: u32 = !BASE_MASK;
/// The code with all its bits set, up to the highest modifier.
const MAX_CODE: u32 = 2 * META - 1;
const RAW_BYTE_OFFSET: u32 = 0x3F_FF00;

/// Returns the byte, if `code` is that of a raw byte.
pub fn as_raw_byte(code: u32) -> Option<u8> {
    let byte = u8::try_from(code.checked_sub(RAW_BYTE_OFFSET)?).ok()?;
    if byte.is_ascii() { None } else { Some(byte) }
}

/// Returns the code for the number in an escape such as `\377`. A number from 0x80 to 0xFF means a
/// raw byte, and any other is the code itself.
fn code_of_byte_escape(number: u32) -> u32 {
    if (0x80..=0xFF).contains(&number) { RAW_BYTE_OFFSET + number } else { number }
}

/// Reads what follows `?`. Returns a character, as for `?a`. If the code has modifiers or is beyond
/// Unicode, as for `?\M-a`, returns it as an integer.
pub fn read_character(lexer: &mut Lexer<'_, '_>) -> Result<Value, ReadError> {
    let mut code = match expect_char(lexer)? {
        // Emacs lets any text follow a literal space or tab directly.
        blank @ (' ' | '\t') => return Ok(blank.into()),
        '\\' => read_escape(lexer)?,
        c => u32::from(c),
    };
    let is_separator = |byte: u8| byte <= b' ' || b"\"';()[]#?`,.".contains(&byte);
    let is_at_token_end = lexer.input.peek(0).is_none_or(is_separator);
    if !is_at_token_end {
        let complaint = "is a character, and runs into the text after it; add a space";
        return Err(lexer.token_error(complaint));
    }
    // Outside a string, a raw byte is just its number: `?\377` is 255.
    if let Some(byte) = as_raw_byte(code & BASE_MASK) {
        code = (code & MODIFIER_MASK) | u32::from(byte);
    }
    match char::from_u32(code) {
        Some(c) => Ok(c.into()),
        None => Ok(code.into()),
    }
}

/// Returns the code that a string stores for a character with modifiers.
///
/// A string has no room for modifier bits, so Emacs encodes a few combinations in the character
/// itself: `"\S-a"` is `"A"`, and `"\M-a"` is the raw byte 0xE1. Any other code is returned
/// unchanged.
pub fn encode_modifiers_for_string(code: u32) -> u32 {
    let base = match u8::try_from(code & BASE_MASK) {
        Ok(base) if base.is_ascii() => base,
        _ => return code,
    };
    // As on old terminals, the meta key sets the top bit of the byte.
    let with_meta = |ascii: u8| RAW_BYTE_OFFSET + u32::from(ascii | 0x80);
    const META_SHIFT: u32 = META | SHIFT;
    match code & MODIFIER_MASK {
        // `\C-a` needs no arm, because `read_escape` has already turned it into a control character.
        CONTROL if base == b' ' => u32::from('\0'),
        SHIFT if base.is_ascii_alphabetic() => u32::from(base.to_ascii_uppercase()),
        META => with_meta(base),
        META_SHIFT if base.is_ascii_alphabetic() => with_meta(base.to_ascii_uppercase()),
        _ => code,
    }
}

fn expect_char(lexer: &mut Lexer<'_, '_>) -> Result<char, ReadError> {
    lexer.input.next_char().ok_or_else(|| lexer.unfinished_error("this needs a character after it"))
}

/// Reads what follows a backslash, and returns the code that it stands for. An escape has any number of
/// modifiers and then a base, as in `\n`, `\C-a` or `\M-\C-\t`.
pub fn read_escape(lexer: &mut Lexer<'_, '_>) -> Result<u32, ReadError> {
    let mut modifiers = Vec::new();
    let mut code = loop {
        let after_backslash = expect_char(lexer)?;
        let Some(modifier) = read_modifier(lexer, after_backslash)? else {
            // The base is an escape, such as the `\t` of `\C-\t`.
            break read_base_escape(lexer, after_backslash)
                .ok_or_else(|| lexer.token_error("ends in an escape that is no character"))?;
        };
        modifiers.push(modifier);
        let after_modifier = expect_char(lexer)?;
        if after_modifier != '\\' {
            // The base is a plain character, such as the `a` of `\C-a`.
            break u32::from(after_modifier);
        }
    };
    // The modifier that is nearest to the character applies first.
    for &modifier in modifiers.iter().rev() {
        code = if modifier == CONTROL { apply_control_key(code) } else { code | modifier };
    }
    Ok(code)
}

/// If `after_backslash` starts a modifier such as `\C-`, reads the rest of the modifier and returns its
/// bit.
fn read_modifier(
    lexer: &mut Lexer<'_, '_>,
    after_backslash: char,
) -> Result<Option<u32>, ReadError> {
    let modifier = match after_backslash {
        // `\^a` means `\C-a`, and has no hyphen.
        '^' => return Ok(Some(CONTROL)),
        // Without the hyphen, `\s` is a space.
        's' if lexer.input.eat("-") => return Ok(Some(SUPER)),
        'A' => ALT,
        'C' => CONTROL,
        'H' => HYPER,
        'M' => META,
        'S' => SHIFT,
        _ => return Ok(None),
    };
    if !lexer.input.eat("-") {
        return Err(lexer.token_error("needs a `-` after its modifier"));
    }
    Ok(Some(modifier))
}

/// Returns the code of a character that is typed with the control key. Other modifiers are kept.
///
/// `\C-?` is DEL, and `\C-a` is the control character 1. ASCII has no control character for `\C-%`,
/// so its code is `CONTROL | '%'`.
fn apply_control_key(code: u32) -> u32 {
    const DELETE: u32 = 0x7F;
    /// Clearing these bits turns both `a` (0x61) and `A` (0x41) into 0x01.
    const LETTER_BITS: u32 = 0x60;
    // Emacs looks only at the low seven bits, so `á` (0xE1) counts as `a` and becomes 0x81.
    let maps_to_control_character = |byte: u8| matches!(byte & 0x7F, b'@'..=b'_' | b'a'..=b'z');
    match u8::try_from(code & BASE_MASK) {
        Ok(b'?') => (code & MODIFIER_MASK) | DELETE,
        Ok(byte) if maps_to_control_character(byte) => code & !LETTER_BITS,
        _ => code | CONTROL,
    }
}

/// Reads the rest of an escape for a base character, such as `\n`, `\101` or `\u00E9`. The cursor
/// has passed `after_backslash`. Returns the code, or `None` if the escape is malformed. An unknown
/// escape, such as `\q`, stands for the character after the backslash.
fn read_base_escape(lexer: &mut Lexer<'_, '_>, after_backslash: char) -> Option<u32> {
    const OTHER_MNEMONICS: [(char, char); 5] =
        [('d', '\x7F'), ('e', '\x1B'), ('f', '\x0C'), ('s', ' '), ('v', '\x0B')];
    match after_backslash {
        '0'..='7' => {
            // Step back, because `after_backslash` is the first of up to three octal digits.
            lexer.input.cursor -= 1;
            Some(code_of_byte_escape(lexer.read_digits(8, 3).value))
        }
        'x' => read_hex_code(lexer),
        'u' => read_code_point(lexer, 4),
        'U' => read_code_point(lexer, 8),
        'N' => read_named_character(lexer).map(u32::from),
        // A backslash and a line feed stand for no character, so they cannot be a base.
        '\n' => None,
        _ => {
            let mnemonic =
                lookup(&MNEMONICS, after_backslash).or(lookup(&OTHER_MNEMONICS, after_backslash));
            Some(u32::from(mnemonic.unwrap_or(after_backslash)))
        }
    }
}

/// Reads the digits after `\x`, and returns their code, or `None` if it is too large. Up to two
/// digits stand for a byte, and more for a character: `\xE9` is a raw byte, but `\x0E9` is `é`.
fn read_hex_code(lexer: &mut Lexer<'_, '_>) -> Option<u32> {
    let digits = lexer.read_digits(16, usize::MAX);
    if digits.value > MAX_CODE {
        None
    } else if digits.count <= 2 {
        Some(code_of_byte_escape(digits.value))
    } else {
        Some(digits.value)
    }
}

/// Reads a Unicode code point that is written with exactly `digit_count` hex digits.
fn read_code_point(lexer: &mut Lexer<'_, '_>, digit_count: usize) -> Option<u32> {
    let digits = lexer.read_digits(16, digit_count);
    let is_valid = digits.count == digit_count && digits.value <= u32::from(char::MAX);
    is_valid.then_some(digits.value)
}

/// Reads what follows `\N`: a code point such as `{U+41}`, or a Unicode name such as `{EM DASH}`.
/// Returns `None` if a brace is missing or there is no such character.
fn read_named_character(lexer: &mut Lexer<'_, '_>) -> Option<char> {
    if !lexer.input.eat("{") {
        return None;
    }
    let name_start = lexer.input.cursor;
    // The search also stops at a quote, so that it stays within the string if the `}` is missing.
    lexer.input.skip_while(|byte| !matches!(byte, b'}' | b'"'));
    // Any run of white space counts as one space, so that a name can span lines.
    let words: Vec<&str> = lexer.input.text_from(name_start).split_whitespace().collect();
    let name = words.join(" ");
    let c = match name.strip_prefix("U+") {
        Some(digits) => lexical::char_from_code(digits, 16)?,
        None => lexical::char_from_unicode_name(&name)?,
    };
    lexer.input.eat("}").then_some(c)
}
