"""Tables, and their places in a page."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def figure(value: float | None) -> str:
    return "–" if value is None else f"{value:.2f}".rstrip("0").rstrip(".")


def percent(value: float | None, sign: str = "+") -> str:
    if value is None:
        return "–"
    return "0" if abs(value) < 1e-7 else f"{100 * value:{sign}.2f} %"


def above(value: float, reference: float) -> float:
    return (value - reference) / (abs(reference) or 1)


def replace_section(page: Path, name: str, content: str) -> None:
    """Rewrites what stands between a section's two markers."""
    begin, end = f"<!-- {name} -->", f"<!-- /{name} -->"
    text = page.read_text() if page.exists() else ""
    if begin not in text:
        text += f"\n{begin}\n{end}\n"
    page.write_text(re.sub(f"{begin}.*{end}", lambda _: f"{begin}\n{content}\n{end}", text, flags=re.DOTALL))
