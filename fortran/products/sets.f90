!> Sorting a file into its spectra and its sets of tiles. Indices start at 1.
module gribforge_sets
  use, intrinsic :: iso_c_binding
  use gribforge_arguments
  use gribforge_binding
  use gribforge_constants
  use gribforge_ids
  use gribforge_status, only: finish
  use gribforge_text, only: c_text
  implicit none
  private
  public :: gribforge_sets_open, gribforge_sets_get_counts, gribforge_sets_get_matrix, gribforge_sets_get_tiles
  public :: gribforge_sets_find_fractions, gribforge_sets_delete

  type(id_kind), parameter :: SETS_ID = id_kind(25, GRIB_INVALID_ARGUMENT, 'sorted file')

contains

  subroutine gribforge_sets_open(sets, filename, status)
    integer(c_int), intent(out) :: sets
    character(len=*), intent(in) :: filename
    integer(c_int), optional, intent(out) :: status
    integer(c_int) :: code

    sets = new_id(SETS_ID, c_gribforge_sets_open(c_text(filename), code))
    call finish(code, 'gribforge_sets_open', filename, status)
  end subroutine

  subroutine gribforge_sets_get_counts(sets, matrices, tiles, skipped, status)
    integer(c_int), intent(in) :: sets
    integer(c_int), optional, intent(out) :: matrices, tiles, skipped, status
    type(c_ptr) :: object
    integer(c_size_t) :: counts(3)
    integer(c_int) :: code

    counts = 0
    if (found(SETS_ID, sets, object, code)) code = c_gribforge_sets_get_counts(object, counts(1), counts(2), counts(3))
    if (present(matrices)) matrices = int(counts(1), c_int)
    if (present(tiles)) tiles = int(counts(2), c_int)
    if (present(skipped)) skipped = int(counts(3), c_int)
    call finish(code, 'gribforge_sets_get_counts', '', status)
  end subroutine

  subroutine gribforge_sets_get_matrix(sets, index, matrix, subset, status)
    integer(c_int), intent(in) :: sets, index
    integer(c_int), intent(out) :: matrix
    logical, optional, intent(in) :: subset
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code, is_subset

    matrix = GRIB_NULL
    is_subset = 0
    if (present(subset)) is_subset = merge(1, 0, subset)
    if (found(SETS_ID, sets, object, code)) &
      matrix = new_id(MATRIX_ID, c_gribforge_sets_get_matrix(object, from_zero(index), is_subset, code))
    call finish(code, 'gribforge_sets_get_matrix', '', status)
  end subroutine

  !> `dialect` is 'wmo' or 'tile', and says how to read templates 4.55 and 4.56.
  subroutine gribforge_sets_get_tiles(sets, index, tiles, dialect, status)
    integer(c_int), intent(in) :: sets, index
    integer(c_int), intent(out) :: tiles
    character(len=*), optional, intent(in) :: dialect
    integer(c_int), optional, intent(out) :: status
    character(len=:), allocatable :: name
    type(c_ptr) :: object
    integer(c_int) :: code

    tiles = GRIB_NULL
    name = ''
    if (present(dialect)) name = dialect
    if (found(SETS_ID, sets, object, code)) &
      tiles = new_id(TILES_ID, c_gribforge_sets_get_tiles(object, from_zero(index), c_text(name), code))
    call finish(code, 'gribforge_sets_get_tiles', name, status)
  end subroutine

  !> The index of the fractions that weight the set of tiles at `index`.
  subroutine gribforge_sets_find_fractions(sets, index, fractions_index, status)
    integer(c_int), intent(in) :: sets, index
    integer(c_int), intent(out) :: fractions_index
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_size_t) :: position
    integer(c_int) :: code

    position = -1
    if (found(SETS_ID, sets, object, code)) code = c_gribforge_sets_find_fractions(object, from_zero(index), position)
    fractions_index = int(position + 1, c_int)
    call finish(code, 'gribforge_sets_find_fractions', '', status)
  end subroutine

  subroutine gribforge_sets_delete(sets, status)
    integer(c_int), intent(in) :: sets
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code

    if (taken(SETS_ID, sets, object, code)) code = c_gribforge_sets_delete(object)
    call finish(code, 'gribforge_sets_delete', '', status)
  end subroutine
end module gribforge_sets
