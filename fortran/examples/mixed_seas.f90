!> A toy wave model for the Atlantic west of Ireland. It writes its spectra and its wind: a strong wind
!> raises a wind sea, over a swell from the north-west and a smaller one from the south.
!>
!>   mixed_seas [OUTPUT]
program mixed_seas
  use gribforge
  implicit none
  integer, parameter :: columns = 31, rows = 23, points = columns * rows, n_directions = 24, n_frequencies = 25
  real, parameter :: pi = acos(-1.0), degree = pi / 180
  real :: directions(n_directions), frequencies(n_frequencies), u(points), v(points)
  real, allocatable :: energy(:, :, :)
  character(len=256) :: path = 'model.grib2'
  integer :: file, header, hour, k

  if (command_argument_count() > 0) call get_command_argument(1, path)
  directions = [(15.0 * k - 7.5, k = 1, n_directions)]
  frequencies = [(0.04177 * 1.1**(k - 1), k = 1, n_frequencies)]
  allocate (energy(points, n_directions, n_frequencies))

  call codes_grib_new_from_samples(header, 'GRIB2')
  call codes_set(header, 'centre', 65535)
  call codes_set(header, 'Ni', columns)
  call codes_set(header, 'Nj', rows)
  call codes_set(header, 'latitudeOfFirstGridPointInDegrees', 58)
  call codes_set(header, 'latitudeOfLastGridPointInDegrees', 47)
  call codes_set(header, 'longitudeOfFirstGridPointInDegrees', 334)
  call codes_set(header, 'longitudeOfLastGridPointInDegrees', 349)
  call codes_set(header, 'iDirectionIncrementInDegrees', 0.5)
  call codes_set(header, 'jDirectionIncrementInDegrees', 0.5)
  call codes_set(header, 'dataDate', 20250101)
  call codes_set(header, 'dataTime', 0)
  call codes_set(header, 'bitsPerValue', 16)

  call codes_open_file(file, trim(path), 'w')
  do hour = 6, 12, 6
    call forecast(windiest_longitude=-24.0 + 0.6 * hour)
    call codes_set(header, 'step', hour)
    call gribforge_spectrum_write(file, header, 'wmo', directions, frequencies, energy)
    call write_wind('10u', u)
    call write_wind('10v', v)
  end do
  call codes_close_file(file)
  call codes_release(header)
  deallocate (energy)

contains

  subroutine forecast(windiest_longitude)
    real, intent(in) :: windiest_longitude
    real :: latitude, longitude, speed, towards
    integer :: point

    do point = 1, points
      latitude = 58 - 0.5 * ((point - 1) / columns)
      longitude = -26 + 0.5 * mod(point - 1, columns)
      speed = 9.5 + 5.5 * exp(-((longitude - windiest_longitude) / 5)**2 - ((latitude - 53) / 3.5)**2)
      towards = 240 + 3 * (longitude - windiest_longitude)
      u(point) = speed * sin(towards * degree)
      v(point) = speed * cos(towards * degree)
      energy(point, :, :) = sea(0.014 * speed**2, 0.55 * speed, towards, 8) &
        + sea(2.6 + 0.08 * (latitude - 52) - 0.06 * (longitude + 18), 14.0, 120 - 2 * (latitude - 52), 60) &
        + sea(1.3 - 0.05 * (latitude - 52), 10.0, 10.0, 60)
    end do
  end subroutine

  !> A JONSWAP spectrum with cos^n(θ/2) spreading, in m² s per radian.
  function sea(height, period, towards, n)
    real, intent(in) :: height, period, towards
    integer, intent(in) :: n
    real :: sea(n_directions, n_frequencies), spreading(n_directions), x(n_frequencies), profile(n_frequencies)
    integer :: m

    spreading = max(0.3, abs(cos((directions - towards) * degree / 2)))**n
    spreading = spreading / (sum(spreading) * 2 * pi / n_directions)
    x = frequencies * period
    profile = 0.205 * period / x**5 * exp(-min(15.0, 1.25 / x**4)) * 3.3**exp(-min(15.0, (x - 1)**2 / 0.0128))
    do m = 1, n_frequencies
      sea(:, m) = height**2 * max(1e-6, profile(m)) * spreading
    end do
  end function

  subroutine write_wind(name, values)
    character(len=*), intent(in) :: name
    real, intent(in) :: values(:)
    integer :: field

    call codes_clone(header, field)
    call codes_set(field, 'shortName', name)
    call codes_set(field, 'values', values)
    call codes_write(field, file)
    call codes_release(field)
  end subroutine
end program mixed_seas
