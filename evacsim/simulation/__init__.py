"""One run: the Mesa model, the movement kernels, mustering and the survival craft."""
