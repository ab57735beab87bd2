!> Stations and attached coordinates, through the Fortran and so the C interface.
program test_stations
  use, intrinsic :: iso_fortran_env, only: real32, real64
  use checks, only: check
  use gribforge
  implicit none
  integer, parameter :: columns = 16, rows = 31, points = columns * rows
  character(len=*), parameter :: uuid = '00112233-4455-6677-8899-AABBCCDDEEFF'
  real(real32) :: latitudes(points), longitudes(points)
  integer :: field, status, i, j

  latitudes = [((62.0_real32 - 2 * j, i = 1, columns), j = 1, rows)]
  longitudes = [((2.0_real32 * i - 2, i = 1, columns), j = 1, rows)]
  call codes_grib_new_from_samples(field, 'GRIB2')
  call codes_set(field, 'bitsPerValue', 24)
  call codes_set(field, 'values', latitudes)
  call values_at_places
  call spectra
  call unstructured
  call codes_release(field)

contains

  subroutine values_at_places
    real(real32) :: values(2), distances(2)
    real(real64) :: wide(2)
    integer :: stations, found(2)

    call gribforge_stations_new(stations, [50.5_real32, -40.0_real32], [10.0_real32, 10.0_real32], 'interpolate')
    call gribforge_stations_get_values(stations, field, values, found, distances, missing=-1.0_real32, status=status)
    call check(status == CODES_OUT_OF_AREA .and. all(found == [5 * columns + 6, 0]), 'a place outside is told')
    call check(all(abs(values - [50.5, -1.0]) < 1e-4) .and. abs(distances(1) - 55.6) < 0.1, 'the other has its value')
    call gribforge_stations_get_values(stations, field, wide(:1), status=status)
    call check(status == CODES_ARRAY_TOO_SMALL, 'too few values')
    call gribforge_stations_get_values(stations, field, wide, points=found(:1), status=status)
    call check(status == CODES_ARRAY_TOO_SMALL, 'too few points')
    call gribforge_stations_delete(stations)
    call gribforge_stations_new(stations, [1.0_real64], [1.0_real64, 2.0_real64], status=status)
    call check(status == CODES_WRONG_ARRAY_SIZE, 'unequal lists')
    call gribforge_stations_new(stations, [1.0_real64], [1.0_real64], 'cubic', status)
    call check(status == CODES_INVALID_ARGUMENT, 'an unknown method')
  end subroutine

  !> The first point is land, so a buoy there gets the spectrum of the second.
  subroutine spectra
    real(real32), allocatable :: at_buoys(:, :, :)
    real(real32) :: energy(points, 2, 3)
    integer :: stations, spectrum, found(1)

    energy = 1
    energy(1, :, :) = -1
    energy(2, 2, 3) = 5
    call gribforge_spectrum_pack(spectrum, field, 'wmo', [0.0_real32, 180.0_real32], [0.1_real32, 0.2_real32, 0.3_real32], &
                                 energy, -1.0_real32)
    call gribforge_stations_new(stations, [60.0_real32], [0.0_real32], 'nearest-valid')
    call gribforge_stations_get_spectra(stations, spectrum, at_buoys, found)
    call check(all(shape(at_buoys) == [1, 2, 3]) .and. found(1) == 2, 'the shape of the spectra')
    call check(all(abs(at_buoys(1, :, :) - energy(2, :, :)) < 1e-4), 'the spectrum at sea')
    call gribforge_stations_delete(stations)
    call gribforge_matrix_delete(spectrum)
  end subroutine

  subroutine unstructured
    real(real64) :: read_back(points), lats(points), values(points), lat, lon, value, distance
    integer :: index

    call codes_set(field, 'gridDefinitionTemplateNumber', 101)
    call codes_set(field, 'uuidOfHGrid', '00112233445566778899aabbccddeeff')
    call codes_set(field, 'values', latitudes)
    call codes_grib_get_data(field, lats, read_back, values, status)
    call check(status == CODES_NOT_IMPLEMENTED, 'no coordinates at first')
    call gribforge_attach_coordinates(uuid, latitudes, longitudes)
    call codes_grib_get_data(field, lats, read_back, values)
    call check(all(abs(read_back - longitudes) < 1e-9), 'attached coordinates')
    call codes_grib_find_nearest(field, .false., 50.4_real64, 10.3_real64, lat, lon, value, distance, index)
    call check(index == 5 * columns + 5 .and. abs(value - 50) < 1e-4, 'the nearest point')
    call gribforge_detach_coordinates(uuid)
    call codes_grib_get_data(field, lats, read_back, values, status)
    call check(status == CODES_NOT_IMPLEMENTED, 'no coordinates once they are detached')
    call gribforge_attach_coordinates('1234', latitudes, longitudes, status=status)
    call check(status == CODES_INVALID_ARGUMENT, 'not a UUID')
  end subroutine
end program test_stations
