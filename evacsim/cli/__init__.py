"""The `evacsim` command."""
