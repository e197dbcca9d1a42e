"""`python -m spinwind` is the command, for a user whose PATH lacks it."""

from _spinwind_command import main

if __name__ == "__main__":
    main()
