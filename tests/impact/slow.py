"""The method worker by worker and flow by flow, sharing no code with the package."""

import math
from collections import defaultdict
from datetime import date

GROUPS = ("low", "mid", "high")


def lift(w, a, b):
    return w + min(max(b - w, 0.25 * (1.15 * b - w), 0), max(b - a, 0))


def slow_impact(workers, flows, law, covered, steps, growth=0.04):
    """(date, area, by, variable) → value. `law(place, day)` is the minimum of a state or a location."""
    years = len({worker["year"] for worker in workers})
    found = {}
    for day, level in steps.items():
        sums = defaultdict(lambda: defaultdict(float))
        for home, work, group, count in flows:
            shares = [sum(n for _, w, g, n in flows if w[:2] == work[:2] and g == own) for own in GROUPS]
            now = law(work, day)
            for worker, grown, then, part in _members(workers, work[:2], day, shares, group, growth, law, years):
                w1 = w2 = worker["wage"] * grown
                if worker["wage"] > 0.8 * then:
                    w1 = w2 = lift(w1, then * grown, now)
                    w2 = lift(w1, now, level) if work in covered else w1
                direct, indirect = w2 > w1 and w1 < level, w1 >= level and w2 - w1 >= 0.05
                gain, yearly = (w2 - w1) * (direct or indirect), 52 * worker.get("hours", 35)
                terms = {"jobs": 1, "directly_affected": direct, "indirectly_affected": indirect, "raise_hourly": gain}
                terms |= {"raise_total": gain * yearly, "job_change": -0.11 * math.log(1 + gain / w1)}
                keys = [(work, "workplace"), (home, "residence")]
                keys += [("covered", "workplace"), ("covered", "residence")] * (work in covered)
                for key in keys + [("covered", "rent")] * (home in covered):
                    for name, term in (terms | {"earnings": w1 * yearly}).items():
                        sums[key][name] += count * part * term
        for (area, by), own in sums.items():
            own["raise_hourly"] /= (own["directly_affected"] + own["indirectly_affected"]) or 1
            rent = 100 * 0.1 * own["raise_total"] / (0.4 * own.pop("earnings"))
            if by != "rent":
                found |= {(day.isoformat(), area, by, name): value for name, value in own.items()}
            if by == "rent" or (by == "residence" and any(work[:2] == area[:2] for _, work, *_ in flows)):
                found[day.isoformat(), area, "residence", "rent_percent"] = rent
    return found


def _members(workers, state, day, shares, group, growth, law, years):
    rows = []
    for worker in workers:
        if worker["state"] == state:
            asked = date(worker["year"], worker.get("month", 7), 1)
            grown = (1 + growth) ** ((day - asked).days / 365.25)
            rows.append((worker["wage"] * grown * worker.get("hours", 35), worker, grown, law(state, asked)))
    total, index = sum(worker["weight"] / years for _, worker, *_ in rows), GROUPS.index(group)
    start, stop, reached = sum(shares[:index]) / sum(shares), sum(shares[: index + 1]) / sum(shares), 0
    for _, worker, grown, then in sorted(rows, key=lambda row: row[0]):
        width = worker["weight"] / years / total
        yield worker, grown, then, max(min(reached + width, stop) - max(reached, start), 0) / (stop - start)
        reached += width
