//! Reading characters and strings.

use crate::lexer::Lexer;
use crate::lexer::lexical::{self, MNEMONICS, lookup};
use crate::{ReadError, Value};

const ALT: u32 = 1 << 22;
const SUPER: u32 = 1 << 23;
const HYPER: u32 = 1 << 24;
const SHIFT: u32 = 1 << 25;
const CONTROL: u32 = 1 << 26;
const META: u32 = 1 << 27;
/// The bits below the modifiers.
const BASE: u32 = ALT - 1;
/// Added to a byte beyond ASCII, this gives Emacs's character for it.
const RAW: u32 = 0x3F_FF00;

fn raw_byte(code: u32) -> Option<u8> {
    u8::try_from(code.checked_sub(RAW)?).ok().filter(|byte| !byte.is_ascii())
}

/// What follows `?`. A code with modifiers, or beyond Unicode, is an integer.
pub fn character(lexer: &mut Lexer<'_, '_, '_>) -> Result<Value, ReadError> {
    let code = match next(lexer)? {
        blank @ (' ' | '\t') => return Ok(blank.into()),
        '\\' => escape(lexer)?,
        c => c.into(),
    };
    if lexer.input.peek(0).is_some_and(|byte| byte > b' ' && !b"\"';()[]#?`,.".contains(&byte)) {
        return Err(lexer.refuse("is a character, and runs into the text after it; add a space"));
    }
    let code = raw_byte(code & BASE).map_or(code, |byte| code & !BASE | u32::from(byte));
    Ok(char::from_u32(code).map_or_else(|| code.into(), Value::from))
}

/// What follows `"`. A string of raw bytes is a bytevector.
pub fn string(lexer: &mut Lexer<'_, '_, '_>) -> Result<Value, ReadError> {
    let (mut bytes, mut has_raw_bytes, mut has_wide_characters) = (Vec::new(), false, false);
    loop {
        let run = lexer.input.at;
        let stop = lexer.input.skip_while(|byte| !matches!(byte, b'"' | b'\\' | b'\r'));
        let text = &lexer.input.text[run..lexer.input.at];
        bytes.extend(text.bytes());
        has_wide_characters |= !text.is_ascii();
        lexer.input.at += usize::from(stop.is_some());
        let code = match stop {
            None => return Err(lexer.never_closed('"')),
            Some(b'"') => break,
            Some(b'\r') if lexer.input.peek(0) == Some(b'\n') && is_of_dos(lexer) => continue,
            Some(b'\r') => '\r'.into(),
            _ if lexer.input.eat(" ") || lexer.input.eat("\n") || lexer.input.eat("\r\n") => {
                continue;
            }
            _ if lexer.input.peek(0) == Some(b's') => next(lexer).map(|_| ' ')?.into(),
            _ => without_modifiers(escape(lexer)?),
        };
        match (raw_byte(code), char::from_u32(code)) {
            (Some(byte), _) => {
                has_raw_bytes = true;
                bytes.push(byte);
            }
            (_, Some(c)) => {
                has_wide_characters |= !c.is_ascii();
                bytes.extend(c.encode_utf8(&mut [0; 4]).bytes());
            }
            _ => return Err(lexer.refuse("has a modifier or a code that is no Unicode character")),
        }
    }
    match (has_raw_bytes, has_wide_characters) {
        (true, true) => Err(lexer
            .refuse("has both raw bytes and characters beyond ASCII, for which there is no datum")),
        (true, false) => Ok(Value::bytevector(bytes)),
        _ => Ok(String::from_utf8_lossy(&bytes).into()),
    }
}

/// Whether the lines outside strings end in CRLF. The latest line end tells, or failing one, the next
/// that has come in: a pipe must not be asked for more than the datum.
fn is_of_dos(lexer: &mut Lexer<'_, '_, '_>) -> bool {
    let input = &*lexer.input;
    let next_is_crlf = || {
        let (mut is_in_string, mut is_escaped) = (false, false);
        let ahead = &input.text[lexer.start..];
        let line_feed = ahead.bytes().position(|byte| {
            is_in_string ^= byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            byte == b'\n' && !is_in_string
        });
        line_feed.is_some_and(|index| ahead[..index].ends_with('\r'))
    };
    let known = input.directives.is_of_dos.or_else(|| input.has_had_crlf(lexer.start));
    let is_of_dos = known.unwrap_or_else(next_is_crlf);
    *lexer.input.directives.is_of_dos.insert(is_of_dos)
}

