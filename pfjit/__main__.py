"""`python -m pfjit`, the same as the `pfjit` command."""

from pfjit._cli import main

if __name__ == "__main__":
    main(prog_name="pfjit")
