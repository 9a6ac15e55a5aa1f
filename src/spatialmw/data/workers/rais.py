"""Brazil's RAIS: the ministry's semicolon and comma layouts, and Base dos Dados. A row is a formal job."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from spatialmw.data.workers.cells import Cells, LacksColumnError
from spatialmw.data.workers.codes import first_known, named_steps, steps, within
from spatialmw.data.workers.layout import Layout, municipality_code
from spatialmw.numerics.arrays import Floats, Mask

NAN = np.nan
UNKNOWN = r"\{.*|\*+|(?i:n/d)|0*-0*1"
MUNICIPALITY = ("Município", "Município - Código", "id_municipio")
ACTIVE = ("Vínculo Ativo 31/12", "Ind Vínculo Ativo 31/12 - Código", "vinculo_ativo_3112")
ABANDONED = ("Ind Vínculo Abandonado - Código", "indicador_vinculo_abandonado")
OCCUPATION = ("CBO Ocupação 2002", "CBO 2002 Ocupação - Código", "cbo_2002")
SCHOOLING = (
    ("Escolaridade após 2005", "Escolaridade Após 2005 - Código", "grau_instrucao_apos_2005"),
    ("Grau Instrução 2005-1985", "grau_instrucao_1985_2005"),
)
PAY_WORDS = {"december": ("Dezembro", "dezembro"), "mean": ("Média", "media")}
# Files before 1999 give pay only in minimum wages. These are December's, in reais, since the real began.
DECEMBER_MINIMUM = {1994: 70, 1995: 100, 1996: 112, 1997: 120, 1998: 130, 1999: NAN}


def pay_headers(kind: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The spellings of pay in reais, and in minimum wages."""
    word, name = PAY_WORDS[kind][0], f"valor_remuneracao_{PAY_WORDS[kind][1]}"
    return (
        (f"Vl Remun {word} Nom", f"Vl Rem {word} Nom", name, f"{name}_nominal"),
        (f"Vl Remun {word} (SM)", f"Vl Rem {word} (SM)", f"{name}_sm"),
    )


def _cnae_class(cell: str) -> str:
    """From 2024 the class column can hold the subclass: two digits more, so six at least without a leading zero."""
    code = int(cell.replace(".", "").replace("-", "").replace("/", ""))
    if code >= 10**7:
        raise ValueError(cell)
    return f"{code // 100 if code >= 10**5 else code:05d}"


class Rais(Layout):
    title = "RAIS"
    signature = (*ACTIVE, *(header for kind in PAY_WORDS for unit in pay_headers(kind) for header in unit))
    year_headers = ("ano",)
    year_in_name = r"(?i)^(?:[a-z]{2}|rais_?)((?:19|20)\d\d)(?!_?\d)"

    def __init__(self, cells: Cells) -> None:
        super().__init__(cells)
        cells.unknown = UNKNOWN

    def exclusions(self) -> Iterator[tuple[Mask, str]]:
        if self.cells.has(*ACTIVE):
            active = self.cells.number(*ACTIVE, least=0, most=1, labels={"sim": 1, "nao": 0})
            yield active != 1, "jobs not active on 31 December."
        else:
            self.remark("assumed", f"it has no column '{ACTIVE[0]}', so every job counts as active on 31 December.")
        if self.cells.has(*ABANDONED):
            yield self.cells.number(*ABANDONED) == 1, "jobs marked as abandoned."

    def municipality(self) -> pd.Series:
        return self.cells.text(*MUNICIPALITY, meaning=municipality_code, expected="a code of six or seven digits")

    def state(self) -> pd.Series:
        return self["municipality"].str[:2]

    def weight(self) -> Floats:
        return np.ones(len(self.cells))

    def status(self) -> pd.Series:
        return named_steps(np.ones(len(self.cells)), {1: "employed"})

    def self_employed(self) -> Floats:
        return np.zeros(len(self.cells))

    def age(self) -> Floats:
        return within(self.cells.number("Idade"), 0, 121)

    def female(self) -> Floats:
        return steps(self.cells.number("Sexo Trabalhador", "Sexo - Código", "sexo"), {1: 0, 2: 1, 3: NAN})

    def race(self) -> pd.Series:
        codes = self.cells.number("Raça Cor", "Raça Cor - Código")
        return named_steps(codes, {1: "other", 2: "white", 4: "black", 6: "other", 8: "brown", 9: None})

    def _attainment(self) -> Floats:
        held = [names for names in SCHOOLING if self.cells.has(*names)] or SCHOOLING[:1]
        return first_known(*(within(self.cells.number(*names), 0, 12) for names in held))

    def education(self) -> Floats:
        return steps(self._attainment(), {1: 1, 7: 2, 8: 3, 9: 4, 10: 5})

    def schooling(self) -> Floats:
        return steps(self._attainment(), dict(enumerate((0, 2, 4, 6, 8, 9.5, 11, 13, 15, 17, 19), 1)))

    def industry(self) -> pd.Series:
        recent = ("CNAE 2.0 Classe", "CNAE 2.0 Classe - Código", "cnae_2")
        subclass = ("CNAE 2.0 Subclasse", "CNAE 2.0 Subclasse - Código", "cnae_2_subclasse")
        headers = (*recent, "CNAE 95 Classe", "CNAE 95 Classe - Código", "cnae_1", *subclass)
        return self.cells.text(*headers, meaning=_cnae_class, expected="a CNAE code of five or seven digits")

    def occupation(self) -> pd.Series:
        if self.cells.has(*OCCUPATION):
            return self.cells.text(*OCCUPATION, meaning=lambda cell: cell.zfill(6))
        return self.cells.text("CBO 94 Ocupação", "cbo_1994")

    def hours(self) -> Floats:
        return within(self.cells.number("Qtd Hora Contr", "quantidade_horas_contratadas"), 0, 99)

    def wage(self) -> Floats:
        cells, kind = self.cells, self.source.pay or "december"
        held = {name for name in PAY_WORDS if any(cells.has(*unit) for unit in pay_headers(name))}
        if self.source.pay is None and held == {"mean"}:
            kind = "mean"
            self.remark("assumed", "it has no December pay, so the wage is the year's mean monthly pay.")
        reais, multiples = pay_headers(kind)
        if not cells.has(*multiples):
            return self.positive_pay(cells.number(*reais, least=0))
        year = self.if_present("year") if cells.has(*reais) else self["year"]
        if year is None:
            return self.positive_pay(cells.number(*reais, least=0))
        early = year < 1999
        if not cells.has(*reais) and not early.all():
            raise LacksColumnError(reais[0])
        cells.refuse(year < 1994, multiples, "is from before the real. Map `wage` to it for pay in minimum wages")
        self.remark("imputed", "pay before 1999, from its multiple of December's minimum wage.", early)
        # Only early rows are parsed: on a recent file this column would double the work.
        converted = cells.number(*multiples, least=0) if early.any() or not len(cells) else NAN
        nominal = cells.number(*reais, least=0) if cells.has(*reais) else NAN
        return self.positive_pay(np.where(early, converted * steps(year, DECEMBER_MINIMUM), nominal))
