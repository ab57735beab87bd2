!> Wave parameters, from a whole spectrum or bin by bin. Indices start at 1.
!>
!> Only waves with periods from `shortest` to `longest` seconds count, where these are given.
module gribforge_waves
  use, intrinsic :: iso_c_binding
  use gribforge_arguments
  use gribforge_binding
  use gribforge_constants
  use gribforge_ids
  use gribforge_status, only: finish
  use gribforge_text, only: c_text
  implicit none
  private
  public :: gribforge_waves_new, gribforge_waves_from_spectrum, gribforge_waves_add, gribforge_waves_add_message
  public :: gribforge_waves_get_values, gribforge_waves_get_message, gribforge_waves_delete
  public :: gribforge_waves_new_with, gribforge_waves_from_spectrum_with, gribforge_spectrum_partition

  !> A wind sea and nine swells.
  integer, parameter :: MOST_PARTITIONS = 10

  interface gribforge_waves_new
    module procedure gribforge_waves_new, waves_new_real4
  end interface

  interface gribforge_waves_new_with
    module procedure gribforge_waves_new_with, waves_new_with_real4
  end interface

  interface gribforge_waves_add
    module procedure gribforge_waves_add, waves_add_real4
  end interface

  interface gribforge_waves_get_values
    module procedure gribforge_waves_get_values, waves_get_values_real4
  end interface

