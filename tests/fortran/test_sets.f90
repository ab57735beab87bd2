!> Sorting a file into its spectra and tiles, and supplying the parameters that a URL names.
program test_sets
  use checks
  use gribforge
  implicit none
  integer :: status

  call sorting
  call level_parameters

contains

  subroutine sorting
    real :: energy(16 * 31, 2, 2)
    real, allocatable :: values(:)
    integer :: file, header, sets, counts(3), spectrum, tiles, fractions, weighting, field, tile

    call codes_grib_new_from_samples(header, 'GRIB2')
    call codes_open_file(file, 'sets.grib2', 'w')
    energy = 1
    do tile = 1, 2
      call write_tile(file, 0, 0, tile, 260.0 + 20 * tile)
      call codes_write(header, file)
      call codes_set(header, 'step', 6 * tile)
      call gribforge_spectrum_write(file, header, 'wave', [0.0, 180.0], [0.1, 0.2], energy)
      call write_tile(file, 2, 36, tile, 0.5 * tile - 0.25)
    end do
    call codes_close_file(file)
    call codes_release(header)

    call gribforge_sets_open(sets, 'sets.grib2')
    call gribforge_sets_get_counts(sets, counts(1), counts(2), counts(3))
    call check(all(counts == 2), 'two spectra, two sets of tiles and two other fields')
    call gribforge_sets_get_matrix(sets, 3, spectrum, status=status)
    call check_equal(status, CODES_OUT_OF_RANGE, 'a third spectrum')
    call gribforge_sets_get_matrix(sets, 2, spectrum)
    call gribforge_sets_find_fractions(sets, 1, weighting)
    call gribforge_sets_get_tiles(sets, 1, tiles)
    call gribforge_sets_get_tiles(sets, weighting, fractions, dialect='wmo')
    call gribforge_sets_delete(sets)

    call gribforge_matrix_get_message(spectrum, 4, field)
    call check_equal(int_of(field, 'step'), 12, 'the second spectrum')
    call codes_release(field)
    call gribforge_tiles_get_mean_message(tiles, fractions, field)
    call codes_get(field, 'values', values)
    call check(all(abs(values - 295) < 1e-3), 'the mean')
    call check_equal(int_of(field, 'productDefinitionTemplateNumber'), 0, 'the template of the mean')
    call codes_release(field)
    call gribforge_matrix_delete(spectrum)
    call gribforge_tiles_delete(tiles)
    call gribforge_tiles_delete(fractions)

    call gribforge_sets_open(sets, 'absent.grib2', status)
    call check(status /= CODES_SUCCESS, 'an absent file')
  end subroutine

  subroutine write_tile(file, discipline, number, tile, value)
    integer, intent(in) :: file, discipline, number, tile
    real, intent(in) :: value
    integer :: field

    call codes_grib_new_from_samples(field, 'GRIB2')
    call codes_set(field, 'productDefinitionTemplateNumber', 55)
    call codes_set(field, 'discipline', discipline)
    call codes_set(field, 'parameterNumber', number)
    call codes_set(field, 'NT', 2)
    call codes_set(field, 'NUT', 2)
    call codes_set(field, 'ITN', tile)
    call codes_set(field, 'values', spread(value, 1, 16 * 31))
    call codes_write(field, file)
    call codes_release(field)
  end subroutine

  subroutine level_parameters
    real, allocatable :: pv(:)
    integer :: field

    call codes_grib_new_from_samples(field, 'GRIB3')
    call codes_set(field, 'verticalDomainTemplateNumber', 32771)
    call gribforge_set_level_parameters(field, transfer('2e4 0 0 1', ['a']))
    call codes_get(field, 'pv', pv)
    call check(all(nint(pv) == [20000, 0, 0, 1]), 'the parameters')
    call codes_release(field)
  end subroutine
end program test_sets
