"""Writing a page: report.html, and beside it tables/ and figures/."""

import base64
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import spatialmw
from spatialmw.data.storage import atomic_file, labelled, write_csv, write_text
from spatialmw.report.arrange import arrange
from spatialmw.report.document import CODE, Figure, Page, Table, Text
from spatialmw.report.figures import load_drawing, rendering
from spatialmw.report.latex import to_latex

if TYPE_CHECKING:
    import jinja2


def write_report(page: Page, folder: Path, figure_format: str, workers: int | None = None) -> list[str]:
    """Write the page, the HTML last, and return the paths of its tables and figures within `folder`."""
    blocks = [(block, page.simulated or section.simulated) for section in page.sections for block in section.blocks]
    exhibits: list[str] = []
    for block, _ in blocks:
        if isinstance(block, Table):
            exhibits += [f"tables/{block.name}.csv", f"tables/{block.name}.tex"]
        elif isinstance(block, Figure):
            exhibits.append(f"figures/{block.name}.{figure_format}")
    assert len(set(exhibits)) == len(exhibits), "two exhibits share a name"

    for part in ("tables", "figures"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    jobs = [(block, {"png", figure_format}, simulated) for block, simulated in blocks if isinstance(block, Figure)]
    images = {}
    with rendering(jobs, workers) as drawn:
        for block, simulated in blocks:
            if isinstance(block, Table):
                frame = block.frame if block.data is None else block.data
                write_csv(folder / f"tables/{block.name}.csv", labelled(frame, simulated))
                write_text(folder / f"tables/{block.name}.tex", to_latex(block, _caption(block, simulated)))
        template = _template()  # compiled while the figures are drawn
        for (figure, *_), files in zip(jobs, drawn, strict=True):
            images[figure.name] = base64.b64encode(files["png"]).decode()
            with atomic_file(folder / f"figures/{figure.name}.{figure_format}") as file:
                file.write_bytes(files[figure_format])
    html = template.render(
        page=page,
        layout=arrange(page),
        caption=lambda block, section: _caption(block, page.simulated or section.simulated),
        version=spatialmw.__version__,
        images=images,
    )
    write_text(folder / "report.html", html)
    return exhibits


def load_libraries() -> None:
    """What any report needs, for a caller with time to spare."""
    load_drawing()
    _template()


def _caption(block: Table | Figure, simulated: bool) -> str:
    return f"{block.caption} (simulated data)" if simulated else block.caption


def templates_of(package: str) -> "jinja2.Environment":
    """The package's templates/, with every value escaped."""
    import jinja2

    return jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # each is used once
    )


@cache
def _template() -> "jinja2.Template":
    from jinja2 import pass_context
    from markupsafe import Markup, escape

    environment = templates_of("spatialmw.report")
    environment.filters["prose"] = lambda text: Markup(CODE.sub(r"<code>\1</code>", str(escape(text))))
    environment.filters["plain"] = lambda text: CODE.sub(r"\1", text)
    environment.filters["section"] = pass_context(lambda context, place: context["page"].sections[place - 1])
    environment.tests["holding"] = lambda places, place: place in places
    for kind in (Text, Table, Figure):
        environment.tests[kind.__name__] = lambda block, kind=kind: isinstance(block, kind)
    return environment.get_template("page.html")
