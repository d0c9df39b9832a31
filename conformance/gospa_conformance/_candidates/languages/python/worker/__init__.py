"""Loads a Python candidate and calls it on request.

It runs in the candidate's environment, so it may import nothing but the standard library of
Python 3.8, and NumPy or PyTorch for values of theirs. It interprets nothing: signatures and
results go back as plain JSON.
"""
