"""Quantiles for the tests of a network.

With many degrees of freedom they come from the series of Cornish and Fisher, which is right to eight digits there.
That spares a large network the import of SciPy, which takes as long as several passes.
"""

import math
from statistics import NormalDist

_MANY = 1000


def normal(probability: float) -> float:
    return NormalDist().inv_cdf(probability) if probability < 1 else math.inf


def chi_square(dof: int, probability: float) -> float:
    if dof < _MANY:
        from scipy.special import chdtri

        return float(chdtri(dof, 1 - probability))
    z, root = normal(probability), math.sqrt(2 * dof)
    return (
        dof
        + root * z
        + 2 * (z**2 - 1) / 3
        + (z**3 - 7 * z) / (9 * root)
        - (6 * z**4 + 14 * z**2 - 32) / (405 * dof)
        + (9 * z**5 + 256 * z**3 - 433 * z) / (4860 * dof * root)
    )


def student(dof: int, probability: float) -> float:
    if dof < _MANY:
        from scipy.special import stdtrit

        return float(stdtrit(dof, probability))
    z = normal(probability)
    return (
        z
        + (z**3 + z) / (4 * dof)
        + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * dof**2)
        + (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / (384 * dof**3)
        + (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / (92160 * dof**4)
    )
