//! From the bytes of a list of places to its text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::console;
use crate::failure::{Failure, Outcome};

/// The first bytes of files that are given for a list by mistake.
const OTHER_FORMATS: [(&[u8], &str); 3] = [
    (b"PK\x03\x04", "it is a workbook or a ZIP file: save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "it is an Excel workbook: save the sheet as CSV"),
    (b"\x1f\x8b", "it is compressed: unpack it first"),
];

/// The signs beyond ASCII that a list of places is likely to have.
const TYPOGRAPHY: &str = "°º´‘’“”„–—\u{a0}";

pub fn named(name: &str) -> Result<&'static Encoding, &'static str> {
    let labels = [name.to_owned(), name.replace('_', "-"), name.replace(['-', '_'], "")];
    let known =
        labels.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    known.ok_or("it takes a name such as windows-1250, iso-8859-2, macintosh or shift_jis")
}

/// A byte-order mark overrules `stated`.
pub fn decode(bytes: &[u8], stated: Option<&'static Encoding>) -> Outcome<String> {
    if let Some((_, advice)) = OTHER_FORMATS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Failure::new(*advice));
    }
    let text = match utf_32(bytes) {
        Some(text) => text,
        None => {
            let known = stated.or_else(|| unicode(bytes));
            let (text, encoding, is_malformed) = known.unwrap_or(WINDOWS_1252).decode(bytes);
            if is_malformed {
                let line = text.lines().position(|line| line.contains('\u{fffd}')).unwrap_or(0) + 1;
                return Err(Failure::new(format!("line {line} is not valid {}", encoding.name())));
            }
            if known.is_none() && encoding == WINDOWS_1252 && !text.contains('\0') {
                check_code_page(&text)?;
            }
            text.into_owned()
        }
    };
    if text.trim_end_matches('\0').contains('\0') {
        return Err(Failure::new(
            "it has null bytes: the list of places is a CSV file, and comes first",
        ));
    }
    // Joined files have a mark in the middle, and DOS ends a file with Ctrl-Z.
    Ok(text
        .replace(['\u{feff}', '\u{200b}', '\u{1a}', '\0'], "")
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// In UTF-16, digits and separators have a zero byte each, on the side that tells the byte order.
fn unicode(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |side: usize| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > bytes.len() / 8 && odd > 4 * even => Some(UTF_16LE),
        (even, odd) if even > bytes.len() / 8 && even > 4 * odd => Some(UTF_16BE),
        _ => str::from_utf8(bytes).is_ok().then_some(UTF_8),
    }
}

/// The Encoding Standard, and so `encoding_rs`, leaves UTF-32 out.
fn utf_32(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    let read = |number: fn([u8; 4]) -> u32| {
        units.iter().map(|&unit| char::from_u32(number(unit))).collect()
    };
    [u32::from_le_bytes, u32::from_be_bytes].into_iter().find_map(read)
}

/// Nothing in a file tells its code page. Text in another one comes out of windows-1252 as signs or
/// as whole words of accented letters, and is refused. Otherwise the user is shown the result.
fn check_code_page(text: &str) -> Outcome {
    let is_foreign = |letter: char| !letter.is_ascii() && !TYPOGRAPHY.contains(letter);
    let is_garbled = |cell: &&str| {
        cell.contains(|letter: char| is_foreign(letter) && !letter.is_alphabetic())
            || cell.split(|letter| !is_foreign(letter)).any(|run| run.chars().count() > 2)
    };
    let mut cells = text.split([',', ';', '\t', '\n', '\r']);
    if let Some(cell) = cells.clone().find(is_garbled) {
        return Err(Failure::new(format!(
            "it is not valid UTF-8, and as windows-1252 it has '{cell:.40}': name its --encoding, or \
             save it as UTF-8"
        )));
    }
    if let Some(cell) = cells.find(|cell| cell.contains(is_foreign)) {
        console::warn(format_args!(
            "the list of places is not Unicode, and was read as windows-1252: if '{cell}' is wrong, \
             name its --encoding"
        ));
    }
    Ok(())
}
