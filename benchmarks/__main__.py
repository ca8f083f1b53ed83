"""Run the benchmarks that are named, or all, each in a process of its own."""

import subprocess
import sys

NAMES = (
    "kernels",
    "universal_life",
    "service",
    "start_up",
    "history",
    "unit_linked",
    "tapes",
    "portfolio",
    "experience",
    "files",
)

if __name__ == "__main__":
    for name in sys.argv[1:] or NAMES:
        print(f"\n{name}", flush=True)
        subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
