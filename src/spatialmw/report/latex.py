"""A table as LaTeX. It needs the booktabs package and nothing else."""

from spatialmw.report.document import CODE, Table

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        # After a row's end, a bare [ or * would be read as an argument of \\.
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        "\n": " ",
        "\r": " ",
        "−": "$-$",
        "×": r"$\times$",
        "∞": r"$\infty$",
        "²": "$^2$",
    }
    | {
        letter: f"$\\{name}$"
        for letter, name in zip(
            "αβδεζηθκνξρστφ",
            [
                "alpha",
                "beta",
                "delta",
                "varepsilon",
                "zeta",
                "eta",
                "theta",
                "kappa",
                "nu",
                "xi",
                "rho",
                "sigma",
                "tau",
                "phi",
            ],
            strict=True,
        )
    }
)
LONG_CELL = 60


def escape(text: str) -> str:
    pieces = [piece.translate(_ESCAPES) for piece in CODE.split(text)]
    # The braces keep the two hyphens of a flag from becoming a dash.
    pieces[1::2] = [r"\texttt{" + code.replace("--", "-{}-") + "}" for code in pieces[1::2]]
    return "".join(pieces)


def to_latex(table: Table, caption: str) -> str:
    cells = table.cells()
    long = [any(len(row[index]) > LONG_CELL for row in cells) for index in range(len(table.columns))]
    alignment = "".join(
        "r" if numeric else r"p{0.55\linewidth}" if wraps else "l"
        for numeric, wraps in zip(table.numeric(), long, strict=True)
    )
    rows = [" & ".join(map(escape, row)) + r" \\" for row in [table.headings(), *cells]]
    lines = [
        r"\begin{table}[htbp]",
        r"\centering\small",
        rf"\caption{{{escape(caption)}}}",
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
        rows[0],
        r"\midrule",
        *rows[1:],
        r"\bottomrule",
        r"\end{tabular}",
        *([rf"\par\smallskip\footnotesize {escape(table.note)}"] if table.note else []),
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
