!> Writes a made-up forecast on a triangular grid over central Europe, labelled as ICON labels its own.
!>
!> icon_grid.grib2 gets the coordinates of the cells, and icon.grib2 a day of hourly 2 m temperatures.
program icon_forecast
  use gribforge
  implicit none
  integer, parameter :: rows = 110, columns = 200
  real, parameter :: degree = acos(-1.0) / 180, height = 0.1, side = 2 * height / sqrt(3.0)
  real :: clat(columns * rows), clon(columns * rows), north, east
  integer :: field, file, row, column, hour

  ! The triangles of a row point north and south in turn.
  do row = 1, rows
    do column = 1, columns
      north = 45.0 + height * (row - (1 + mod(row + column, 2)) / 3.0)
      east = 10.0 + side / 2 * (column - columns / 2) / cos(north * degree)
      clat(column + columns * (row - 1)) = north
      clon(column + columns * (row - 1)) = east
    end do
  end do

  call codes_grib_new_from_samples(field, 'GRIB2')
  call codes_set(field, 'centre', 65535)
  call codes_set(field, 'dataDate', 20260715)
  call codes_set(field, 'dataTime', 0)
  call codes_set(field, 'gridDefinitionTemplateNumber', 101)
  call codes_set(field, 'uuidOfHGrid', '5e1f0c3a9b7d4e62a8c41d07f3b2960e')
  call codes_set(field, 'numberOfGridInReference', 1)
  call codes_set(field, 'bitsPerValue', 16)

  call codes_open_file(file, 'icon_grid.grib2', 'w')
  call codes_set(field, 'parameterCategory', 191)
  call codes_set(field, 'parameterNumber', 1)
  call write_values(clat)
  call codes_set(field, 'parameterNumber', 2)
  call write_values(clon)
  call codes_close_file(file)

  call codes_open_file(file, 'icon.grib2', 'w')
  call codes_set(field, 'shortName', '2t')
  do hour = 0, 24
    call codes_set(field, 'step', hour)
    call write_values(temperature(clat, clon, real(hour)))
  end do
  call codes_close_file(file)
  call codes_release(field)

contains

  subroutine write_values(values)
    real, intent(in) :: values(:)

    call codes_set(field, 'values', values)
    call codes_write(field, file)
  end subroutine

  !> A daily cycle, cool mountains, and a cold front that moves east.
  elemental real function temperature(north, east, hour)
    real, intent(in) :: north, east, hour
    real :: mountains, front

    mountains = exp(-min(((north - 46.2 - 0.14 * (east - 7)) / 0.7)**2 + ((east - 10.5) / 4.5)**4, 50.0))
    front = tanh((1.0 + 0.55 * hour + 0.7 * (north - 50) + 0.5 * sin(1.3 * north) - east) / 0.7)
    temperature = 291 - 0.5 * (north - 50) + 5 * cos((hour - 14) * 15 * degree) - 11 * mountains - 3.5 * front
  end function
end program icon_forecast
