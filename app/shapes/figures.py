"""A figure as a terminal or a notebook shows it."""


def short_figure(value: float) -> str:
    """A large figure, which is usually money, gets two decimals. A small one gets six digits."""
    return f"{value:,.2f}" if abs(value) >= 1000 else f"{value:.6g}"
