//! Text that stays text when a spreadsheet opens the CSV file.

/// A spreadsheet shows longer numbers with an exponent.
const MOST_PLAIN_DIGITS: usize = 11;

/// In English, and where they differ in German and French. Three letters or more of one make a date.
const MONTHS: &str = "january february march april may june july august september october november \
    december januar februar märz mrz mai juni juli oktober dezember janvier février mars avril juin \
    juillet août septembre octobre novembre décembre";

/// A CSV cell as in RFC 4180. Semicolons are quoted too, because many spreadsheets split at them.
pub fn quoted(text: &str) -> String {
    match text.contains([',', ';', '"', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text.into(),
    }
}

/// Whether a spreadsheet would run the text. A lone sign, as in units of `-`, is harmless.
pub fn is_formula(text: &str) -> bool {
    let signs = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    text.trim_start().strip_prefix(signs).is_some_and(|rest| !rest.is_empty())
}

/// Whether a spreadsheet would show something else: a formula's result, a number, a date or a time.
pub fn is_converted(text: &str) -> bool {
    let lower = text.to_lowercase();
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return text.len() > MOST_PLAIN_DIGITS || text.len() > 1 && text.starts_with('0');
    }
    let is_sign = |letter: char| letter.is_ascii_digit() || " .,:/-+%()$€£¥".contains(letter);
    let mut words = lower.split(is_sign).filter(|word| !word.is_empty());
    let is_in_number = |word: &str| match word {
        "am" | "pm" | "z" => lower.starts_with(|first: char| first.is_ascii_digit()),
        "e" | "t" => {
            lower.split(word).all(|part| part.contains(|digit: char| digit.is_ascii_digit()))
        }
        _ => word.chars().count() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(word)),
    };
    is_formula(text)
        || ["true", "false", "#n/a"].contains(&lower.as_str())
        || lower.contains(|digit: char| digit.is_ascii_digit()) && words.all(is_in_number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_that_would_change_are_marked() {
        let changed = "=1+1|+49|-x|@SUM(A1)|01001|1-2|3/4|MAR1|1 Sep|12E3|1.50|12:30|5 pm|TRUE|50%|\
                       (12)|123456789012|2026-01-01T00:00Z";
        assert_eq!(changed.split('|').find(|name| !is_converted(name)), None);
        let kept =
            "Buoy 1|Cape, north|62103|0|E1|K13|2E|T2|May|Marl 2|A-1|'s-Hertogenbosch|東京|-|";
        assert_eq!(kept.split('|').find(|name| is_converted(name)), None);
    }
}
