"""Running other people's implementations, however they are called.

`languages` starts a function and carries plain values to it and back. `sets` works out which
values a function of two sets wants, and what its results mean. `targets` joins the two.
"""
