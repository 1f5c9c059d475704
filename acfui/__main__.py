"""`python -m acfui` is `acf-dashboard` in a clone that is not installed."""

from acfui.launcher import main

if __name__ == "__main__":
    main()
