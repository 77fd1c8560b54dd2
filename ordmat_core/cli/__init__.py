"""The `ordmat` command."""
