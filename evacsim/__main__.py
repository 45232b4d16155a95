"""`python -m evacsim` is the `evacsim` command."""

from evacsim.cli.main import main

main()
