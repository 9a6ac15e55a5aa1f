from spatialmw.cli import main

main()
