//! Spectra and matrices.

use super::{handle_at, marking, messages_of, unmark, write_all};
use crate::capi::arguments::room;
use crate::capi::c_file::write;
use crate::capi::handle::owned_message;
use crate::capi::prelude::*;
use crate::products::{Axis, BinPacker, Coverage, Matrix, spectrum_header};
use crate::{ErrorKind, Message};

/// A wave spectrum, or another matrix or vector, at every point of a grid: one packed message for
/// each bin. The caller owns it and frees it with `gribforge_matrix_delete`. It does not depend on
/// any handle.
///
/// In its arrays the point varies fastest, then the first axis, then the second:
/// `energy[frequency][direction][point]`. A form is `"wmo"` (4.99, 4.100), `"wmo-sequences"`
/// (4.101, 4.102), `"matrix"` or `"wave"` (the proposals' 4.50).
pub struct MatrixHandle(pub(super) Matrix);

pub(super) fn matrix_of(matrix: Option<&MatrixHandle>) -> Result<&Matrix> {
    Ok(&need(matrix, "the matrix")?.0)
}

/// A C array and its length.
type Array<T> = (*const T, usize);

/// The header, axes and energy of the caller's spectrum.
///
/// # Safety
/// Each array has its length, and outlives the result.
unsafe fn spectrum<'a, T>(
    header: Option<&Handle>,
    [directions, frequencies]: [Array<f64>; 2],
    energy: Array<T>,
) -> Result<(Message, [Axis; 2], &'a [T])> {
    let header = spectrum_header(&owned_message(header)?)?;
    // SAFETY: the caller's promise.
    unsafe {
        let directions = Axis::directions(input(directions.0, directions.1)?);
        let frequencies = Axis::frequencies(input(frequencies.0, frequencies.1)?);
        Ok((header, [directions, frequencies], input(energy.0, energy.1)?))
    }
}

/// # Safety
/// Each array has its length.
unsafe fn pack_spectrum<T: Copy + Into<f64>>(
    header: Option<&Handle>,
    form: Text,
    axes: [Array<f64>; 2],
    energy: Array<T>,
    missing: T,
) -> Result<MatrixHandle> {
    // SAFETY: the caller's promise.
    let (header, axes, energy) = unsafe { spectrum(header, axes, energy) }?;
    Matrix::pack_with(&header, form.str()?.parse()?, axes, energy, marking(missing))
        .map(MatrixHandle)
}

/// # Safety
/// Each array has its length, and `file` is null or an open stream.
unsafe fn write_spectrum<T: Copy + Into<f64>>(
    file: *mut FILE,
    header: Option<&Handle>,
    form: Text,
    axes: [Array<f64>; 2],
    energy: Array<T>,
    missing: T,
) -> Result<()> {
    // SAFETY: the caller's promise.
    let (header, axes, energy) = unsafe { spectrum(header, axes, energy) }?;
    BinPacker::pack_all(&header, form.str()?.parse()?, axes, energy, marking(missing))?
        // SAFETY: the caller's promise.
        .try_for_each(|bin| unsafe { write(file, bin?.bytes()?) })
}

/// # Safety
/// `coordinates` has its length.
unsafe fn axis(significance: c_int, coordinates: Array<f64>) -> Result<Axis> {
    match u8::try_from(significance) {
        Ok(Axis::ABSENT) if coordinates.1 == 0 => Ok(Axis::absent()),
        Ok(significance) => {
            // SAFETY: the caller's promise.
            let coordinates = unsafe { input(coordinates.0, coordinates.1) }?.into();
            Ok(Axis { significance, coordinates })
        }
        Err(_) => fail!(OutOfRange, "a significance is from 0 to 255, not {significance}"),
    }
}

/// # Safety
/// As for [`room`].
unsafe fn unpack<T: Copy>(
    matrix: &Matrix,
    missing: T,
    start: *mut T,
    length: Option<&mut usize>,
    narrow: fn(f64) -> T,
) -> Result<()> {
    let needed = matrix.points().saturating_mul(matrix.messages().len());
    // SAFETY: the caller's promise.
    let out = unsafe { room(start, length, needed, ErrorKind::ArrayTooSmall) }?;
    for (out, bin) in out.chunks_mut(matrix.points().max(1)).zip(matrix.bins()) {
        unmark(&bin?, out, missing, narrow);
    }
    Ok(())
}

