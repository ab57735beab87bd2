//! Sorting variables into datasets, and naming these.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;
use std::hash::Hash;

use super::cube::Variable;
use super::grid::Geometry;
use super::label::Label;

/// So many groups are listed in an error, and so many variables of each.
const MOST_LISTED: usize = 40;

/// Variables with one type of level that fit one dataset.
pub struct Group {
    pub name: String,
    /// Never empty.
    pub variables: Vec<Variable>,
}

/// Makes the names of parameters that have none distinct, and keeps all from those of coordinates.
pub fn name_variables(variables: &mut [Variable], geometries: &[Geometry]) {
    let is_unknown = |variable: &Variable| variable.name == "unknown";
    let unknown = variables.iter().filter(|variable| is_unknown(variable));
    let are_several = !all_equal(unknown.map(|variable| &variable.kind.parameter_codes));

    let of_fields = variables.iter().flat_map(|variable| &variable.coordinates);
    let mut taken: HashSet<String> = of_fields.map(|own| own.name.to_string()).collect();
    for geometry in geometries {
        taken.extend(geometry.coordinates.iter().map(|own| own.name.to_string()));
        taken.extend(geometry.dimensions.iter().map(|&name| name.into()));
    }
    for variable in variables {
        if are_several && is_unknown(variable) {
            for (_, code) in &variable.kind.parameter_codes {
                let _ = write!(variable.name, "_{code}");
            }
        } else if taken.contains(&variable.name) {
            variable.name += "_field";
        }
    }
}

/// Why two variables can't be in one dataset, if they can't.
fn conflict(one: &Variable, other: &Variable) -> Option<String> {
    let both = || format!("{} and {}", one.name, other.name);
    if one.name == other.name {
        return Some(format!(
            "the fields of {} differ in {}",
            one.name,
            one.kind.difference(&other.kind)
        ));
    } else if one.kind.geometry != other.kind.geometry {
        return Some(format!("{} are on different grids", both()));
    }
    let differing = one.coordinates.iter().find(|ours| {
        other.coordinates.iter().any(|theirs| theirs.name == ours.name && theirs != *ours)
    });
    differing.map(|coordinate| format!("{} differ in {}", both(), coordinate.name))
}

/// The first reason why the variables don't make one dataset.
pub fn first_conflict(variables: &[Variable]) -> Option<String> {
    let with_earlier =
        |n: usize| variables[..n].iter().find_map(|earlier| conflict(earlier, &variables[n]));
    (0..variables.len()).find_map(with_earlier)
}

/// The groups, in the order of their names.
pub fn sort(variables: Vec<Variable>, geometries: &[Geometry]) -> Vec<Group> {
    let mut groups = Vec::new();
    for alike in partition(variables, |own| (own.kind.level_name(), own.kind.geometry)) {
        // Where a parameter comes as an instant and as a mean, no group mixes the two.
        let mut step_types = HashMap::new();
        let is_mixed = alike.iter().any(|variable| {
            let step_type = &variable.kind.step_type;
            *step_types.entry(&variable.name).or_insert(step_type) != step_type
        });
        for alike in partition(alike, |own| is_mixed.then(|| own.kind.step_type.clone())) {
            groups.extend(first_fit(alike));
        }
    }
    name_groups(&mut groups, geometries);
    groups.sort_by(|one, other| one.name.cmp(&other.name));
    groups
}

/// Puts each variable in the first group that it fits.
fn first_fit(variables: Vec<Variable>) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for variable in variables {
        let fits = |group: &&mut Group| {
            group.variables.iter().all(|member| conflict(member, &variable).is_none())
        };
        match groups.iter_mut().find(fits) {
            Some(group) => group.variables.push(variable),
            None => {
                let name = variable.kind.level_name().replace('/', "_");
                groups.push(Group { name, variables: vec![variable] });
            }
        }
    }
    groups
}

/// Adds to the names of groups with one type of level what tells them apart.
fn name_groups(groups: &mut [Group], geometries: &[Geometry]) {
    let only_level = |variable: &Variable| {
        let level = variable.coordinates.iter().find(|coordinate| coordinate.is_level);
        level.filter(|level| level.values.len() == 1).map(|level| level.values[0].clone()).into()
    };
    let facets: [&dyn Fn(&Variable) -> Label; 5] = [
        &|variable| geometries[variable.kind.geometry].grid_type.clone(),
        &|variable| format!("grib{}", variable.kind.edition).into(),
        &|variable| variable.kind.centre.clone(),
        &only_level,
        &|variable| variable.kind.step_type.clone(),
    ];
    for facet in facets {
        add_suffixes(groups, |group, _| match all_equal(group.variables.iter().map(facet)) {
            true => facet(&group.variables[0]),
            false => Label::Absent,
        });
    }
    add_suffixes(groups, |group, _| group.variables[0].name.clone().into());
    // A number may make a name that a level has made already.
    while add_suffixes(groups, |_, ordinal| format!("part{ordinal}").into()) {}
}

/// Extends the names of namesakes by their `suffix`, where that differs. Says whether there were any.
fn add_suffixes(groups: &mut [Group], suffix: impl Fn(&Group, usize) -> Label) -> bool {
    let count = groups.len();
    let namesakes = partition(groups.iter_mut(), |group| group.name.clone());
    let are_distinct = namesakes.len() == count;
    for namesakes in namesakes {
        let suffixes: Vec<Label> =
            namesakes.iter().zip(1..).map(|(group, ordinal)| suffix(group, ordinal)).collect();
        if !all_equal(suffixes.iter()) {
            for (group, suffix) in namesakes.into_iter().zip(suffixes) {
                if suffix.is_present() {
                    let _ = write!(group.name, "_{suffix}");
                }
            }
        }
    }
    !are_distinct
}

/// One line for each group, with its variables.
pub fn listing(groups: &[Group]) -> String {
    let line = |group: &Group| {
        let names = shortened(group.variables.iter().map(|variable| variable.name.clone()), ", ");
        format!("    group='{}': {names}", group.name)
    };
    shortened(groups.iter().map(line), "\n")
}

fn shortened(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = items.len().checked_sub(MOST_LISTED).filter(|&more| more > 0);
    let more = more.map(|more| format!("and {more} more"));
    items.take(MOST_LISTED).chain(more).collect::<Vec<_>>().join(separator)
}

pub fn all_equal<T: PartialEq>(mut items: impl Iterator<Item = T>) -> bool {
    items.next().is_none_or(|first| items.all(|item| item == first))
}

/// The items with each `key`, in the order in which the keys first occur.
fn partition<T, K: Eq + Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let (mut places, mut parts) = (HashMap::new(), Vec::<Vec<T>>::new());
    for item in items {
        let place = *places.entry(key(&item)).or_insert(parts.len());
        parts.resize_with(places.len(), Vec::new);
        parts[place].push(item);
    }
    parts
}
