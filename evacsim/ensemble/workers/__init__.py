"""Where runs are made: local processes, any executor, or a Dask cluster."""
