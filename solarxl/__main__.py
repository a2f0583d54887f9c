"""`python -m solarxl`, for when the `solarxl` command is not on the path."""

from solarxl.cli import main

if __name__ == "__main__":
    main()
