"""Exact trade-off fronts for matroid optimisation with ordinal objectives.

The names in `__all__`, and those in `ordmat_core.testing`, are the public interface.
"""

from ordmat_core.algorithms.base import Algorithm
from ordmat_core.algorithms.intersection import Intersection, intersect
from ordmat_core.algorithms.limits import Progress
from ordmat_core.algorithms.search import Search
from ordmat_core.compiling import allocation_free
from ordmat_core.dominance import non_dominated
from ordmat_core.errors import (
    InfeasibleError,
    InputError,
    NotAMatroidError,
    OrdmatError,
    PluginError,
    PluginWarning,
    UnsupportedError,
)
from ordmat_core.files.reading import read_table
from ordmat_core.files.table import Table
from ordmat_core.front.front import Front, Point
from ordmat_core.generators import random_graph, random_partition
from ordmat_core.matroids.constructions import (
    contract,
    delete,
    direct_sum,
    dual,
    from_function,
    from_rank_oracle,
    truncate,
)
from ordmat_core.matroids.derived import circuits, greedy
from ordmat_core.matroids.protocols import Kernel, Matroid
from ordmat_core.output.loading import load
from ordmat_core.problem.objectives import Ordinal, Sum
from ordmat_core.problem.orders import Combination, Order
from ordmat_core.problem.problem import Problem
from ordmat_core.problem.scale import Scale
from ordmat_core.registry.hookspecs import hookimpl
from ordmat_core.registry.matroid_type import MatroidType, Option
from ordmat_core.registry.registry import Registry
from ordmat_core.solving import Interrupted, solve

__version__ = "0.1.0"

__all__ = [
    "Algorithm",
    "Combination",
    "Front",
    "InfeasibleError",
    "InputError",
    "Interrupted",
    "Intersection",
    "Kernel",
    "Matroid",
    "MatroidType",
    "NotAMatroidError",
    "Option",
    "Order",
    "Ordinal",
    "OrdmatError",
    "PluginError",
    "PluginWarning",
    "Point",
    "Problem",
    "Progress",
    "Registry",
    "Scale",
    "Search",
    "Sum",
    "Table",
    "UnsupportedError",
    "allocation_free",
    "circuits",
    "contract",
    "delete",
    "direct_sum",
    "dual",
    "from_function",
    "from_rank_oracle",
    "greedy",
    "hookimpl",
    "intersect",
    "load",
    "non_dominated",
    "random_graph",
    "random_partition",
    "read_table",
    "solve",
    "truncate",
]
