"""An experience study of 100,000 lives, against valuing the same lives. Both are whole commands."""

import subprocess
import sys
import tempfile
from datetime import date, timedelta
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measure import best_seconds, duration, report

LIVES = 100_000
END = date(2026, 6, 15)
_HEADINGS = (
    "Policy ID,Sex,Date of Birth,Face Amount,Annual Premium,"
    "Underwriter 1,LE 1,LE Date 1,Underwriter 2,LE 2,LE Date 2,Purchase Date"
)


def made_up(count: int) -> tuple[str, str]:
    """A tape of lives bought over eight years on two reports: without its deaths, and with them."""
    alive, history = [_HEADINGS], [f"{_HEADINGS},Date of Death"]
    draws = np.random.default_rng(1).random((count, 6)).tolist()
    for number, (age, held, health, doubt, luck, size) in enumerate(draws):
        entry, face = END - timedelta(int(2900 * held)), 100_000 * (1 + int(50 * size))
        born = entry - timedelta(int(365.25 * (70 + 15 * age)))
        months = int((160 - 80 * age) * (0.6 + 0.4 * health))
        reports = (
            f"Alder,{months},{entry - timedelta(150)},"
            f"Birch,{int(months * (0.85 + 0.3 * doubt))},{entry - timedelta(30)}"
        )
        alive.append(f"P{number},{'MF'[number % 2]},{born},{face},{face // 30},{reports},{entry}")
        died = entry + timedelta(int(60 * months * luck))
        history.append(f"{alive[-1]},{died if died <= END else ''}")
    return "\n".join(alive), "\n".join(history)


def run(*arguments: str) -> None:
    program = str(Path(sys.executable).parent / "lifequote")
    subprocess.run([program, *arguments, "--json"], stdout=subprocess.DEVNULL, check=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        alive, history = Path(folder, "alive.csv"), Path(folder, "history.csv")
        for path, text in zip((alive, history), made_up(LIVES), strict=True):
            path.write_text(text)
        options = ("--discount-rate", "12%,14%,17%", "--valuation-date", str(END))
        valuing, studying = best_seconds(
            partial(run, "portfolio", str(alive), *options),
            partial(run, "experience", str(history), "--study-end", str(END)),
            rounds=2,
        )
    detail = f"{duration(studying)} against {duration(valuing)}"
    report(
        "Experience: 100,000 lives, over valuing them", studying / valuing, at_most=1, detail=detail
    )


if __name__ == "__main__":
    main()
