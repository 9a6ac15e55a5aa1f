"""The earnings questions of the outgoing rotations, whoever publishes them."""

import numpy as np

from spatialmw.data.workers.codes import (
    first_known,
    steps,
)
from spatialmw.data.workers.layout import CensusCoded
from spatialmw.numerics.arrays import Floats, Mask

NAN = np.nan
WEEKLY_TOP_CODES = {1900: 999, 1989: 1923, 1998: 2884, 2003: 2884.6}
HOURLY_TOP_CODE = 99.99


class OutgoingRotation(CensusCoded):
    """The wage is the rate of those paid by the hour, and weekly pay over usual hours for the rest."""

    monthly = True

    def reported_rate(self) -> Floats:
        raise NotImplementedError

    def reported_weekly(self) -> Floats:
        raise NotImplementedError

    def flags(self) -> tuple[Mask, Mask, Mask]:
        """Where the hourly rate, weekly pay and hours were imputed."""
        raise NotImplementedError

    def _weekly_at_top(self) -> Mask:
        top, pay = steps(self["year"], WEEKLY_TOP_CODES), self.reported_weekly()
        # From April 2023 pay above a moving threshold is replaced by its mean, which needs no factor.
        return (pay >= top) & ((self["year"] < 2023) | (pay <= 2885))

    def _employees(self, pay: Floats) -> Floats:
        if (own_account := self.if_present("self_employed")) is None:
            return pay
        text = "pay of the self-employed and unpaid. The rows stay."
        self.remark("dropped", text, (own_account == 1) & (pay > 0) | self.remarks.get(("dropped", text), False))
        return np.where(own_account == 1, NAN, pay)

    def hourly_rate(self) -> Floats:
        rate = self._employees(self.reported_rate())
        return self.raised(rate, rate >= HOURLY_TOP_CODE, "hourly rate")

    def weekly_pay(self) -> Floats:
        pay = self._employees(self.positive_pay(self.reported_weekly()))
        if self.source.sample.top_code_factor == 1 and self.if_present("year") is None:
            return pay
        return self.raised(pay, self._weekly_at_top() & (pay > 0), "weekly pay")

    def wage(self) -> Floats:
        rate = self.if_present("hourly_rate")
        if rate is None:
            self.remark("assumed", "it has no hourly rates, so every wage is weekly pay over usual hours.")
            return self.per(self["weekly_pay"], "hours")
        return first_known(rate, self.per(np.where(rate > 0, NAN, self["weekly_pay"]), "hours"))

    def _hourly(self) -> Mask:
        rate = self.if_present("hourly_rate")
        return np.zeros(len(self.cells), bool) if rate is None else rate > 0

    def top_coded(self) -> Floats:
        if self.if_present("hourly_rate") is None:
            return self._weekly_at_top().astype(float)
        return np.where(self._hourly(), self.reported_rate() >= HOURLY_TOP_CODE, self._weekly_at_top()).astype(float)

    def imputed(self) -> Floats:
        """The flag of whichever pay the wage comes from, or of hours."""
        rate, weekly, hours = self.flags()
        year, paid = self["year"], self["weekly_pay"] > 0
        text = "pay in 1989 to 1995, when most or all imputed pay carries no flag."
        self.remark("warning", text, (year >= 1989) & (year <= 1995) & paid)
        return (np.where(self._hourly(), rate, weekly) | hours).astype(float)

    def imputed_in(self, pay: str) -> Mask:
        imputed = super().imputed_in(pay)
        if pay == "wage" or "imputed" in self.source.columns:
            return imputed
        return self.flags()[pay == "weekly_pay"]
