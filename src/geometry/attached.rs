//! Coordinates that a caller has supplied for grids whose messages have none.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

use super::family::GridFamily;
use super::point_count::point_count;
use crate::error::{Result, fail};
use crate::grid::{Coordinates, Mesh};
use crate::{Limit, Message, text};

/// What the coordinates belong to.
#[derive(PartialEq)]
enum Owner {
    /// `uuidOfHGrid`, and `numberOfGridInReference` if it says which points of that grid are meant.
    Uuid([u8; 16], Option<u8>),
    /// The grid section, where there is no UUID.
    Section(Vec<u8>),
}

/// The latest come last.
static ATTACHED: RwLock<Vec<(Owner, Arc<Mesh>)>> = RwLock::new(Vec::new());
static CHANGES: AtomicU64 = AtomicU64::new(0);

/// Gives coordinates to an unstructured grid, for all messages and threads of the process.
///
/// `uuid` is the grid's `uuidOfHGrid`, as 32 hexadecimal digits with or without hyphens.
/// `number_in_reference` is the `numberOfGridInReference` of the fields that lie on these points:
/// in ICON, 1 for cells, 2 for vertices and 3 for edges. With 0 they serve every field of the grid
/// that has as many points. The coordinates are in degrees, with NaN for a point that has none.
///
/// [`Message::coordinates`], [`Message::nearest`] and the keys `latitudes` and `longitudes` then
/// work for those fields. A second call for the same points replaces the first.
pub fn attach_coordinates(uuid: &str, number_in_reference: u8, points: Coordinates) -> Result<()> {
    attach(Owner::Uuid(parse(uuid)?, stated(number_in_reference.into())), points)
}

/// Frees all the coordinates that are attached to a `uuidOfHGrid`. Searches that use them go on
/// working.
pub fn detach_coordinates(uuid: &str) -> Result<()> {
    let uuid = parse(uuid)?;
    let mut attached = ATTACHED.write().unwrap_or_else(PoisonError::into_inner);
    attached.retain(|(owner, _)| !matches!(owner, Owner::Uuid(known, _) if *known == uuid));
    CHANGES.fetch_add(1, Ordering::Release);
    Ok(())
}

pub(crate) fn attach_to(message: &Message, points: Coordinates) -> Result<()> {
    let (count, given) = (point_count(message)?, points.latitudes.len());
    if !takes_coordinates(message) {
        fail!(InvalidArgument, "only a grid without coordinates of its own can be given some");
    } else if count != given {
        fail!(WrongGrid, "the field has {count} points, but there are coordinates for {given}");
    }
    match uuid_of(message).filter(|(uuid, _)| *uuid != [0; 16]) {
        Some((uuid, number)) => attach(Owner::Uuid(uuid, number), points),
        None => attach(Owner::Section(grid_section(message).into()), points),
    }
}

fn attach(owner: Owner, points: Coordinates) -> Result<()> {
    let Coordinates { latitudes, longitudes } = &points;
    let count = Limit::Points.admit(latitudes.len() as u64)?;
    if count != longitudes.len() || count == 0 {
        fail!(WrongArraySize, "there are {count} latitudes and {} longitudes", longitudes.len());
    }
    // Packing may round a pole to a little more than 90 degrees.
    let is_wrong =
        |&point: &usize| latitudes[point].abs() > 90.01 || longitudes[point].abs() > 720.0;
    if let Some(point) = (0..count).find(is_wrong) {
        let (latitude, longitude) = (latitudes[point], longitudes[point]);
        fail!(OutOfRange, "point {point} is at {latitude} N {longitude} E, which is no place");
    }
    let mut attached = ATTACHED.write().unwrap_or_else(PoisonError::into_inner);
    attached.retain(|(known, mesh)| *known != owner || mesh.count() != count);
    attached.push((owner, Arc::new(Mesh::new(points))));
    CHANGES.fetch_add(1, Ordering::Release);
    Ok(())
}

/// A number that grows whenever coordinates are attached or detached, which outdates caches.
pub(crate) fn changes() -> u64 {
    CHANGES.load(Ordering::Acquire)
}

/// Whether the message has grid points, but does not tell where they are.
pub(crate) fn takes_coordinates(message: &Message) -> bool {
    is_staggered(message)
        || GridFamily::of(message) == GridFamily::Other && message.coded("isGridded") != Some(0)
}

/// Bits 5 to 7 of flag table 3.4 shift points by half a step.
pub(super) fn is_staggered(message: &Message) -> bool {
    message.edition() == 2 && message.coded("scanningMode").is_some_and(|mode| mode & 0b1110 != 0)
}

/// The points that are attached to a message's grid.
pub(crate) fn mesh(message: &Message) -> Option<Arc<Mesh>> {
    if !takes_coordinates(message) {
        return None;
    }
    let (uuid, count) = (uuid_of(message), point_count(message).ok()?);
    let serves = |owner: &Owner| match owner {
        Owner::Section(section) => section == grid_section(message),
        Owner::Uuid(known, points) => uuid.is_some_and(|(uuid, number)| {
            uuid == *known && points.zip(number).is_none_or(|(points, number)| points == number)
        }),
    };
    let attached = ATTACHED.read().unwrap_or_else(PoisonError::into_inner);
    let found = attached.iter().rfind(|(owner, mesh)| mesh.count() == count && serves(owner));
    found.map(|(_, mesh)| Arc::clone(mesh))
}

/// What to attach, for the error of an unstructured grid that has no coordinates.
pub(super) fn lack(message: &Message) -> Option<String> {
    let ((uuid, number), count) = (uuid_of(message)?, point_count(message).ok()?);
    Some(format!(
        "none are attached to the {count} points of uuidOfHGrid={} with numberOfGridInReference={}",
        text::hexadecimal(&uuid),
        number.unwrap_or(0)
    ))
}

fn uuid_of(message: &Message) -> Option<([u8; 16], Option<u8>)> {
    let uuid = message.field("uuidOfHGrid")?.octets.try_into().ok()?;
    Some((uuid, message.coded("numberOfGridInReference").and_then(stated)))
}

/// Writers that don't know the number leave it at 0, or missing.
fn stated(number_in_reference: i64) -> Option<u8> {
    u8::try_from(number_in_reference).ok().filter(|number| (1..255).contains(number))
}

fn grid_section(message: &Message) -> &[u8] {
    message.section(if message.edition() == 1 { 2 } else { 3 })
}

fn parse(uuid: &str) -> Result<[u8; 16]> {
    match text::from_hexadecimal(&uuid.trim().replace('-', "")).map(<[u8; 16]>::try_from) {
        Some(Ok(bytes)) => Ok(bytes),
        _ => fail!(InvalidArgument, "'{uuid}' is not a UUID of 32 hexadecimal digits"),
    }
}
