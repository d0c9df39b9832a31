"""Test vectors, for implementations that cannot be run from here."""
