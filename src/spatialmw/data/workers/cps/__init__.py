"""The Current Population Survey as NBER, IPUMS and the Economic Policy Institute publish it."""

from spatialmw.data.workers.cps.epi import Epi
from spatialmw.data.workers.cps.ipums import IpumsCps, IpumsOrg
from spatialmw.data.workers.cps.morg import Morg

__all__ = ["Epi", "IpumsCps", "IpumsOrg", "Morg"]
