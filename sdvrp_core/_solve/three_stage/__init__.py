"""The three stages of Uldry, Widmer and Hertz. Numbers in brackets are the study's equations.

`method` runs them: stage 1 gives each order a depot, 2 each trip a truck, 3 each truck a sequence.
"""
