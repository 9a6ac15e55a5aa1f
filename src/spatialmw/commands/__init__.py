"""What `spatialmw solve` and `spatialmw check` do, for every part."""
