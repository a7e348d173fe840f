"""Start Gait Feedback from a checkout: the same as the `gait-feedback` command."""

from feedback.cli import main

if __name__ == "__main__":
    main()
