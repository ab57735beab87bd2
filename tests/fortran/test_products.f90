!> Spectra, wave parameters, tiles and model levels, through the Fortran and so the C interface.
program test_products
  use, intrinsic :: iso_fortran_env, only: real32, real64
  use checks, only: check
  use gribforge
  implicit none
  integer, parameter :: points = 16 * 31
  real(real64), parameter :: pi = acos(-1.0_real64), land = -1
  real(real64), parameter :: directions(4) = [0, 90, 180, 270], frequencies(3) = [0.125, 0.25, 0.375]
  integer :: header, status

  call codes_grib_new_from_samples(header, 'GRIB2')
  call codes_set(header, 'bitsPerValue', 24)
  call spectra
  call partitions
  call vectors
  call tiles
  call levels
  call codes_release(header)

contains

  logical function near(found, expected)
    real(real64), intent(in) :: found(:), expected(:)

    near = all(abs(found - expected) < 1e-4_real64)
  end function

  logical function refused(code, words)
    integer, intent(in) :: code
    character(len=*), intent(in) :: words
    character(len=:), allocatable :: reason

    call gribforge_last_error(reason)
    refused = status == code .and. index(reason, words) > 0
  end function

  !> All the energy travels east with a period of 4 s, and makes waves 2 m high.
  subroutine spectra
    real(real64) :: energy(points, 4, 3), values(points)
    real(real64), allocatable :: read8(:, :, :), axis(:)
    real(real32), allocatable :: read4(:, :, :)
    integer :: packed, rewritten, gathered, bins(12), waves(3), field, significance, i, k

    energy = 0
    energy(:, 2, 2) = 0.25 / (0.125 * pi / 2)
    energy(1, :, :) = land
    call gribforge_spectrum_pack(packed, header, 'wave', directions, frequencies, energy, land)
    call gribforge_matrix_rewrite(packed, 'wmo', rewritten)
    do i = 1, 12
      call gribforge_matrix_get_message(rewritten, i, bins(13 - i))
    end do
    call gribforge_matrix_gather(gathered, bins(2:), status=status)
    call check(refused(GRIB_INVALID_ARGUMENT, 'direction 4 (270), frequency 3'), 'a missing bin is named')
    call gribforge_matrix_gather(gathered, bins)
    call gribforge_matrix_get_values(gathered, read8, land)
    call gribforge_matrix_get_values(gathered, read4, -1.0)
    call check(all(shape(read8) == [points, 4, 3]) .and. near([read8], [energy]), 'the spectrum in double precision')
    call check(near([real(read4, real64)], [energy]), 'the spectrum in single precision')
    call gribforge_matrix_get_axis(gathered, 2, axis, significance)
    call check(significance == 2 .and. near(axis, frequencies), 'the frequencies')

    call gribforge_waves_from_spectrum(waves(1), gathered)
    call gribforge_waves_new(waves(2), points, directions, frequencies)
    call gribforge_waves_new(waves(3), points, directions, frequencies, longest=20.0_real64)
    do i = 1, 12
      call gribforge_waves_add_message(waves(2), bins(i))
      call gribforge_waves_add(waves(3), mod(i, 4) + 1, mod(i, 3) + 1, energy(:, mod(i, 4) + 1, mod(i, 3) + 1), land)
      call codes_release(bins(i))
    end do
    do k = 1, 3
      call gribforge_waves_get_values(waves(k), 'hs', values, land)
      call check(near(values(:2), [land, 2.0_real64]), 'the significant height')
      call gribforge_waves_get_message(waves(k), 'dm', header, 'wmo', field)
      call codes_get(field, 'max', values(1))
      call check(near(values(:1), [270.0_real64]), 'the waves come from the west')
      call codes_release(field)
      call gribforge_waves_delete(waves(k))
    end do

    call gribforge_matrix_delete(packed)
    call gribforge_spectrum_by_frequency(gathered, packed)
    call gribforge_matrix_get_values(packed, read8)
    call check(near(read8(2, :, 1), [0.0_real64, 2.0_real64, 0.0_real64]), 'E(f)')
    call gribforge_matrix_delete(packed)
    call gribforge_spectrum_by_direction(gathered, packed)
    call gribforge_matrix_get_values(packed, read8)
    call check(near(read8(2, :2, 1), [0.0_real64, 2 / pi]), 'E(direction)')
    call gribforge_matrix_delete(packed)
    call gribforge_matrix_delete(rewritten)
    call gribforge_matrix_delete(gathered)

    call gribforge_spectrum_pack(packed, header, 'wave', directions(:3), [frequencies, 0.5_real64], energy, status=status)
    call check(refused(GRIB_WRONG_ARRAY_SIZE, 'extents'), 'swapped axes are noticed')
    call gribforge_matrix_delete(gathered, status)
    call check(refused(GRIB_INVALID_ARGUMENT, 'no matrix'), 'a stale id')
  end subroutine

  !> In default reals: a swell of 2 m travels east, and a wind sea of 1 m travels west.
  subroutine partitions
    real, parameter :: towards(4) = [0, 90, 180, 270], hertz(3) = [0.125, 0.25, 0.375], cell = 0.125 * acos(0.0)
    real :: energy(points, 4, 3), values(points), depth(points)
    integer, allocatable :: parts(:)
    integer :: spectrum, options, waves, field, bin, code, k

    energy = 0
    energy(:, 2, 1) = 0.25 / cell
    energy(:, 4, 3) = 0.0625 / cell
    depth = 100
    depth(2) = -9
    call gribforge_spectrum_pack(spectrum, header, 'wmo', towards, hertz, energy)
    call gribforge_wave_options_new(options, parameters='hs, ust')
    call gribforge_wave_options_set_depth(options, depth, missing=-9.0)
    call gribforge_wave_options_set_wind(options, [-10.0], [0.0])
    call gribforge_spectrum_partition(spectrum, 2, parts, options)
    call check(size(parts) == 3, 'a wind sea and two swells')
    do k = 1, 3
      call gribforge_waves_get_values(parts(k), 'hs', values, -1.0)
      call check(all(abs(values(:2) - [mod(k, 3), -1]) < 1e-4), 'the height of a partition')
      call gribforge_waves_get_message(parts(k), 'hs', header, 'wave', field)
      call codes_get(field, 'typeOfWaveSpectralPartitioning', code)
      call check(code == merge(1, k + 1, k == 1), 'its label')
      call codes_release(field)
      call gribforge_waves_delete(parts(k))
    end do
    call gribforge_spectrum_partition(spectrum, 0, parts, status=status)
    call check(refused(CODES_OUT_OF_RANGE, '1 to 9') .and. size(parts) == 0, 'no partitions')

    call gribforge_matrix_get_message(spectrum, 1, bin)
    call gribforge_wave_options_find_wind(options, bin, [header], status)
    call check(refused(CODES_NOT_FOUND, '10u and 10v'), 'a temperature is no wind')
    call codes_clone(header, field)
    call codes_set(field, 'shortName', 'wmb')
    call codes_set(field, 'values', spread(1.0, 1, points))
    call gribforge_wave_options_find_depth(options, bin, [header, field])
    call gribforge_wave_options_set_periods(options, 6.0, 0.0)
    call gribforge_waves_from_spectrum_with(waves, spectrum, options)
    call gribforge_waves_get_values(waves, 'ust', values)
    call check(abs(values(2) - 0.858 * 5 / 6) < 0.002, 'the drift of five sixths of the swell in 1 m of water')
    call gribforge_waves_delete(waves)
    call gribforge_wave_options_delete(options)

    call gribforge_wave_options_new(options, tail=.true.)
    call gribforge_waves_new_with(waves, 1, [0.0], [1.0, 2.0], options)
    call gribforge_waves_add(waves, 1, 1, [0.0])
    call gribforge_waves_add(waves, 1, 2, [1.0])
    call gribforge_waves_get_values(waves, 'm0', values)
    call check(abs(values(1) / (2 * pi) - (1 + 8 / 2.5**4)) < 1e-4, 'a cell and its tail')
    call gribforge_waves_delete(waves)
    call gribforge_wave_options_delete(options)
    call gribforge_matrix_delete(spectrum)
    call codes_release(field)
    call codes_release(bin)
  end subroutine

  subroutine vectors
    integer :: vector, element, count

    call gribforge_matrix_pack(vector, header, 'matrix', [3, 255], frequencies, [0.0_real64], &
      reshape(spread(frequencies, 1, points), [points, 3, 1]))
    call gribforge_matrix_get_message(vector, 3, element)
    call codes_get(element, 'firstDimension', count)
    call check(count == 3, 'the length of a vector')
    call codes_set(element, 'secondDimension', 2)
    call gribforge_check_rules(element, status)
    call check(refused(GRIB_INVALID_KEY_VALUE, 'a vector has second dimension 1'), 'a broken rule is named')
    call codes_release(element)
    call gribforge_matrix_delete(vector)
  end subroutine

  !> A clone of the header with some keys and values set.
  integer function new_field(keys, numbers, values) result(field)
    character(len=*), intent(in) :: keys(:)
    integer, intent(in) :: numbers(:)
    real(real64), intent(in) :: values(:)
    integer :: i

    call codes_clone(header, field)
    do i = 1, size(keys)
      call codes_set(field, trim(keys(i)), numbers(i))
    end do
    call codes_set(field, 'values', values)
  end function

  subroutine tiles
    character(len=31), parameter :: keys(6) = [character(len=31) :: &
      'productDefinitionTemplateNumber', 'discipline', 'parameterNumber', 'NT', 'NUT', 'ITN']
    real(real64) :: halves(points), mean(points), worst_sum
    integer, allocatable :: pairs(:, :)
    integer :: fields(2), set, converted, field, clone, worst_point, count

    halves = 0.5
    halves(7) = 0.625
    fields = [new_field(keys, [55, 2, 36, 2, 2, 1], halves), new_field(keys, [55, 2, 36, 2, 2, 2], halves)]
    call gribforge_tiles_gather(set, fields(:1))
    call gribforge_tiles_get_missing(set, pairs)
    call check(all(shape(pairs) == [2, 1]) .and. all(pairs(:, 1) == [2, 1]), 'the missing pair')
    call gribforge_tiles_delete(set)

    call gribforge_tiles_gather(set, fields)
    call gribforge_tiles_check_sum(set, worst_point, worst_sum, status)
    call check(status == GRIB_VALUE_MISMATCH .and. worst_point == 7 .and. near([worst_sum], [1.25_real64]), 'the worst sum')
    call gribforge_tiles_get_mean(set, set, mean)
    call check(near(mean, halves), 'the weighted mean')
    call gribforge_tiles_convert(set, 'tile', converted)
    call gribforge_tiles_get_message(converted, 2, field)
    call codes_clone(field, clone)
    call codes_get(clone, 'identificationNumberOfTile', count)
    call check(count == 2, 'a clone keeps the dialect')
    call release_all([fields, field, clone])
    call gribforge_tiles_delete(converted)
    call gribforge_tiles_delete(set)
  end subroutine

  subroutine levels
    character(len=28), parameter :: keys(6) = [character(len=28) :: 'edition', 'parameterCategory', &
      'parameterNumber', 'verticalDomainTemplateNumber', 'verticalCoordinateAlgorithm', 'level']
    real(real64) :: ones(points), values(points)
    integer :: field, surface, heights(2)

    ones = 1
    field = new_field(keys, [3, 0, 0, 2, 0, 1], ones)
    surface = new_field(keys(:3), [3, 3, 0], 1e5_real64 * ones)
    call codes_set(field, 'pv', [2e4_real64, 0.0_real64, 0.0_real64, 1.0_real64])
    call gribforge_level_pressure(field, surface, values)
    call check(near(values, 6e4_real64 * ones), 'the pressure on the full level')
    call gribforge_level_pressure(field, surface, values, half_level=1)
    call check(near(values, 2e4_real64 * ones), 'the pressure on a half level')

    call codes_set(field, 'auxiliaryFieldsChecksumAlgorithm', 0)
    call gribforge_set_checksum(field, 'auxiliaryFieldsUrl', ['a', 'b'])
    call gribforge_verify_checksum(field, 'auxiliaryFieldsUrl', ['a', 'b'])
    call gribforge_verify_checksum(field, 'auxiliaryFieldsUrl', ['b', 'a'], status)
    call check(status == GRIB_VALUE_MISMATCH, 'other content has another checksum')

    heights = [new_field(keys, [3, 3, 6, 32768, 150, 1], 300 * ones), new_field(keys, [3, 3, 6, 32768, 150, 2], 100 * ones)]
    call gribforge_level_height(heights(1), heights, values, full_level=1)
    call check(near(values, 200 * ones), 'the height of a full level')
    call gribforge_level_height(heights(1), heights, values(2:), status=status)
    call check(status == GRIB_ARRAY_TOO_SMALL, 'a short array')
    call release_all([field, surface, heights])
  end subroutine

  subroutine release_all(fields)
    integer, intent(in) :: fields(:)
    integer :: i

    do i = 1, size(fields)
      call codes_release(fields(i))
    end do
  end subroutine
end program test_products
