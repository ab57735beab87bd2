!> Values at stations, and the coordinates of unstructured grids. Points are numbered from 1.
module gribforge_stations
  use, intrinsic :: iso_c_binding
  use gribforge_arguments
  use gribforge_binding
  use gribforge_constants
  use gribforge_ids
  use gribforge_status, only: fail, finish
  use gribforge_text, only: c_text
  implicit none
  private
  public :: gribforge_attach_coordinates, gribforge_detach_coordinates
  public :: gribforge_stations_new, gribforge_stations_get_values, gribforge_stations_get_spectra
  public :: gribforge_stations_delete

  type(id_kind), parameter :: STATIONS_ID = id_kind(30, GRIB_INVALID_ARGUMENT, 'list of stations')

  interface gribforge_attach_coordinates
    module procedure gribforge_attach_coordinates, attach_coordinates_real4
  end interface

  interface gribforge_stations_new
    module procedure gribforge_stations_new, stations_new_real4
  end interface

  interface gribforge_stations_get_values
    module procedure gribforge_stations_get_values, stations_get_values_real4
  end interface

  interface gribforge_stations_get_spectra
    module procedure gribforge_stations_get_spectra, stations_get_spectra_real4
  end interface

contains

  !> Gives coordinates in degrees to the grid with this `uuidOfHGrid`, in hexadecimal digits.
  subroutine gribforge_attach_coordinates(uuid, latitudes, longitudes, number_in_reference, status)
    character(len=*), intent(in) :: uuid
    real(c_double), intent(in) :: latitudes(:), longitudes(:)
    integer(c_int), optional, intent(in) :: number_in_reference
    integer(c_int), optional, intent(out) :: status
    integer(c_int) :: code, number

    number = 0
    if (present(number_in_reference)) number = number_in_reference
    if (paired(size(latitudes), size(longitudes), code)) &
      code = c_gribforge_attach_coordinates(c_text(uuid), number, latitudes, longitudes, size(latitudes, kind=c_size_t))
    call finish(code, 'gribforge_attach_coordinates', '', status)
  end subroutine

  subroutine attach_coordinates_real4(uuid, latitudes, longitudes, number_in_reference, status)
    character(len=*), intent(in) :: uuid
    real(c_float), intent(in) :: latitudes(:), longitudes(:)
    integer(c_int), optional, intent(in) :: number_in_reference
    integer(c_int), optional, intent(out) :: status

    call gribforge_attach_coordinates(uuid, widened(latitudes), widened(longitudes), number_in_reference, status)
  end subroutine

  subroutine gribforge_detach_coordinates(uuid, status)
    character(len=*), intent(in) :: uuid
    integer(c_int), optional, intent(out) :: status

    call finish(c_gribforge_detach_coordinates(c_text(uuid)), 'gribforge_detach_coordinates', '', status)
  end subroutine

  !> `method` is 'nearest', which is the default, 'nearest-valid' or 'interpolate'.
  subroutine gribforge_stations_new(stations, latitudes, longitudes, method, status)
    integer(c_int), intent(out) :: stations
    real(c_double), intent(in) :: latitudes(:), longitudes(:)
    character(len=*), optional, intent(in) :: method
    integer(c_int), optional, intent(out) :: status
    character(len=:), allocatable :: name
    integer(c_int) :: code

    stations = GRIB_NULL
    name = 'nearest'
    if (present(method)) name = method
    if (paired(size(latitudes), size(longitudes), code)) stations = new_id(STATIONS_ID, &
      c_gribforge_stations_new(latitudes, longitudes, size(latitudes, kind=c_size_t), c_text(name), code))
    call finish(code, 'gribforge_stations_new', '', status)
  end subroutine

  subroutine stations_new_real4(stations, latitudes, longitudes, method, status)
    integer(c_int), intent(out) :: stations
    real(c_float), intent(in) :: latitudes(:), longitudes(:)
    character(len=*), optional, intent(in) :: method
    integer(c_int), optional, intent(out) :: status

    call gribforge_stations_new(stations, widened(latitudes), widened(longitudes), method, status)
  end subroutine

  !> A station outside the grid gets `missing` and the point 0, and makes the status GRIB_OUT_OF_AREA.
  subroutine gribforge_stations_get_values(stations, msgid, values, points, distances, missing, status)
    integer(c_int), intent(in) :: stations, msgid
    real(c_double), intent(out) :: values(:)
    integer(c_int), optional, intent(out) :: points(:), status
    real(c_double), optional, intent(out) :: distances(:)
    real(c_double), optional, intent(in) :: missing

    call finish(read_out(stations, MESSAGE_ID, msgid, values, size(values, kind=c_size_t), or_nan(missing), points, &
                         distances), 'gribforge_stations_get_values', '', status)
  end subroutine

  subroutine stations_get_values_real4(stations, msgid, values, points, distances, missing, status)
    integer(c_int), intent(in) :: stations, msgid
    real(c_float), intent(out) :: values(:)
    integer(c_int), optional, intent(out) :: points(:), status
    real(c_float), optional, intent(out) :: distances(:)
    real(c_float), optional, intent(in) :: missing
    real(c_double), allocatable :: wide(:), wide_distances(:)

    allocate (wide(size(values)), source=0.0_c_double)
    if (present(distances)) allocate (wide_distances(size(distances)), source=0.0_c_double)
    call gribforge_stations_get_values(stations, msgid, wide, points, wide_distances, widened_or(missing, or_nan()), status)
    call store_narrowed(wide, values)
    if (present(distances)) call store_narrowed(wide_distances, distances)
  end subroutine

  !> Allocates `values(station, direction, frequency)`.
  subroutine gribforge_stations_get_spectra(stations, spectrum, values, points, distances, missing, status)
    integer(c_int), intent(in) :: stations, spectrum
    real(c_double), allocatable, intent(out) :: values(:, :, :)
    integer(c_int), optional, intent(out) :: points(:), status
    real(c_double), optional, intent(out) :: distances(:)
    real(c_double), optional, intent(in) :: missing
    type(c_ptr) :: list, matrix
    integer(c_size_t) :: count, grid_points, first, second
    integer(c_int) :: code

    if (counted(stations, list, count, code)) then
      if (found(MATRIX_ID, spectrum, matrix, code)) code = c_gribforge_matrix_get_shape(matrix, grid_points, first, second)
    end if
    if (code == GRIB_SUCCESS) then
      allocate (values(count, first, second), source=0.0_c_double)
      code = read_out(stations, MATRIX_ID, spectrum, values, size(values, kind=c_size_t), or_nan(missing), points, distances)
    end if
    call finish(code, 'gribforge_stations_get_spectra', '', status)
  end subroutine

  subroutine stations_get_spectra_real4(stations, spectrum, values, points, distances, missing, status)
    integer(c_int), intent(in) :: stations, spectrum
    real(c_float), allocatable, intent(out) :: values(:, :, :)
    integer(c_int), optional, intent(out) :: points(:), status
    real(c_float), optional, intent(out) :: distances(:)
    real(c_float), optional, intent(in) :: missing
    real(c_double), allocatable :: wide(:, :, :), wide_distances(:)

    if (present(distances)) allocate (wide_distances(size(distances)), source=0.0_c_double)
    call gribforge_stations_get_spectra(stations, spectrum, wide, points, wide_distances, widened_or(missing, or_nan()), &
                                        status)
    if (.not. allocated(wide)) return
    allocate (values(size(wide, 1), size(wide, 2), size(wide, 3)))
    call c_narrow(wide, values, size(values, kind=c_size_t))
    if (present(distances)) call store_narrowed(wide_distances, distances)
  end subroutine

  subroutine gribforge_stations_delete(stations, status)
    integer(c_int), intent(in) :: stations
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: list
    integer(c_int) :: code

    if (taken(STATIONS_ID, stations, list, code)) code = c_gribforge_stations_delete(list)
    call finish(code, 'gribforge_stations_delete', '', status)
  end subroutine

  !> Reads a message or a matrix, as `kind` says, into the first `capacity` of `values`.
  integer(c_int) function read_out(stations, kind, id, values, capacity, missing, points, distances) result(code)
    integer(c_int), intent(in) :: stations, id
    type(id_kind), intent(in) :: kind
    real(c_double), intent(out) :: values(*)
    integer(c_size_t), intent(in) :: capacity
    real(c_double), intent(in) :: missing
    integer(c_int), optional, intent(out) :: points(:)
    real(c_double), optional, intent(out) :: distances(:)
    type(c_ptr) :: list, source
    integer(c_size_t) :: count, length, room
    integer(c_int), allocatable :: indexes(:)
    real(c_double), allocatable :: kilometres(:)

    if (.not. counted(stations, list, count, code)) return
    if (.not. found(kind, id, source, code)) return
    room = count
    if (present(points)) room = min(room, size(points, kind=c_size_t))
    if (present(distances)) room = min(room, size(distances, kind=c_size_t))
    if (room < count) then
      code = fail(GRIB_ARRAY_TOO_SMALL, 'points and distances need an element for each station')
      return
    end if
    allocate (indexes(count), kilometres(count))
    length = capacity
    if (kind%number == MESSAGE_ID%number) then
      code = c_gribforge_stations_get_values(list, source, missing, values, length, indexes, kilometres)
    else
      code = c_gribforge_stations_get_spectra(list, source, missing, values, length, indexes, kilometres)
    end if
    if (code /= GRIB_SUCCESS .and. code /= GRIB_OUT_OF_AREA) return
    if (present(points)) points(:count) = indexes + 1
    if (present(distances)) distances(:count) = kilometres
  end function

  !> Looks up a list of stations and their number, and sets `code` to the outcome.
  logical function counted(stations, list, count, code)
    integer(c_int), intent(in) :: stations
    type(c_ptr), intent(out) :: list
    integer(c_size_t), intent(out) :: count
    integer(c_int), intent(out) :: code

    count = 0
    if (found(STATIONS_ID, stations, list, code)) code = c_gribforge_stations_get_count(list, count)
    counted = code == GRIB_SUCCESS
  end function

  logical function paired(latitudes, longitudes, code)
    integer, intent(in) :: latitudes, longitudes
    integer(c_int), intent(out) :: code

    paired = latitudes == longitudes
    code = GRIB_SUCCESS
    if (.not. paired) code = fail(GRIB_WRONG_ARRAY_SIZE, 'the latitudes and the longitudes differ in number')
  end function
end module gribforge_stations
