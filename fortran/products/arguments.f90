!> What the modules of the products share: lists of ids, and defaults for optional arguments.
module gribforge_arguments
  use, intrinsic :: iso_c_binding
  use gribforge_binding, only: c_narrow, c_widen
  use gribforge_constants
  use gribforge_ids
  implicit none
  private
  public :: all_found, or_nan, or_nan_single, or_zero, from_zero, widened, widened_or, store_narrowed

  type(id_kind), parameter, public :: &
    MATRIX_ID = id_kind(20, GRIB_INVALID_ARGUMENT, 'matrix'), &
    WAVE_OPTIONS_ID = id_kind(30, GRIB_INVALID_ARGUMENT, 'set of wave options'), &
    WAVES_ID = id_kind(21, GRIB_INVALID_ARGUMENT, 'sum of waves'), &
    TILES_ID = id_kind(22, GRIB_INVALID_ARGUMENT, 'set of tiles')

  !> The bits of a quiet NaN. Some compilers' ieee_value makes one by dividing, which may trap.
  integer(c_int64_t), parameter :: QUIET_NAN_64 = int(z'7FF8000000000000', c_int64_t)
  integer(c_int32_t), parameter :: QUIET_NAN_32 = int(z'7FC00000', c_int32_t)

contains

  !> Looks up the handles of messages, and sets `code` to the outcome.
  logical function all_found(msgids, handles, code)
    integer(c_int), intent(in) :: msgids(:)
    type(c_ptr), intent(out) :: handles(:)
    integer(c_int), intent(out) :: code
    integer :: i

    code = GRIB_SUCCESS
    do i = 1, size(msgids)
      if (.not. found(MESSAGE_ID, msgids(i), handles(i), code)) exit
    end do
    all_found = code == GRIB_SUCCESS
  end function

  real(c_double) function or_nan(number)
    real(c_double), optional, intent(in) :: number

    or_nan = transfer(QUIET_NAN_64, or_nan)
    if (present(number)) or_nan = number
  end function

  real(c_float) function or_nan_single(number)
    real(c_float), optional, intent(in) :: number

    or_nan_single = transfer(QUIET_NAN_32, or_nan_single)
    if (present(number)) or_nan_single = number
  end function

  real(c_double) function or_zero(number)
    real(c_double), optional, intent(in) :: number

    or_zero = 0
    if (present(number)) or_zero = number
  end function

  !> The library does the conversion, so that the caller's floating-point mode does not affect it.
  function widened(numbers)
    real(c_float), intent(in) :: numbers(:)
    real(c_double), allocatable :: widened(:)

    allocate (widened(size(numbers)))
    call c_widen(numbers, widened, size(numbers, kind=c_size_t))
  end function

  real(c_double) function widened_or(number, default)
    real(c_float), optional, intent(in) :: number
    real(c_double), intent(in) :: default
    real(c_double) :: wide(1)

    wide = default
    if (present(number)) call c_widen([number], wide, 1_c_size_t)
    widened_or = wide(1)
  end function

  subroutine store_narrowed(wide, values)
    real(c_double), intent(in) :: wide(:)
    real(c_float), intent(out) :: values(:)

    call c_narrow(wide, values, size(values, kind=c_size_t))
  end subroutine

  !> Converts an index from 1-based to 0-based. An index below 1 becomes so large that C rejects it.
  integer(c_size_t) function from_zero(index)
    integer(c_int), intent(in) :: index

    from_zero = int(index, c_size_t) - 1
  end function
end module gribforge_arguments
