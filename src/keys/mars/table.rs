//! What each stream and type changes, from `labels.txt`.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::Message;

#[derive(Clone, Copy)]
struct Change {
    word: &'static str,
    /// A key, whether it must or must not be one of the values, and the values.
    condition: Option<(&'static str, bool, &'static str)>,
}

/// By stream, then by type.
type Table = HashMap<&'static str, HashMap<&'static str, Vec<Change>>>;

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table::new();
    for paragraph in include_str!("labels.txt").split("\n\n").filter(|text| !text.starts_with('#'))
    {
        let (head, fields) = paragraph.split_once('\n').unwrap_or_default();
        let (words, condition) = head.split_once(" if ").unwrap_or((head, ""));
        let condition = condition
            .split_once('=')
            .map(|(key, values)| (key.trim_end_matches('!'), !key.ends_with('!'), values));
        for (streams, types) in fields.split_whitespace().filter_map(|set| set.split_once(':')) {
            for stream in streams.split(',') {
                for kind in types.split(',') {
                    let changes = table.entry(stream).or_default().entry(kind).or_default();
                    changes.extend(words.split(' ').map(|word| Change { word, condition }));
                }
            }
        }
    }
    table
});

/// The message's MARS stream and type. One that it lacks is empty.
pub(in crate::keys) fn stream_and_type(message: &Message) -> [&str; 2] {
    let read = |key| message.maybe_text(key).unwrap_or_default();
    message.stream_and_type(|| [read("marsStream"), read("marsType")])
}

/// Whether the message's stream and type call for this change, such as `step=stepRange`.
pub(super) fn asks_for(message: &Message, word: &str) -> bool {
    let holds = |(key, is_among, values): (&str, bool, &str)| {
        let value = message.maybe_text(key).unwrap_or_default();
        values.split(',').any(|listed| listed == value) == is_among
    };
    let [stream, kind] = stream_and_type(message);
    let mut changes = TABLE.get(stream).and_then(|types| types.get(kind)).into_iter().flatten();
    changes.any(|change| change.word == word && change.condition.is_none_or(holds))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_change_in_the_table_has_a_rule() {
        let rules = super::super::GROUPS.iter().flat_map(|group| group.rules);
        let names: Vec<_> = rules.flat_map(|rule| rule.names()).collect();
        for change in TABLE.values().flat_map(HashMap::values).flatten() {
            let label = change.word.trim_start_matches('-').split('=').next().unwrap();
            assert!(names.contains(&&*format!("mars.{label}")), "{}", change.word);
        }
    }
}
