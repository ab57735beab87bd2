!> Writes a land surface in tiles, as ICON divides it, then reads it back and averages over the tiles.
!>
!>   icon_tiles [OUTPUT]
!>
!> The fields are made in the tile proposal's template, and written in the ratified one.
program icon_tiles
  use, intrinsic :: iso_fortran_env, only: real64
  use gribforge
  implicit none
  integer, parameter :: points = 16 * 31, pairs = 3, unmodified = 1, snow_covered = 2
  ! Land is tile 1, bare or under snow. Lakes are tile 2.
  integer, parameter :: tile(pairs) = [1, 1, 2], attributes(pairs) = [2, 2, 1], number(pairs) = [1, 2, 1]
  integer, parameter :: attribute(pairs) = [unmodified, snow_covered, unmodified]
  real(real64) :: fraction(points, pairs), kelvins(points, pairs), worst_sum
  character(len=256) :: path = 'tiles.grib2'
  integer :: fractions, temperatures, file, worst_point, i

  if (command_argument_count() > 0) call get_command_argument(1, path)
  fraction(:, 3) = 0.1_real64
  fraction(:, 2) = [(0.9_real64 * i / points, i = 1, points)]
  fraction(:, 1) = 0.9_real64 - fraction(:, 2)
  kelvins = spread([278.0_real64, 268.0_real64, 275.0_real64], 1, points)

  call make_tiles(fractions, [2, 0, 36], fraction)
  call make_tiles(temperatures, [0, 0, 0], kelvins)

  call gribforge_tiles_check_sum(fractions, worst_point, worst_sum)
  print '(a, f8.6, a, i0)', 'the fractions sum to 1; the worst is ', worst_sum, ' at point ', worst_point

  call codes_open_file(file, trim(path), 'w')
  call write_ratified(fractions)
  call write_ratified(temperatures)
  call codes_close_file(file)
  call print_means

contains

  !> The file may have any number of parameters, steps and members, in any order and among other fields.
  subroutine print_means
    real(real64) :: mean(points)
    integer :: sets, count, set, weighting, tiles, weights

    call gribforge_sets_open(sets, path)
    call gribforge_sets_get_counts(sets, tiles=count)
    do set = 1, count
      call gribforge_sets_find_fractions(sets, set, weighting)
      if (weighting == set) cycle
      call gribforge_sets_get_tiles(sets, set, tiles)
      call gribforge_sets_get_tiles(sets, weighting, weights)
      call gribforge_tiles_get_mean(tiles, weights, mean)
      print '(a, f6.2, a, f6.2)', 'the mean is ', minval(mean), ' to ', maxval(mean)
      call gribforge_tiles_delete(tiles)
      call gribforge_tiles_delete(weights)
    end do
    call gribforge_sets_delete(sets)
  end subroutine

  subroutine make_tiles(tiles, parameter, values)
    integer, intent(out) :: tiles
    integer, intent(in) :: parameter(3)
    real(real64), intent(in) :: values(:, :)
    integer :: fields(pairs), k

    do k = 1, pairs
      call codes_grib_new_from_samples(fields(k), 'GRIB2')
      call codes_set(fields(k), 'tablesVersion', 32)
      call codes_set(fields(k), 'dialect', 'tile')
      call codes_set(fields(k), 'productDefinitionTemplateNumber', 55)
      call codes_set(fields(k), 'discipline', parameter(1))
      call codes_set(fields(k), 'parameterCategory', parameter(2))
      call codes_set(fields(k), 'parameterNumber', parameter(3))
      call codes_set(fields(k), 'tileClassification', 1)
      call codes_set(fields(k), 'numberOfTiles', maxval(tile))
      call codes_set(fields(k), 'identificationNumberOfTile', tile(k))
      call codes_set(fields(k), 'numberOfAttributes', attributes(k))
      call codes_set(fields(k), 'identificationNumberOfAttribute', number(k))
      call codes_set(fields(k), 'attribute', attribute(k))
      call codes_set(fields(k), 'bitsPerValue', 16)
      call codes_set(fields(k), 'values', values(:, k))
    end do
    call gribforge_tiles_gather(tiles, fields)
    do k = 1, pairs
      call codes_release(fields(k))
    end do
  end subroutine

  subroutine write_ratified(tiles)
    integer, intent(in) :: tiles
    integer :: ratified

    call gribforge_tiles_convert(tiles, 'wmo', ratified)
    call gribforge_tiles_write(ratified, file)
    call gribforge_tiles_delete(ratified)
    call gribforge_tiles_delete(tiles)
  end subroutine
end program icon_tiles
