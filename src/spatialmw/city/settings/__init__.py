"""What the user types for the city model."""

from spatialmw.city.settings.study import CityStudy as CityStudy
