"""The productivities and bilateral amenities under which the data are the equilibrium (Propositions 3 and 4)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from spatialmw.commuting.model.economy import Economy
from spatialmw.commuting.model.trade import own_distances, trade_kernel
from spatialmw.commuting.settings import Parameters
from spatialmw.errors import InputError, NotIdentifiedError
from spatialmw.numerics.arrays import Floats, Ints
from spatialmw.numerics.distance import haversine_km
from spatialmw.places import Places


@dataclass(frozen=True)
class Fundamentals:
    places: Places
    parameters: Parameters
    productivity: Floats
    amenity: sparse.coo_array  # B, [residence, workplace]
    commuting_decay: float  # φε: commuting costs are distance^φ
    workers: float
    wage_bill: float  # the unit of money
    deficit: Floats

    def commuting_weights(self) -> sparse.csr_array:
        """B κ^−ε."""
        km = trip_km(self.places, self.parameters, *self.amenity.coords)
        return sparse.csr_array(
            (self.amenity.data * km**-self.commuting_decay, self.amenity.coords), self.amenity.shape
        )

    def tidy(self) -> pd.DataFrame:
        """The amenity of each pair with commuters, and the productivity of its workplace."""
        ids, (home, work) = np.array(self.places.ids), self.amenity.coords
        values = {"amenity": self.amenity.data, "productivity": self.productivity[work]}
        return pd.DataFrame({"residence": ids[home], "workplace": ids[work], **values})


def trip_km(places: Places, parameters: Parameters, home: Ints, work: Ints) -> Floats:
    between = haversine_km(places.lat[home], places.lon[home], places.lat[work], places.lon[work])
    return np.where(home == work, own_distances(places, parameters)[home], between)


def invert(economy: Economy, parameters: Parameters, commuting_decay: float = 4.43) -> Fundamentals:
    """Productivities and amenities each have a geometric mean of one."""
    if economy.supply is None:
        raise NotIdentifiedError("Trade shares do not tell productivity from trade costs. Fit trade to distance.")
    places, sigma, alpha = economy.places, parameters.sigma, parameters.goods_share
    log_jobs, log_wage = np.log(economy.jobs), np.log(economy.wage)
    log_productivity = (
        log_wage + (np.log(economy.supply) - log_jobs) / (sigma - 1) - parameters.agglomeration * log_jobs
    )
    kernel = trade_kernel(places, parameters)
    access = kernel @ economy.supply
    if not np.allclose(kernel.diagonal() * economy.supply / access, economy.trade.diagonal(), rtol=1e-9, atol=0):
        raise InputError("The economy was built with another distance_elasticity or own_distance. Build it again.")
    log_rent = np.log(economy.spending / places.land) / (1 + parameters.housing_elasticity)
    log_cost = alpha / (1 - sigma) * np.log(access) + (1 - alpha) * log_rent
    pairs = economy.flows.tocoo()
    log_amenity = np.log(pairs.data) + commuting_decay * np.log(trip_km(places, parameters, *pairs.coords))
    log_amenity += parameters.epsilon * (log_cost[pairs.row] - log_wage[pairs.col])
    return Fundamentals(
        places,
        parameters,
        np.exp(log_productivity - log_productivity.mean()),
        sparse.coo_array((np.exp(log_amenity - log_amenity.mean()), pairs.coords), pairs.shape),
        commuting_decay,
        float(economy.jobs.sum()),
        float(economy.wage_bill.sum()),
        economy.deficit,
    )
