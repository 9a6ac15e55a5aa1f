"""`spatialmw ask`: from a place's name, a level and a year to an ordinary `impact` study."""
