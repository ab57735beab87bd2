//! The parameters of model levels that a message of edition 3 only names by a URL.

use super::checksum::verify_checksum;
use super::fields::given;
use crate::error::{Result, error, fail};
use crate::{Message, Reader};

const URL: &str = "levelParametersUrl";
const TEMPLATE: &str = "verticalDomainTemplateNumber";

/// Puts the parameters that `levelParametersUrl` names into the message, as `pv`, in place of the
/// URL. The library never opens a URL, so the caller supplies its `content`, which is one of these:
///
/// - the draft's component 5.2, a count of four bytes and as many 32-bit IEEE numbers;
/// - GRIB, whose first `pv` is taken;
/// - text, with white space or commas between the numbers.
///
/// # Errors
/// Refuses content that does not have the checksum beside the URL, if there is one.
pub fn set_level_parameters(message: &mut Message, content: &[u8]) -> Result<()> {
    if !message.is_defined(URL) {
        fail!(NotFound, "the message has no {URL}");
    }
    if given(message, "levelParametersChecksumAlgorithm").is_some_and(|code| code != 255) {
        verify_checksum(message, URL, content)?;
    }
    let parameters = counted(content).or_else(|| written(content)).or_else(|| of_a_field(content));
    let parameters = parameters.filter(|list| !list.is_empty()).ok_or_else(|| {
        error!(InvalidArgument, "the level parameters are no list of numbers, and no GRIB with pv")
    })?;
    let mut supplied = message.clone();
    // Each template with a list comes just before its counterpart with a URL.
    supplied.set(TEMPLATE, message.long(TEMPLATE)? - 1)?;
    supplied.set("pv", &parameters)?;
    *message = supplied;
    Ok(())
}

fn counted(content: &[u8]) -> Option<Vec<f64>> {
    let ([count, numbers @ ..], []) = content.as_chunks() else { return None };
    let numbers = (u32::from_be_bytes(*count) as usize == numbers.len()).then_some(numbers)?;
    Some(numbers.iter().map(|&bytes| f32::from_be_bytes(bytes).into()).collect())
}

fn written(content: &[u8]) -> Option<Vec<f64>> {
    let words = str::from_utf8(content).ok()?.split(|c: char| c.is_whitespace() || c == ',');
    let number = |word: &str| word.parse().ok().filter(|number: &f64| number.is_finite());
    words.filter(|word| !word.is_empty()).map(number).collect()
}

fn of_a_field(content: &[u8]) -> Option<Vec<f64>> {
    let mut fields = Reader::from_raw_bytes(content.to_vec().into()).map_while(Result::ok);
    fields.find_map(|field| field.doubles("pv").ok().filter(|list| !list.is_empty()))
}
