from spatialmw.cli import console

console()
