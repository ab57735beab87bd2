//! The labels that MARS files a field under, which depend on its stream and type.

mod derived;
mod table;

use super::concept::ConceptKey;
use super::rule::{Group, Rule};
use crate::Message;
use crate::tables::Concept;
use table::asks_for;

pub(super) use derived::verification_date;
pub(super) use table::stream_and_type;

/// Makes the MARS label `$label` an alias of `$key`, for the streams and types that `labels.txt`
/// lists.
macro_rules! label {
    ($label:literal, $key:literal) => {
        Rule::alias(concat!("mars.", $label), $key)
            .when(|message| asks_for(message, concat!($label, "=", $key)))
    };
}

/// A label with a computed key that exists only where the label does.
macro_rules! derived {
    ($label:literal, $kind:ident, $key:literal, $get:expr) => {
        Rule::$kind($key, $get)
            .aliases(&[concat!("mars.", $label)])
            .when(|message| asks_for(message, concat!($label, "=", $key)))
    };
}

macro_rules! dropped {
    ($label:literal) => {
        Rule::absent(concat!("mars.", $label))
            .when(|message| asks_for(message, concat!("-", $label)))
    };
}

static WAVE_DOMAIN: ConceptKey =
    ConceptKey::chosen_by(|_| Concept::open("mars", "wave_domain", None));

pub(super) static GROUPS: &[Group] = &[
    Group::new(&[1, 2], "marsStream", DROPPED),
    Group::new(&[1, 2], "marsStream", LABELS),
    // These are listed after the labels that are fields.
    Group::new(&[1], "endOfSection1", DERIVED).when(is_labelled),
    Group::new(&[2], "endOfProductDefinition", DERIVED).when(is_labelled),
    Group::new(&[1], "endOfSection1", derived::MONTH).when(is_dated_by_month),
    Group::new(&[2], "endOfProductDefinition", derived::MONTH).when(is_dated_by_month),
];

fn is_labelled(message: &Message) -> bool {
    message.has_field("marsStream")
}

fn is_dated_by_month(message: &Message) -> bool {
    is_labelled(message) && asks_for(message, "date=monthlyVerificationDate")
}

static DROPPED: &[Rule] = &[
    dropped!("date"),
    dropped!("domain"),
    dropped!("levelist"),
    dropped!("levtype"),
    dropped!("param"),
    dropped!("step"),
    dropped!("time"),
    dropped!("timespan"),
];

static LABELS: &[Rule] = &[
    label!("anoffset", "offsetToEndOf4DvarWindow"),
    label!("anoffset", "offsetToStartOfForecastFillupInHours"),
    label!("anoffset", "anoffset"),
    label!("date", "monthlyVerificationDate"),
    label!("date", "dateOfForecast"),
    label!("date", "dateOfForecastFillup"),
    label!("date", "dateOfModelVersion"),
    // A template's date of the model comes before that of the local definition.
    Rule::alias("mars.date", "modelVersionDate")
        .when(|message| asks_for(message, "date=referenceDate")),
    label!("date", "referenceDate"),
    Rule::absent("mars.date").when(|message| {
        let words = ["date=referenceDate", "date=dateOfForecast", "date=dateOfModelVersion"];
        words.iter().any(|word| asks_for(message, word))
    }),
    label!("diagnostic", "diagnosticNumber"),
    label!("domain", "waveDomain"),
    label!("fcmonth", "forecastMonth"),
    label!("fcmonth", "marsForecastMonth"),
    label!("hdate", "dataDate"),
    label!("iteration", "iterationNumber"),
    label!("method", "methodNumber"),
    label!("month", "month"),
    label!("number", "perturbationNumber"),
    label!("number", "clusterNumber"),
    label!("number", "forecastProbabilityNumber"),
    label!("number", "forecastOrSingularVectorNumber"),
    label!("number", "tubeNumber"),
    label!("offsetdate", "dataDate"),
    label!("offsettime", "dataTime"),
    label!("origin", "centre"),
    label!("origin", "dataOrigin"),
    label!("origin", "inputOriginatingCentre"),
    Rule::alias("mars.quantile", "quantile")
        .when(|message| message.has_field("efiOrder") && asks_for(message, "quantile=quantile")),
    Rule::alias("mars.refdate", "modelVersionDate")
        .when(|message| asks_for(message, "refdate=referenceDate")),
    label!("refdate", "referenceDate"),
    label!("reference", "referenceStep"),
    label!("step", "startStep"),
    // A daily mean has no step in MARS, and yet `step` is its start.
    Rule::alias("step", "startStep").when(|message| asks_for(message, "step=startStep")),
    label!("step", "stepRange"),
    label!("system", "systemNumber"),
    label!("time", "timeOfForecast"),
    label!("time", "timeOfForecastFillup"),
    Rule::absent("mars.time").when(|message| asks_for(message, "time=timeOfForecast")),
    label!("year", "year"),
];

static DERIVED: &[Rule] = &[
    Rule::constant_text("conceptDir", "mars")
        .when(|message| asks_for(message, "domain=waveDomain")),
    Rule::custom("waveDomain", &WAVE_DOMAIN).when(|message| asks_for(message, "domain=waveDomain")),
    derived!("date", long, "verificationDate", |message| verification_date(message, "startStep")),
    derived!("date", text, "climatologyDate", derived::day_of_any_year),
    derived!("date", any, "dayOfTheYearDate", derived::day_of_the_year),
    derived!("date", any, "fgDate", |message, want| message.datum("dataDate", want)),
    derived!("time", any, "fgTime", |message, want| message.datum("dataTime", want)),
    derived!("fcperiod", text, "forecastperiod", derived::days),
    derived!("fcperiod", text, "forecastPeriod", derived::stated_days),
    derived!("grid", text, "marsGrid", derived::grid),
    derived!("model", text, "efas_model", |message| message.text("postProcessing")),
    derived!("obscutoff", any, "obscutoff", derived::cut_off),
    derived!("quantile", text, "marsQuantile", derived::quantile),
];