export!(
    /// Packs a whole spectrum: energy density in m2 s per radian, with the directions that the
    /// waves travel towards in degrees, and frequencies in hertz. `header` gives the grid, time and
    /// packing. Null on failure.
    unsafe fn gribforge_spectrum_pack(
        header: Option<&Handle>,
        form: Text,
        directions: *const f64,
        direction_count: usize,
        frequencies: *const f64,
        frequency_count: usize,
        missing: f64,
        energy: *const f64,
        length: usize,
        error: Option<&mut c_int>,
    ) -> Option<Box<MatrixHandle>> {
        let axes = [(directions, direction_count), (frequencies, frequency_count)];
        // SAFETY: the caller passes arrays of these lengths.
        guard_new(error, || unsafe { pack_spectrum(header, form, axes, (energy, length), missing) })
    }

    /// `gribforge_spectrum_pack` for energy in single precision.
    unsafe fn gribforge_spectrum_pack_float(
        header: Option<&Handle>,
        form: Text,
        directions: *const f64,
        direction_count: usize,
        frequencies: *const f64,
        frequency_count: usize,
        missing: f32,
        energy: *const f32,
        length: usize,
        error: Option<&mut c_int>,
    ) -> Option<Box<MatrixHandle>> {
        let axes = [(directions, direction_count), (frequencies, frequency_count)];
        // SAFETY: the caller passes arrays of these lengths.
        guard_new(error, || unsafe { pack_spectrum(header, form, axes, (energy, length), missing) })
    }

    /// Writes the messages of `gribforge_spectrum_pack` to a file, each as soon as it is packed, so
    /// that only one is in memory. After a failure, the file has the bins before the one at fault.
    unsafe fn gribforge_spectrum_write(
        file: *mut FILE,
        header: Option<&Handle>,
        form: Text,
        directions: *const f64,
        direction_count: usize,
        frequencies: *const f64,
        frequency_count: usize,
        missing: f64,
        energy: *const f64,
        length: usize,
    ) -> c_int {
        let axes = [(directions, direction_count), (frequencies, frequency_count)];
        // SAFETY: the caller passes an open stream, and arrays of these lengths.
        guard(|| unsafe { write_spectrum(file, header, form, axes, (energy, length), missing) })
    }

    /// `gribforge_spectrum_write` for energy in single precision.
    unsafe fn gribforge_spectrum_write_float(
        file: *mut FILE,
        header: Option<&Handle>,
        form: Text,
        directions: *const f64,
        direction_count: usize,
        frequencies: *const f64,
        frequency_count: usize,
        missing: f32,
        energy: *const f32,
        length: usize,
    ) -> c_int {
        let axes = [(directions, direction_count), (frequencies, frequency_count)];
        // SAFETY: the caller passes an open stream, and arrays of these lengths.
        guard(|| unsafe { write_spectrum(file, header, form, axes, (energy, length), missing) })
    }

    /// Packs a matrix of `header`'s parameter. Each axis has a significance from code table 5.3;
    /// the second of a vector has 255 and no coordinates. Null on failure.
    unsafe fn gribforge_matrix_pack(
        header: Option<&Handle>,
        form: Text,
        first_significance: c_int,
        first: *const f64,
        first_count: usize,
        second_significance: c_int,
        second: *const f64,
        second_count: usize,
        missing: f64,
        values: *const f64,
        length: usize,
        error: Option<&mut c_int>,
    ) -> Option<Box<MatrixHandle>> {
        guard_new(error, || {
            // SAFETY: the caller passes arrays of these lengths.
            let (axes, values) = unsafe {
                let first = axis(first_significance, (first, first_count))?;
                (
                    [first, axis(second_significance, (second, second_count))?],
                    input(values, length)?,
                )
            };
            let (header, form) = (owned_message(header)?, form.str()?.parse()?);
            Matrix::pack_with(&header, form, axes, values, marking(missing)).map(MatrixHandle)
        })
    }

    /// Assembles a spectrum or matrix from its messages, in any order and form. Null on failure,
    /// such as a missing or duplicate bin.
    ///
    /// If `subset` is not 0, the axes shrink to the coordinates that the messages have.
    unsafe fn gribforge_matrix_gather(
        handles: *const *mut Handle,
        count: usize,
        subset: c_int,
        error: Option<&mut c_int>,
    ) -> Option<Box<MatrixHandle>> {
        let coverage = if subset == 0 { Coverage::Complete } else { Coverage::Subset };
        guard_new(error, || {
            // SAFETY: the caller passes this many handles.
            let messages = unsafe { messages_of(handles, count) }?;
            Matrix::gather(messages, coverage).map(MatrixHandle)
        })
    }

    /// A new matrix with the same values in another form. Null on failure.
    unsafe fn gribforge_matrix_rewrite(
        matrix: Option<&MatrixHandle>,
        form: Text,
        error: Option<&mut c_int>,
    ) -> Option<Box<MatrixHandle>> {
        guard_new(error, || matrix_of(matrix)?.rewrite(form.str()?.parse()?).map(MatrixHandle))
    }

    /// E(f) of a spectrum, as a new vector in the form `"wave"`. Null on failure.
    unsafe fn gribforge_spectrum_by_frequency(
        spectrum: Option<&MatrixHandle>,
        error: Option<&mut c_int>,
    ) -> Option<Box<MatrixHandle>> {
        guard_new(error, || matrix_of(spectrum)?.by_frequency().map(MatrixHandle))
    }

    /// E(direction) of a spectrum, divided by its m0, as a new vector in the form `"wave"`. Null on
    /// failure.
    unsafe fn gribforge_spectrum_by_direction(
        spectrum: Option<&MatrixHandle>,
        error: Option<&mut c_int>,
    ) -> Option<Box<MatrixHandle>> {
        guard_new(error, || matrix_of(spectrum)?.by_direction().map(MatrixHandle))
    }

    /// The number of grid points, and the lengths of the two axes.
    unsafe fn gribforge_matrix_get_shape(
        matrix: Option<&MatrixHandle>,
        points: Option<&mut usize>,
        first_count: Option<&mut usize>,
        second_count: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let matrix = matrix_of(matrix)?;
            store(points, matrix.points())?;
            store(first_count, matrix.axes()[0].len())?;
            store(second_count, matrix.axes()[1].len())
        })
    }

    /// The significance and the coordinates of axis 0 or 1. `*length` is the capacity of the array
    /// on entry, and the number of values on return.
    unsafe fn gribforge_matrix_get_axis(
        matrix: Option<&MatrixHandle>,
        axis: usize,
        significance: Option<&mut c_int>,
        coordinates: *mut f64,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let axis = matrix_of(matrix)?.axes().get(axis);
            let axis = axis.ok_or_else(|| error!(OutOfRange, "a matrix has two axes"))?;
            store(significance, axis.significance.into())?;
            // SAFETY: the caller passes an array of this length.
            unsafe { give_array(&axis.coordinates, coordinates, length) }
        })
    }

    /// Unpacks the whole matrix. `*length` is the capacity of the array on entry, and the number of
    /// values on return.
    unsafe fn gribforge_matrix_get_values(
        matrix: Option<&MatrixHandle>,
        missing: f64,
        values: *mut f64,
        length: Option<&mut usize>,
    ) -> c_int {
        // SAFETY: the caller passes an array of this length.
        guard(|| unsafe { unpack(matrix_of(matrix)?, missing, values, length, |value| value) })
    }

    /// `gribforge_matrix_get_values` in single precision.
    unsafe fn gribforge_matrix_get_values_float(
        matrix: Option<&MatrixHandle>,
        missing: f32,
        values: *mut f32,
        length: Option<&mut usize>,
    ) -> c_int {
        // SAFETY: the caller passes an array of this length.
        guard(|| unsafe {
            unpack(matrix_of(matrix)?, missing, values, length, |value| value as f32)
        })
    }

    /// A new handle on one bin, counted from 0 with the first axis fastest. Null on failure.
    unsafe fn gribforge_matrix_get_message(
        matrix: Option<&MatrixHandle>,
        index: usize,
        error: Option<&mut c_int>,
    ) -> Option<Box<Handle>> {
        guard_new(error, || handle_at(matrix_of(matrix)?.messages(), index))
    }

    /// Writes all the messages, with the first axis fastest.
    unsafe fn gribforge_matrix_write(matrix: Option<&MatrixHandle>, file: *mut FILE) -> c_int {
        // SAFETY: the caller passes an open stream.
        guard(|| unsafe { write_all(matrix_of(matrix)?.messages(), file) })
    }

    /// Frees a matrix. Null is allowed.
    unsafe fn gribforge_matrix_delete(matrix: Option<Box<MatrixHandle>>) -> c_int {
        delete(matrix)
    }
);
