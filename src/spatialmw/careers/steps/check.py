"""For `spatialmw check`: job histories are joined to their prices, and wage samples to their places."""

from collections.abc import Iterator
from functools import partial

from spatialmw.careers.readers.wage_samples import read_wage_sample
from spatialmw.careers.settings import CareersStudy
from spatialmw.careers.steps.descriptives import load_histories
from spatialmw.notes import Attempt
from spatialmw.pipeline.plan import Plan


def checks(plan: Plan, study: CareersStudy) -> Iterator[Attempt]:
    if study.histories or study.nlsy:
        yield partial(load_histories, study.sources.under(plan.data_dir))
    for sample in study.wage_samples.values():
        yield partial(read_wage_sample, sample.under(plan.data_dir))
