"""The compiled part of a run. Kernels read and write the tables of a `World` and allocate nothing."""