contains

  subroutine gribforge_waves_new(waves, points, directions, frequencies, shortest, longest, status)
    integer(c_int), intent(out) :: waves
    integer(c_int), intent(in) :: points
    real(c_double), intent(in) :: directions(:), frequencies(:)
    real(c_double), optional, intent(in) :: shortest, longest
    integer(c_int), optional, intent(out) :: status
    integer(c_int) :: code

    waves = new_id(WAVES_ID, c_gribforge_waves_new(int(points, c_size_t), directions, size(directions, kind=c_size_t), &
      frequencies, size(frequencies, kind=c_size_t), or_zero(shortest), or_zero(longest), code))
    call finish(code, 'gribforge_waves_new', '', status)
  end subroutine

  subroutine waves_new_real4(waves, points, directions, frequencies, shortest, longest, status)
    integer(c_int), intent(out) :: waves
    integer(c_int), intent(in) :: points
    real(c_float), intent(in) :: directions(:), frequencies(:)
    real(c_float), optional, intent(in) :: shortest, longest
    integer(c_int), optional, intent(out) :: status

    call gribforge_waves_new(waves, points, widened(directions), widened(frequencies), &
      widened_or(shortest, or_zero()), widened_or(longest, or_zero()), status)
  end subroutine

  subroutine gribforge_waves_from_spectrum(waves, spectrum, shortest, longest, status)
    integer(c_int), intent(out) :: waves
    integer(c_int), intent(in) :: spectrum
    real(c_double), optional, intent(in) :: shortest, longest
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code

    waves = GRIB_NULL
    if (found(MATRIX_ID, spectrum, object, code)) &
      waves = new_id(WAVES_ID, c_gribforge_waves_from_spectrum(object, or_zero(shortest), or_zero(longest), code))
    call finish(code, 'gribforge_waves_from_spectrum', '', status)
  end subroutine

  subroutine gribforge_waves_new_with(waves, points, directions, frequencies, options, status)
    integer(c_int), intent(out) :: waves
    integer(c_int), intent(in) :: points, options
    real(c_double), intent(in) :: directions(:), frequencies(:)
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: how
    integer(c_int) :: code

    waves = GRIB_NULL
    if (found(WAVE_OPTIONS_ID, options, how, code)) waves = new_id(WAVES_ID, c_gribforge_waves_new_with( &
      int(points, c_size_t), directions, size(directions, kind=c_size_t), &
      frequencies, size(frequencies, kind=c_size_t), how, code))
    call finish(code, 'gribforge_waves_new_with', '', status)
  end subroutine

  subroutine waves_new_with_real4(waves, points, directions, frequencies, options, status)
    integer(c_int), intent(out) :: waves
    integer(c_int), intent(in) :: points, options
    real(c_float), intent(in) :: directions(:), frequencies(:)
    integer(c_int), optional, intent(out) :: status

    call gribforge_waves_new_with(waves, points, widened(directions), widened(frequencies), options, status)
  end subroutine

  subroutine gribforge_waves_from_spectrum_with(waves, spectrum, options, status)
    integer(c_int), intent(out) :: waves
    integer(c_int), intent(in) :: spectrum, options
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object, how
    integer(c_int) :: code

    waves = GRIB_NULL
    if (found(MATRIX_ID, spectrum, object, code)) then
      if (found(WAVE_OPTIONS_ID, options, how, code)) &
        waves = new_id(WAVES_ID, c_gribforge_waves_from_spectrum_with(object, how, code))
    end if
    call finish(code, 'gribforge_waves_from_spectrum_with', '', status)
  end subroutine

  !> Allocates `partitions`, with one new `waves` object for each. After a failure there are none.
  subroutine gribforge_spectrum_partition(spectrum, count, partitions, options, status)
    integer(c_int), intent(in) :: spectrum, count
    integer(c_int), allocatable, intent(out) :: partitions(:)
    integer(c_int), optional, intent(in) :: options
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object, how, parts(MOST_PARTITIONS)
    integer(c_size_t) :: length, n
    integer(c_int) :: code
    logical :: is_ready

    how = c_null_ptr
    length = MOST_PARTITIONS
    is_ready = found(MATRIX_ID, spectrum, object, code)
    if (is_ready .and. present(options)) is_ready = found(WAVE_OPTIONS_ID, options, how, code)
    if (is_ready) code = c_gribforge_spectrum_partition(object, how, int(count, c_size_t), parts, length)
    if (code /= GRIB_SUCCESS) length = 0
    allocate (partitions(length))
    do n = 1, length
      partitions(n) = new_id(WAVES_ID, parts(n))
    end do
    call finish(code, 'gribforge_spectrum_partition', '', status)
  end subroutine

  subroutine gribforge_waves_add(waves, direction, frequency, density, missing, status)
    integer(c_int), intent(in) :: waves, direction, frequency
    real(c_double), intent(in) :: density(:)
    real(c_double), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code

    if (found(WAVES_ID, waves, object, code)) code = c_gribforge_waves_add(object, from_zero(direction), &
      from_zero(frequency), or_nan(missing), density, size(density, kind=c_size_t))
    call finish(code, 'gribforge_waves_add', '', status)
  end subroutine

  subroutine waves_add_real4(waves, direction, frequency, density, missing, status)
    integer(c_int), intent(in) :: waves, direction, frequency
    real(c_float), intent(in) :: density(:)
    real(c_float), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status

    call gribforge_waves_add(waves, direction, frequency, widened(density), widened_or(missing, or_nan()), status)
  end subroutine

  subroutine gribforge_waves_add_message(waves, msgid, status)
    integer(c_int), intent(in) :: waves, msgid
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object, handle
    integer(c_int) :: code

    if (found(WAVES_ID, waves, object, code)) then
      if (found(MESSAGE_ID, msgid, handle, code)) code = c_gribforge_waves_add_message(object, handle)
    end if
    call finish(code, 'gribforge_waves_add_message', '', status)
  end subroutine

  !> One parameter, such as 'hs', at each point.
  subroutine gribforge_waves_get_values(waves, name, values, missing, status)
    integer(c_int), intent(in) :: waves
    character(len=*), intent(in) :: name
    real(c_double), intent(out) :: values(:)
    real(c_double), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_size_t) :: length
    integer(c_int) :: code

    length = size(values, kind=c_size_t)
    if (found(WAVES_ID, waves, object, code)) &
      code = c_gribforge_waves_get_values(object, c_text(name), or_nan(missing), values, length)
    call finish(code, 'gribforge_waves_get_values', name, status)
  end subroutine

  subroutine waves_get_values_real4(waves, name, values, missing, status)
    integer(c_int), intent(in) :: waves
    character(len=*), intent(in) :: name
    real(c_float), intent(out) :: values(:)
    real(c_float), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status
    real(c_double), allocatable :: wide(:)

    allocate (wide(size(values)), source=0.0_c_double)
    call gribforge_waves_get_values(waves, name, wide, widened_or(missing, or_nan()), status)
    call store_narrowed(wide, values)
  end subroutine

  !> One parameter as a new message in the dialect 'wave' or 'wmo', with the grid and time of `header`.
  subroutine gribforge_waves_get_message(waves, name, header, dialect, msgid, status)
    integer(c_int), intent(in) :: waves, header
    character(len=*), intent(in) :: name, dialect
    integer(c_int), intent(out) :: msgid
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object, handle
    integer(c_int) :: code

    msgid = GRIB_NULL
    if (found(WAVES_ID, waves, object, code)) then
      if (found(MESSAGE_ID, header, handle, code)) &
        msgid = new_id(MESSAGE_ID, c_gribforge_waves_get_message(object, c_text(name), handle, c_text(dialect), code))
    end if
    call finish(code, 'gribforge_waves_get_message', name, status)
  end subroutine

  subroutine gribforge_waves_delete(waves, status)
    integer(c_int), intent(in) :: waves
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code

    if (taken(WAVES_ID, waves, object, code)) code = c_gribforge_waves_delete(object)
    call finish(code, 'gribforge_waves_delete', '', status)
  end subroutine
end module gribforge_waves
