!> The whole Fortran interface: everything in module eccodes, and what only gribforge has.
module gribforge
  use eccodes
  use gribforge_extras
  use gribforge_checks
  use gribforge_levels
  use gribforge_matrices
  use gribforge_sets
  use gribforge_stations
  use gribforge_tiles
  use gribforge_wave_options
  use gribforge_waves
  implicit none
end module gribforge
