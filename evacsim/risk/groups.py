"""One group's part of a loss of which only the total is known."""

import numpy as np
from scipy.special import gammaln

# What lies further from the mean than this many standard deviations, and as many people, is below 1e-20.
_REACH = 15


def group_chances(chances: np.ndarray, members: int, persons: int) -> np.ndarray:
    """The chances of 0, 1, 2... deaths among `members` of `persons`, given those of the total.

    Everyone is as likely to die, so the group's part is hypergeometric. A total of more than `persons` is
    shared in proportion, so that the groups' means still add up to the whole.
    """
    own, share = np.zeros(len(chances)), members / persons
    log_factorials = gammaln(np.arange(persons + 1) + 1)
    for total in np.flatnonzero(chances).tolist():
        mean = total * share
        if total > persons:
            own[int(mean)] += chances[total] * (1 - mean % 1)
            own[int(np.ceil(mean))] += chances[total] * (mean % 1)
            continue
        reach = _REACH * (1 + np.sqrt(mean * (1 - share)))
        fewest = max(0, total - (persons - members), int(mean - reach))
        dead = np.arange(fewest, min(total, members, int(mean + reach)) + 1)
        cells = dead, members - dead, total - dead, persons - members - total + dead
        log_ways = -log_factorials[np.array(cells)].sum(axis=0)
        ways = np.exp(log_ways - log_ways.max())
        own[dead] += chances[total] * ways / ways.sum()
    return own
