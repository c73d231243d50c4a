"""Collect distinct tours. Tours with the same trips in another sequence count as one."""

import numpy as np

from sdvrp_core._solve.kernels.drafts import copy_tour
from sdvrp_core._solve.kernels.jit import inner
from sdvrp_core._solve.kernels.random import scrambled
from sdvrp_core._solve.kernels.records import Pool, Stop, Table, Tour


@inner
def keep(pool: Pool, tour: Tour, stops: Table[Stop], merit: float) -> bool:
    """Store the tour unless a cheaper sequence of it is there. False if the pool is full."""
    digest = scrambled(tour.truck + (1 << 50))
    for index in range(tour.length):
        digest += scrambled((stops[index].order << 16) + stops[index].depot)
    key = int(np.int64(digest)) | 1  # 0 marks a free slot
    mask = len(pool.keys) - 1
    slot = (key >> 20) & mask
    while pool.keys[slot] != 0 and pool.keys[slot] != key:
        slot = (slot + 1) & mask
    kept = pool.tours[slot]
    if pool.keys[slot] == 0:
        if 4 * pool.size[0] >= 3 * len(pool.keys):
            return False
        pool.size[0] += 1
        pool.keys[slot], pool.merits[slot] = key, merit
        copy_tour(kept, pool.stops[slot], tour, stops)
    elif tour.value < kept.value - 1e-9 or (tour.value < kept.value + 1e-9 and tour.tie < kept.tie):
        copy_tour(kept, pool.stops[slot], tour, stops)
    pool.merits[slot] = min(pool.merits[slot], merit)
    return True
