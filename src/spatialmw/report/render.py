"""Writing a page: report.html, and beside it tables/ and figures/."""

import base64
from pathlib import Path

import spatialmw
from spatialmw.data.storage import atomic_file, labelled, write_csv, write_text
from spatialmw.report.document import Figure, Page, Section, Table
from spatialmw.report.figures import render
from spatialmw.report.latex import to_latex


def write_report(page: Page, folder: Path, figure_format: str) -> list[str]:
    """Write the page, the HTML last, and return the paths of its tables and figures within `folder`."""
    import jinja2

    def caption(block: Table | Figure, section: Section) -> str:
        return f"{block.caption} (simulated data)" if page.simulated or section.simulated else block.caption

    exhibits: list[str] = []
    images = {}
    for part in ("tables", "figures"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    for section, block in ((owner, block) for owner in page.sections for block in owner.blocks):
        simulated = page.simulated or section.simulated
        if isinstance(block, Table):
            exhibits += [f"tables/{block.name}.csv", f"tables/{block.name}.tex"]
            write_csv(folder / exhibits[-2], labelled(block.frame if block.data is None else block.data, simulated))
            write_text(folder / exhibits[-1], to_latex(block, caption(block, section)))
        elif isinstance(block, Figure):
            files = render(block, {"png", figure_format}, simulated)
            images[block.name] = base64.b64encode(files["png"]).decode()
            exhibits.append(f"figures/{block.name}.{figure_format}")
            with atomic_file(folder / exhibits[-1]) as partial:
                partial.write_bytes(files[figure_format])

    assert len(set(exhibits)) == len(exhibits), "two exhibits share a name"

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("spatialmw.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    html = environment.get_template("page.html").render(
        page=page,
        images=images,
        caption=caption,
        kind=lambda block: type(block).__name__,
        version=spatialmw.__version__,
    )
    write_text(folder / "report.html", html)
    return exhibits
