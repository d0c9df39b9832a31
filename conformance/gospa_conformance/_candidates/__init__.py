"""Running other people's implementations, however they are called."""
