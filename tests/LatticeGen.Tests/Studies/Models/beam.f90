! y = load length^2 and a tiny multiple of it, from a namelist file. A long beam gives NaN.
program beam
  implicit none
  double precision :: load, length, y
  namelist /case/ load, length
  open (10, file='beam.nml', status='old')
  read (10, nml=case)
  y = load * length * length
  if (length > 2.8d0) y = sqrt(-y)
  write (*, '(2D26.17)') y, y * 1d-200
end program
