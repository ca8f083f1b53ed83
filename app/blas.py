"""Keep numpy's linear algebra to one thread."""

import os


def one_blas_thread() -> None:
    """Call before numpy loads. On arrays this small, more threads only fight other processes."""
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