/// What stands in a string for the few modified characters that can.
fn without_modifiers(code: u32) -> u32 {
    let Some(base) = u8::try_from(code & BASE).ok().filter(u8::is_ascii) else { return code };
    match code & !BASE {
        CONTROL if base == b' ' => 0,
        SHIFT if base.is_ascii_alphabetic() => base.to_ascii_uppercase().into(),
        META => RAW + u32::from(base | 0x80),
        modifiers if modifiers == META | SHIFT && base.is_ascii_alphabetic() => {
            RAW + u32::from(base.to_ascii_uppercase() | 0x80)
        }
        _ => code,
    }
}

fn next(lexer: &mut Lexer<'_, '_, '_>) -> Result<char, ReadError> {
    lexer.input.next_char().ok_or_else(|| lexer.unfinished("this needs a character after it"))
}

/// What follows a backslash.
fn escape(lexer: &mut Lexer<'_, '_, '_>) -> Result<u32, ReadError> {
    let mut modifiers = Vec::new();
    let base = loop {
        let letter = next(lexer)?;
        modifiers.push(match letter {
            '^' => CONTROL,
            's' if lexer.input.eat("-") => SUPER,
            'A' | 'C' | 'H' | 'M' | 'S' if !lexer.input.eat("-") => {
                return Err(lexer.refuse("needs a `-` after its modifier"));
            }
            'A' => ALT,
            'C' => CONTROL,
            'H' => HYPER,
            'M' => META,
            'S' => SHIFT,
            _ => {
                break plain_escape(lexer, letter)
                    .ok_or_else(|| lexer.refuse("ends in an escape that is no character"))?;
            }
        });
        match next(lexer)? {
            '\\' => {}
            c => break c.into(),
        }
    };
    Ok(modifiers.into_iter().rfold(base, |code, modifier| match u8::try_from(code & BASE) {
        Ok(b'?') if modifier == CONTROL => code | 0x7F,
        Ok(byte) if modifier == CONTROL && matches!(byte & 0x7F, b'@'..=b'_' | b'a'..=b'z') => {
            code & !0x60
        }
        _ => code | modifier,
    }))
}

fn plain_escape(lexer: &mut Lexer<'_, '_, '_>, letter: char) -> Option<u32> {
    const LETTERS: [(char, char); 5] =
        [('d', '\x7F'), ('e', '\x1B'), ('f', '\x0C'), ('s', ' '), ('v', '\x0B')];
    let raw_if = |is_byte: bool, code: u32| {
        if is_byte && (0x80..0x100).contains(&code) { RAW + code } else { code }
    };
    match letter {
        '0'..='7' => {
            lexer.input.at -= 1;
            Some(raw_if(true, lexer.digits(8, 3).0))
        }
        'x' => {
            let (code, count) = lexer.digits(16, usize::MAX);
            (code < 2 * META).then(|| raw_if(count < 3, code))
        }
        'u' | 'U' => {
            let wanted = if letter == 'u' { 4 } else { 8 };
            let (code, count) = lexer.digits(16, wanted);
            (count == wanted && code <= char::MAX.into()).then_some(code)
        }
        'N' => {
            let start = lexer.input.eat("{").then_some(lexer.input.at)?;
            lexer.input.skip_while(|byte| !matches!(byte, b'}' | b'"'));
            let name = Vec::from_iter(lexer.input.text[start..lexer.input.at].split_whitespace())
                .join(" ");
            let c = match name.strip_prefix("U+") {
                Some(digits) => lexical::from_code(digits, 16),
                None => lexical::from_unicode_name(&name),
            };
            c.filter(|_| lexer.input.eat("}")).map(u32::from)
        }
        '\n' => None,
        _ => Some(lookup(&MNEMONICS, letter).or(lookup(&LETTERS, letter)).unwrap_or(letter).into()),
    }
}
