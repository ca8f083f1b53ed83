"""Run queued portfolio jobs: in worker processes, on local cores or on Dask."""
