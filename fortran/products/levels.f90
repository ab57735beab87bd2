!> The pressure and the height of model levels.
!>
!> Each is for the field's own level, unless `half_level` or `full_level` names another, from 1.
module gribforge_levels
  use, intrinsic :: iso_c_binding
  use gribforge_arguments
  use gribforge_binding
  use gribforge_status, only: finish
  use gribforge_text, only: c_text
  implicit none
  private
  public :: gribforge_level_pressure, gribforge_level_height, gribforge_set_level_parameters

  interface gribforge_level_pressure
    module procedure gribforge_level_pressure, level_pressure_real4
  end interface

  interface gribforge_level_height
    module procedure gribforge_level_height, level_height_real4
  end interface

contains

  !> Gives a GRIB3 field the `content` of its levelParametersUrl as its `pv`.
  subroutine gribforge_set_level_parameters(field, content, status)
    integer(c_int), intent(in) :: field
    character(kind=c_char), intent(in) :: content(:)
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: handles(1)
    integer(c_int) :: code

    if (all_found([field], handles, code)) &
      code = c_gribforge_set_level_parameters(handles(1), content, size(content, kind=c_size_t))
    call finish(code, 'gribforge_set_level_parameters', '', status)
  end subroutine

  !> The pressure in pascals, from the `pv` of `field` and the surface pressure or its logarithm.
  subroutine gribforge_level_pressure(field, surface, values, half_level, full_level, missing, status)
    integer(c_int), intent(in) :: field, surface
    real(c_double), intent(out) :: values(:)
    integer(c_int), optional, intent(in) :: half_level, full_level
    real(c_double), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: handles(2)
    character(len=4) :: which
    integer(c_size_t) :: length
    integer(c_int) :: code, number

    call choose(half_level, full_level, which, number)
    length = size(values, kind=c_size_t)
    if (all_found([field, surface], handles, code)) &
      code = c_gribforge_level_pressure(handles(1), c_text(which), number, handles(2), or_nan(missing), values, length)
    call finish(code, 'gribforge_level_pressure', '', status)
  end subroutine

  subroutine level_pressure_real4(field, surface, values, half_level, full_level, missing, status)
    integer(c_int), intent(in) :: field, surface
    integer(c_int), optional, intent(in) :: half_level, full_level
    real(c_float), intent(out) :: values(:)
    real(c_float), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status
    real(c_double), allocatable :: wide(:)

    allocate (wide(size(values)), source=0.0_c_double)
    call gribforge_level_pressure(field, surface, wide, half_level, full_level, widened_or(missing, or_nan()), status)
    call store_narrowed(wide, values)
  end subroutine

  !> The height in metres, from the height fields among `heights`.
  subroutine gribforge_level_height(field, heights, values, half_level, full_level, missing, status)
    integer(c_int), intent(in) :: field, heights(:)
    real(c_double), intent(out) :: values(:)
    integer(c_int), optional, intent(in) :: half_level, full_level
    real(c_double), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: handles(0:size(heights))
    character(len=4) :: which
    integer(c_size_t) :: length
    integer(c_int) :: code, number

    call choose(half_level, full_level, which, number)
    length = size(values, kind=c_size_t)
    if (all_found([field, heights], handles, code)) code = c_gribforge_level_height(handles(0), c_text(which), number, &
      handles(1:), size(heights, kind=c_size_t), or_nan(missing), values, length)
    call finish(code, 'gribforge_level_height', '', status)
  end subroutine

  subroutine level_height_real4(field, heights, values, half_level, full_level, missing, status)
    integer(c_int), intent(in) :: field, heights(:)
    integer(c_int), optional, intent(in) :: half_level, full_level
    real(c_float), intent(out) :: values(:)
    real(c_float), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status
    real(c_double), allocatable :: wide(:)

    allocate (wide(size(values)), source=0.0_c_double)
    call gribforge_level_height(field, heights, wide, half_level, full_level, widened_or(missing, or_nan()), status)
    call store_narrowed(wide, values)
  end subroutine

  !> The kind and the number of the level, for C. Giving both arguments makes the kind 'both', which C
  !> rejects.
  subroutine choose(half_level, full_level, which, number)
    integer(c_int), optional, intent(in) :: half_level, full_level
    character(len=4), intent(out) :: which
    integer(c_int), intent(out) :: number

    which = 'own'
    number = 0
    if (present(half_level)) then
      which = merge('both', 'half', present(full_level))
      number = half_level
    else if (present(full_level)) then
      which = 'full'
      number = full_level
    end if
  end subroutine
end module gribforge_levels
