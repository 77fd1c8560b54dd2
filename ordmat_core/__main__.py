"""`python -m ordmat_core` is the `ordmat` command."""

from ordmat_core.cli.main import main

if __name__ == "__main__":
    main()
