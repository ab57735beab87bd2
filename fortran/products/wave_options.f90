!> How a spectrum is integrated: its tail, the depth, the wind, the periods and the parameters.
module gribforge_wave_options
  use, intrinsic :: iso_c_binding
  use gribforge_arguments
  use gribforge_binding
  use gribforge_constants
  use gribforge_ids
  use gribforge_status, only: fail, finish
  use gribforge_text, only: c_text
  implicit none
  private
  public :: gribforge_wave_options_new, gribforge_wave_options_set_periods, gribforge_wave_options_delete
  public :: gribforge_wave_options_set_depth, gribforge_wave_options_set_wind
  public :: gribforge_wave_options_find_depth, gribforge_wave_options_find_wind

  interface gribforge_wave_options_set_periods
    module procedure gribforge_wave_options_set_periods, set_periods_real4
  end interface

  interface gribforge_wave_options_set_depth
    module procedure gribforge_wave_options_set_depth, set_depth_real4
  end interface

  interface gribforge_wave_options_set_wind
    module procedure gribforge_wave_options_set_wind, set_wind_real4
  end interface

contains

  subroutine gribforge_wave_options_new(options, tail, parameters, status)
    integer(c_int), intent(out) :: options
    logical, optional, intent(in) :: tail
    character(len=*), optional, intent(in) :: parameters
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code, ignored

    object = c_gribforge_wave_options_new(code)
    if (code == GRIB_SUCCESS .and. present(tail)) code = c_gribforge_wave_options_set_tail(object, merge(1, 0, tail))
    if (code == GRIB_SUCCESS .and. present(parameters)) &
      code = c_gribforge_wave_options_set_parameters(object, c_text(parameters))
    if (code == GRIB_SUCCESS) then
      options = new_id(WAVE_OPTIONS_ID, object)
    else
      options = GRIB_NULL
      ignored = c_gribforge_wave_options_delete(object)
    end if
    call finish(code, 'gribforge_wave_options_new', '', status)
  end subroutine

  subroutine gribforge_wave_options_set_periods(options, shortest, longest, status)
    integer(c_int), intent(in) :: options
    real(c_double), intent(in) :: shortest, longest
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code

    if (found(WAVE_OPTIONS_ID, options, object, code)) code = c_gribforge_wave_options_set_periods(object, shortest, longest)
    call finish(code, 'gribforge_wave_options_set_periods', '', status)
  end subroutine

  subroutine set_periods_real4(options, shortest, longest, status)
    integer(c_int), intent(in) :: options
    real(c_float), intent(in) :: shortest, longest
    integer(c_int), optional, intent(out) :: status

    call gribforge_wave_options_set_periods(options, widened_or(shortest, or_zero()), widened_or(longest, or_zero()), status)
  end subroutine

  subroutine gribforge_wave_options_set_depth(options, depth, missing, status)
    integer(c_int), intent(in) :: options
    real(c_double), intent(in) :: depth(:)
    real(c_double), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code

    if (found(WAVE_OPTIONS_ID, options, object, code)) &
      code = c_gribforge_wave_options_set_depth(object, or_nan(missing), depth, size(depth, kind=c_size_t))
    call finish(code, 'gribforge_wave_options_set_depth', '', status)
  end subroutine

  subroutine set_depth_real4(options, depth, missing, status)
    integer(c_int), intent(in) :: options
    real(c_float), intent(in) :: depth(:)
    real(c_float), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status

    call gribforge_wave_options_set_depth(options, widened(depth), widened_or(missing, or_nan()), status)
  end subroutine

  subroutine gribforge_wave_options_set_wind(options, eastward, northward, missing, status)
    integer(c_int), intent(in) :: options
    real(c_double), intent(in) :: eastward(:), northward(:)
    real(c_double), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code

    if (size(eastward) /= size(northward)) then
      code = fail(GRIB_WRONG_ARRAY_SIZE, 'the two components of the wind differ in size')
    else if (found(WAVE_OPTIONS_ID, options, object, code)) then
      code = c_gribforge_wave_options_set_wind(object, or_nan(missing), eastward, northward, size(eastward, kind=c_size_t))
    end if
    call finish(code, 'gribforge_wave_options_set_wind', '', status)
  end subroutine

  subroutine set_wind_real4(options, eastward, northward, missing, status)
    integer(c_int), intent(in) :: options
    real(c_float), intent(in) :: eastward(:), northward(:)
    real(c_float), optional, intent(in) :: missing
    integer(c_int), optional, intent(out) :: status

    call gribforge_wave_options_set_wind(options, widened(eastward), widened(northward), &
      widened_or(missing, or_nan()), status)
  end subroutine

  subroutine gribforge_wave_options_find_depth(options, bin, msgids, status)
    integer(c_int), intent(in) :: options, bin, msgids(:)
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object, handles(0:size(msgids))
    integer(c_int) :: code

    if (found(WAVE_OPTIONS_ID, options, object, code)) then
      if (all_found([bin, msgids], handles, code)) &
        code = c_gribforge_wave_options_find_depth(object, handles(0), handles(1:), size(msgids, kind=c_size_t))
    end if
    call finish(code, 'gribforge_wave_options_find_depth', '', status)
  end subroutine

  subroutine gribforge_wave_options_find_wind(options, bin, msgids, status)
    integer(c_int), intent(in) :: options, bin, msgids(:)
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object, handles(0:size(msgids))
    integer(c_int) :: code

    if (found(WAVE_OPTIONS_ID, options, object, code)) then
      if (all_found([bin, msgids], handles, code)) &
        code = c_gribforge_wave_options_find_wind(object, handles(0), handles(1:), size(msgids, kind=c_size_t))
    end if
    call finish(code, 'gribforge_wave_options_find_wind', '', status)
  end subroutine

  subroutine gribforge_wave_options_delete(options, status)
    integer(c_int), intent(in) :: options
    integer(c_int), optional, intent(out) :: status
    type(c_ptr) :: object
    integer(c_int) :: code

    if (taken(WAVE_OPTIONS_ID, options, object, code)) code = c_gribforge_wave_options_delete(object)
    call finish(code, 'gribforge_wave_options_delete', '', status)
  end subroutine
end module gribforge_wave_options
