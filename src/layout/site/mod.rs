//! A site's own templates and local sections, from definition files on the path.
//!
//! Only a number that is not built in leads here. Its file becomes a list of items, once, and from
//! then on is walked like any other template.

mod compile;
mod fields;
mod listing;
mod scope;
mod standard;

use std::any::Any;

use super::item::{Item, Items};
use super::{Name, Scope};
use crate::error::{ErrorKind, Result, fail};
use crate::language::Position;
use crate::language::evaluate::Keys;
use crate::language::expression::Expression;
use crate::log::warn_once;
use crate::tables::{self, SiteFile};
use crate::value::{Datum, MISSING_LONG, Want};
pub use listing::definition_files;

/// The first template number that is for local use.
const FIRST_LOCAL: i64 = 32768;

/// A block whose items a file decides, with the place of its statement.
#[derive(Debug)]
pub(crate) struct Branch(Position, Choice);

#[derive(Debug)]
enum Choice {
    If(Vec<(Expression, Items)>, Items),
    List(Expression, Items),
    /// The file of this name, in which `[key]` stands for a key's value.
    Template {
        name: String,
        is_optional: bool,
    },
    /// An alias, unless its name means the same field already.
    Alias(&'static [Item; 1], &'static str),
}

/// A count or a default that a file computes from earlier fields.
#[derive(Debug)]
pub(crate) struct Amount(Position, Measure);

#[derive(Debug)]
enum Measure {
    Plain(Expression),
    /// The code that a text stands for in a table.
    Code(String, &'static str),
    /// The octets up to an offset in the message.
    UpTo(Expression),
    /// The octets up to a multiple after an offset. One that is reached already may count or not.
    ToMultiple {
        start: Expression,
        multiple: Expression,
        is_at_least_one: bool,
    },
}

impl Branch {
    /// The items, and how many times they stand.
    pub(super) fn choose(&self, scope: &Scope) -> Result<(Items, i64)> {
        // An expression may call `environment_variable`.
        scope.note_use_of_environment();
        let choose = || match &self.1 {
            Choice::If(branches, otherwise) => {
                for (condition, items) in branches {
                    if condition.holds(scope)? {
                        return Ok((*items, 1));
                    }
                }
                Ok((*otherwise, 1))
            }
            Choice::List(count, items) => Ok((*items, count.long(scope)?)),
            Choice::Template { name, is_optional } => {
                let name = filled_in(name, scope)?;
                match standard::items(&name).map_or_else(|| items_at(&name), |all| Ok(Some(all)))? {
                    None if !is_optional => Err(compile::not_found(&name)),
                    items => Ok((items.unwrap_or_default(), 1)),
                }
            }
            Choice::Alias(item, target) => {
                let field = |name| scope.view.find(Name::new(name));
                let is_so = field(target).is_some() && field(target) == field(item[0].name.text);
                Ok((&item[..], i64::from(!is_so)))
            }
        };
        choose().map_err(|fault| unusable(&fault, &self.0))
    }

    pub(super) fn position(&self) -> &Position {
        &self.0
    }
}

impl Amount {
    pub(super) fn of(&self, scope: &Scope) -> Result<i64> {
        // An expression may call `environment_variable`.
        scope.note_use_of_environment();
        let here = scope.offset_in_message() as i64;
        let measure = || match &self.1 {
            Measure::Plain(expression) => expression.long(scope),
            Measure::Code(text, table) => scope.code_of(table, text),
            Measure::UpTo(offset) => Ok(offset.long(scope)?.saturating_sub(here)),
            Measure::ToMultiple { start, multiple, is_at_least_one } => {
                let multiple = multiple.long(scope)?.clamp(1, MISSING_LONG);
                Ok(match here.saturating_sub(start.long(scope)?).rem_euclid(multiple) {
                    0 if !is_at_least_one => 0,
                    beyond => multiple - beyond,
                })
            }
        };
        measure().map_err(|fault| unusable(&fault, &self.0))
    }
}

fn unusable(fault: &crate::Error, position: &Position) -> crate::Error {
    crate::Error::new(ErrorKind::NoDefinitions, fault.to_string()).within(position)
}

/// `name` with the value of each `[key]` or `[key:l]` in it.
fn filled_in(name: &str, scope: &Scope) -> Result<String> {
    let (mut filled, mut rest) = (String::new(), name);
    while let Some((front, inside)) = rest.split_once('[')
        && let Some((key, after)) = inside.split_once(']')
    {
        let value = match key.split_once(':') {
            Some((key, "l" | "i")) => Datum::Long(scope.one(key, Want::Long)?.into_long()?),
            typed => scope.one(typed.map_or(key, |(key, _)| key), Want::Text)?,
        };
        filled.extend([front, &crate::text::escape::confined(&value.into_text()?)]);
        rest = after;
    }
    Ok(filled + rest)
}

/// The items of the definition file `name`, if the path has it.
fn items_at(name: &str) -> Result<Option<Items>> {
    tables::site_file(name)?.map(items_of).transpose()
}

fn items_of(file: SiteFile) -> Result<Items> {
    let compiled: &dyn Any = file.interpreted(|| Box::new(compile::file(file)));
    compiled.downcast_ref::<Result<Items>>().cloned().unwrap_or(Ok(&[]))
}

/// The items of the file that `name` gives, which is not asked for if there is no path.
#[inline]
fn find(name: impl FnOnce() -> String) -> Result<Option<Items>> {
    if tables::has_site_folders() { chosen(&name()) } else { Ok(None) }
}

/// The items of the file that a message's numbers choose.
///
/// Many sites have ecCodes' own definitions on the path. A few of those describe numbers that are
/// not built in, by more than declarations, and must not make such messages unreadable.
fn chosen(name: &str) -> Result<Option<Items>> {
    let Some(file) = tables::site_file(name)? else { return Ok(None) };
    match items_of(file) {
        Err(fault) if tables::is_among_eccodes_files(file) => {
            warn_once!("{fault}, so the file is ignored");
            Ok(None)
        }
        // What a failed copy leaves would hide every key without a word.
        Ok([]) if name.contains("/template.") => {
            fail!(NoDefinitions, "{}:1:1: it declares nothing", file.path().display())
        }
        items => items.map(Some),
    }
}

/// A template of edition 2's `section`.
#[cold]
pub(super) fn template(section: u8, number: i64, scope: &Scope) -> Result<Option<Items>> {
    let file = |folder: &str| format!("grib2/{folder}/template.{section}.{number}.def");
    if number >= FIRST_LOCAL && tables::has_site_folders() {
        let centre = scope.one("centre", Want::Text)?.into_text()?;
        if let Some(items) = chosen(&file(&format!("local/{centre}")))? {
            return Ok(Some(items));
        }
    }
    find(|| file("templates"))
}

/// What a centre without built-in definitions puts in its local section.
pub(super) fn local_use(edition: u8, centre: i64) -> Result<Option<Items>> {
    find(|| format!("grib{edition}/local.{centre}.def"))
}

/// One of a centre's numbered local definitions. An unknown one has no fields.
pub(super) fn local_definition(edition: u8, centre: i64, number: i64) -> Result<Items> {
    Ok(find(|| format!("grib{edition}/local.{centre}.{number}.def"))?.unwrap_or_default())
}
