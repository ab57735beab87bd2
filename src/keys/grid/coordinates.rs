//! Where a field's points lie, and which of them are near a place.

use std::sync::Arc;

use crate::error::{Result, fail};
use crate::geometry::convention::Convention;
use crate::geometry::earth::intended_earth;
use crate::geometry::iterator::{iterated_grid, measured_earth, reordered_raster};
use crate::geometry::padding::values_fit;
use crate::geometry::{attached, build};
use crate::grid::{Coordinates, Grid, Mesh, Nearest};
use crate::keys::grib3;
use crate::{Message, limits};

impl Message {
    /// The latitude and longitude of each of the field's `values`, in every scanning mode.
    ///
    /// The keys `latitudes` and `longitudes` give ecCodes' answer instead, which for some grids
    /// and modes is wrong.
    pub fn coordinates(&self) -> Result<Coordinates> {
        if self.edition() == 3 {
            return grib3::coordinates(self);
        }
        build::grid(self, Convention::Standard)?.coordinates()
    }

    /// [`attach_coordinates`](crate::attach_coordinates) for the grid of this message, which must
    /// have as many points. A grid without a `uuidOfHGrid` is known by its whole grid section.
    pub fn attach_coordinates(&self, points: Coordinates) -> Result<()> {
        match self.edition() {
            3 => grib3::downgrade(self)?.attach_coordinates(points),
            _ => attached::attach_to(self, points),
        }
    }

    /// Whether the field is on grid points whose coordinates have yet to be attached.
    #[doc(hidden)]
    pub fn lacks_coordinates(&self) -> bool {
        if self.edition() == 3 {
            let lacks = |twin: Self| twin.lacks_coordinates();
            return !self.has_field("packedMesh") && grib3::downgrade(self).is_ok_and(lacks);
        }
        attached::takes_coordinates(self) && attached::mesh(self).is_none()
    }

    /// Fails as [`Message::coordinates`] would in edition 1 or 2, without placing each point.
    pub(crate) fn require_geometry(&self) -> Result<()> {
        build::grid(self, Convention::Standard).map(drop)
    }

    /// A search for the grid points around places.
    pub fn nearest(&self) -> Result<Nearest> {
        if self.edition() == 3 {
            return self.nearest_in_edition_3(Self::nearest);
        }
        Nearest::new(
            build::grid(self, Convention::Standard)?,
            intended_earth(self, Convention::Standard)?,
        )
    }

    /// A search among the points that the message lists, or else `search` of its twin in edition 2.
    fn nearest_in_edition_3(&self, search: fn(&Self) -> Result<Nearest>) -> Result<Nearest> {
        let twin = grib3::downgrade(self)?;
        if !self.has_field("packedMesh") {
            return search(&twin);
        }
        let mesh = Arc::new(Mesh::new(self.coordinates()?));
        Nearest::new(Grid::Listed(mesh), intended_earth(&twin, Convention::Standard)?)
    }

    /// What the command prints: [`Message::coordinates`], but rounded as ecCodes' tools round them.
    #[doc(hidden)]
    pub fn printed_coordinates(&self) -> Result<Coordinates> {
        if self.edition() == 3 {
            return self.coordinates();
        }
        build::grid(self, Convention::EccodesCorrected)?.coordinates()
    }

    /// The same for [`Message::nearest`].
    #[doc(hidden)]
    pub fn printed_nearest(&self) -> Result<Nearest> {
        if self.edition() == 3 {
            return self.nearest_in_edition_3(Self::printed_nearest);
        }
        Nearest::new(build::grid(self, Convention::EccodesCorrected)?, measured_earth(self)?)
    }

    /// The points of ecCodes' iterator: their places and their values.
    pub(crate) fn iterated_points(&self) -> Result<(Coordinates, Vec<f64>)> {
        let places = self.iterated_coordinates()?;
        let mut values = self.values_of_points(places.latitudes.len())?;
        if let Some(raster) = reordered_raster(self)? {
            let mut reordered = limits::with_capacity(values.len())?;
            reordered.extend(
                (0..values.len()).map(|position| values[raster.index_of_cartesian(position)]),
            );
            values = reordered;
        }
        Ok((places, values))
    }

    /// The coordinates of [`Message::iterated_points`], without the values.
    pub(crate) fn iterated_coordinates(&self) -> Result<Coordinates> {
        if self.edition() == 3 { self.coordinates() } else { iterated_grid(self)?.coordinates() }
    }

    /// As [`Message::nearest`], but with ecCodes' answers: its indexes count the points in the
    /// order of the keys `latitudes` and `longitudes`.
    pub(crate) fn iterated_nearest(&self) -> Result<Nearest> {
        if self.edition() == 3 {
            return self.nearest_in_edition_3(Self::iterated_nearest);
        }
        Ok(Nearest::new(iterated_grid(self)?, measured_earth(self)?)?.like_eccodes())
    }

    /// The values at indexes that [`Message::iterated_nearest`] has found.
    pub(crate) fn iterated_values_at(&self, positions: &[usize]) -> Result<Vec<f64>> {
        let raster = reordered_raster(self)?;
        let index = |&position: &usize| match raster {
            Some(raster) if position < raster.count() => raster.index_of_cartesian(position),
            _ => position,
        };
        self.elements("values", &positions.iter().map(index).collect::<Vec<_>>())
    }
}

impl Message {
    /// The `values` of a grid of so many `points`, without any that are only padding.
    #[doc(hidden)]
    pub fn values_of_points(&self, points: usize) -> Result<Vec<f64>> {
        let mut values = self.doubles("values")?;
        if !values_fit(self, values.len(), points) {
            fail!(WrongGrid, "the field has {} values for {points} points", values.len());
        }
        values.truncate(points);
        Ok(values)
    }
}
