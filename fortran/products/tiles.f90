!> The fields of one parameter on each tile and attribute. Points and indices start at 1.
module gribforge_tiles
  use, intrinsic :: iso_c_binding
  use gribforge_arguments
  use gribforge_binding
  use gribforge_constants
  use gribforge_files, only: grib_file, file_found
  use gribforge_ids
  use gribforge_status, only: finish
  use gribforge_text, only: c_text
  implicit none
  private
  public :: gribforge_tiles_gather, gribforge_tiles_get_missing, gribforge_tiles_check_sum, gribforge_tiles_get_mean
  public :: gribforge_tiles_get_mean_message
  public :: gribforge_tiles_convert, gribforge_tiles_get_message, gribforge_tiles_write, gribforge_tiles_delete

  interface gribforge_tiles_get_mean
    module procedure gribforge_tiles_get_mean, tiles_get_mean_real4
  end interface

contains

  subroutine gribforge_tiles_gather(tiles, msgids, status)
    integer(c_int), intent(out) :: tiles
    integer(c_int), intent(in) :: msgids(:)
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: handles(size(msgids))
    integer(c_int) :: code

    tiles = GRIB_NULL
    if (all_found(msgids, handles, code)) &
      tiles = new_id(TILES_ID, c_gribforge_tiles_gather(handles, size(handles, kind=c_size_t), code))
    call finish(code, 'gribforge_tiles_gather', '', status)
  end subroutine

  !> Allocates `pairs` with one column for each absent message: its tile index and its attribute index.
  subroutine gribforge_tiles_get_missing(tiles, pairs, status)
    integer(c_int), intent(in) :: tiles
    integer(c_int), allocatable, intent(out) :: pairs(:, :)
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_size_t) :: length
    integer(c_int) :: code

    if (found(TILES_ID, tiles, object, code)) then
      length = 0
      allocate (pairs(2, 0))
      code = c_gribforge_tiles_get_missing(object, pairs, length)
      if (code == GRIB_ARRAY_TOO_SMALL) then
        deallocate (pairs)
        allocate (pairs(2, length / 2))
        code = c_gribforge_tiles_get_missing(object, pairs, length)
      end if
    end if
    call finish(code, 'gribforge_tiles_get_missing', '', status)
  end subroutine

  !> Fails with GRIB_VALUE_MISMATCH unless fractions sum to 1, or percentages to 100, at every point.
  subroutine gribforge_tiles_check_sum(fractions, worst_point, worst_sum, status)
    integer(c_int), intent(in) :: fractions
    integer(c_int), optional, intent(out) :: worst_point, status
    real(c_double), optional, intent(out) :: worst_sum
    type(c_ptr) :: object
    integer(c_size_t) :: point
    real(c_double) :: total
    integer(c_int) :: code

    point = -1
    total = 0
    if (found(TILES_ID, fractions, object, code)) code = c_gribforge_tiles_check_sum(object, point, total)
    if (present(worst_point)) worst_point = int(point + 1, c_int)
    if (present(worst_sum)) worst_sum = total
    call finish(code, 'gribforge_tiles_check_sum', '', status)
  end subroutine

  !> The mean at each point, weighted by `fractions`.
  subroutine gribforge_tiles_get_mean(tiles, fractions, values, missing, status)
    integer(c_int), intent(in) :: tiles, fractions
    real(c_double), intent(out) :: values(:)
    real(c_double), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object, weights
    integer(c_size_t) :: length
    integer(c_int) :: code

    length = size(values, kind=c_size_t)
    if (found(TILES_ID, tiles, object, code)) then
      if (found(TILES_ID, fractions, weights, code)) &
        code = c_gribforge_tiles_get_mean(object, weights, or_nan(missing), values, length)
    end if
    call finish(code, 'gribforge_tiles_get_mean', '', status)
  end subroutine

  subroutine tiles_get_mean_real4(tiles, fractions, values, missing, status)
    integer(c_int), intent(in) :: tiles, fractions
    real(c_float), intent(out) :: values(:)
    real(c_float), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status
    real(c_double), allocatable :: wide(:)

    allocate (wide(size(values)), source=0.0_c_double)
    call gribforge_tiles_get_mean(tiles, fractions, wide, widened_or(missing, or_nan()), status)
    call store_narrowed(wide, values)
  end subroutine

  !> The same mean as a new message, for the whole grid cell.
  subroutine gribforge_tiles_get_mean_message(tiles, fractions, msgid, status)
    integer(c_int), intent(in) :: tiles, fractions
    integer(c_int), intent(out) :: msgid
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object, weights
    integer(c_int) :: code

    msgid = GRIB_NULL
    if (found(TILES_ID, tiles, object, code)) then
      if (found(TILES_ID, fractions, weights, code)) &
        msgid = new_id(MESSAGE_ID, c_gribforge_tiles_get_mean_message(object, weights, code))
    end if
    call finish(code, 'gribforge_tiles_get_mean_message', '', status)
  end subroutine

  !> A new set with the same fields in the dialect 'tile' or 'wmo'.
  subroutine gribforge_tiles_convert(tiles, dialect, converted, status)
    integer(c_int), intent(in) :: tiles
    character(len=*), intent(in) :: dialect
    integer(c_int), intent(out) :: converted
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code

    converted = GRIB_NULL
    if (found(TILES_ID, tiles, object, code)) &
      converted = new_id(TILES_ID, c_gribforge_tiles_convert(object, c_text(dialect), code))
    call finish(code, 'gribforge_tiles_convert', dialect, status)
  end subroutine

  !> A new message for one field, counted in order of tile and attribute.
  subroutine gribforge_tiles_get_message(tiles, index, msgid, status)
    integer(c_int), intent(in) :: tiles, index
    integer(c_int), intent(out) :: msgid
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code

    msgid = GRIB_NULL
    if (found(TILES_ID, tiles, object, code)) &
      msgid = new_id(MESSAGE_ID, c_gribforge_tiles_get_message(object, from_zero(index), code))
    call finish(code, 'gribforge_tiles_get_message', '', status)
  end subroutine

  subroutine gribforge_tiles_write(tiles, ifile, status)
    integer(c_int), intent(in) :: tiles, ifile
    integer(c_int), optional, intent(out) :: status
    type(grib_file), pointer :: file
    type(c_ptr) :: object
    integer(c_int) :: code

    if (found(TILES_ID, tiles, object, code)) then
      if (file_found(ifile, file, code)) code = c_gribforge_tiles_write(object, file%stream)
    end if
    call finish(code, 'gribforge_tiles_write', '', status)
  end subroutine

  subroutine gribforge_tiles_delete(tiles, status)
    integer(c_int), intent(in) :: tiles
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code

    if (taken(TILES_ID, tiles, object, code)) code = c_gribforge_tiles_delete(object)
    call finish(code, 'gribforge_tiles_delete', '', status)
  end subroutine
end module gribforge_tiles
