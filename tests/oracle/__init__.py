"""Tiny random days and their true optimum, to check the solvers against.

Times and values are worked out from the day's tables, with none of the product's code. A new rule
is drawn in `days`, `extras` or `yard_days`, and kept in one of these:

    vehicle      what the tables say about one truck: its places, minutes, rates and permissions
    timing       when a tour's steps may start, and the shortest way through them
    tours        the sequences that one truck may run
    together     bays and gaps, which tie the times of trucks together
    brute_force  what trucks share, and the best plan
"""
