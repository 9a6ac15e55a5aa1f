"""Numbers as a reader wants them."""

import math


def _minus(text: str) -> str:
    """A true minus sign, and no sign on what rounds to zero."""
    return text.replace("-", "−") if any(digit in text for digit in "123456789") else text.lstrip("+-")


def count(value: float) -> str:
    return _minus(f"{value:,.0f}")


def signed_count(value: float) -> str:
    return _minus(f"{value:+,.0f}")


def decimal(value: float, digits: int = 2) -> str:
    return _minus(f"{value:,.{digits}f}")


def setting(value: float) -> str:
    return "∞" if math.isinf(value) else _minus(f"{value:.4g}")


def percent(change: float) -> str:
    """A change in percent: one decimal from 10 up, else two."""
    return _minus(f"{change:+,.{1 if abs(change) >= 10 else 2}f}%")


def share(fraction: float, digits: int = 1) -> str:
    return f"{decimal(100 * fraction, digits)}%"


def ratio(new_over_old: float) -> str:
    return percent(100 * (new_over_old - 1))


def dollars(value: float) -> str:
    """The size of an amount, without its sign."""
    size = abs(value)
    for unit, name in ((1e9, "billion"), (1e6, "million")):
        if size >= unit:
            return f"${size / unit:,.1f} {name}"
    return f"${size:,.0f}" if size >= 200 else f"${size + 1e-9:,.2f}"
