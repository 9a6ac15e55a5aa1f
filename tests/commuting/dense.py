"""The paper's own algorithm (eq. 58-67): a damped iteration on wages and the whole matrix of commuting shares."""

import numpy as np


def solve_dense(
    economy, parameters, productivity=1.0, commuting=1.0, trade=1.0, tolerance=1e-8, weight=0.25, most=20_000
):
    """`commuting` and `trade` multiply the shares directly: they are B̂ κ̂^−ε and d̂^(1−σ)."""
    epsilon, sigma, alpha = parameters.epsilon, parameters.sigma, parameters.goods_share
    workers = economy.jobs.sum()
    shares = economy.flows.toarray() / workers
    shocked_shares, shocked_trade = shares * commuting, economy.trade * trade
    wage, change = np.ones(len(shares)), np.ones_like(shares)
    for iteration in range(1, most + 1):
        pull = shocked_shares * wage**epsilon
        income = pull @ (wage * economy.wage) / pull.sum(axis=1)
        current = shares * change
        jobs, residents = workers * current.sum(axis=0) / economy.jobs, workers * current.sum(axis=1)
        spending = income * residents + economy.deficit
        rent = (spending / economy.spending) ** (1 / (1 + parameters.housing_elasticity))
        efficiency = productivity * jobs**parameters.agglomeration
        new_trade = shocked_trade * (jobs * (wage / efficiency) ** (1 - sigma))
        access = new_trade.sum(axis=1)
        new_trade /= access[:, None]
        cost = access ** (alpha / (1 - sigma)) * rent ** (1 - alpha)
        new_wage = spending @ new_trade / (economy.wage_bill * jobs)
        new_wage *= economy.wage_bill.sum() / (economy.wage_bill * jobs * new_wage).sum()
        step = np.outer(cost**-epsilon, wage**epsilon)
        choice = np.vdot(shocked_shares, step)
        step *= commuting / choice
        step -= change
        if np.abs(new_wage - wage).max() < tolerance and max(step.max(), -step.min()) < tolerance:
            return {
                "employment": jobs,
                "residents": residents / economy.residents,
                "wage": wage,
                "rent": rent,
                "welfare": choice ** (1 / epsilon),
                "iterations": iteration,
            }
        if not np.isfinite(choice):
            break
        wage += weight * (new_wage - wage)
        step *= weight
        change += step
    raise RuntimeError("the dense iteration did not converge")
