"""Why some elements are no basis, in words that name them."""

from collections.abc import Callable, Sequence

from ordmat_core.errors import counted
from ordmat_core.matroids.derived import circuits, greedy
from ordmat_core.matroids.protocols import Matroid

#: From elements to the words for them, such as "rows 3, 4 and 7".
Naming = Callable[[Sequence[int]], str]

MOST_NAMED = 40
# The search for a smallest circuit is NP-hard, and ends once it has looked at this many elements.
MOST_EFFORT = 300_000


def listing(noun: str, labels: Sequence[object]) -> str:
    names = list(map(str, labels[:MOST_NAMED]))
    names += [f"{len(labels) - MOST_NAMED:,} more"] * (len(labels) > MOST_NAMED)
    return f"{noun}s {', '.join(names[:-1])} and {names[-1]}" if names[1:] else f"{noun} {names[0]}"


def by_position(elements: Sequence[int]) -> str:
    return listing("element", elements)


def smallest_circuit(matroid: Matroid, dependent: Sequence[int]) -> list[int]:
    """Every other circuit lacks an element of a known one, so each of those is left out in turn."""
    best, effort = list(dependent), 0
    waiting, seen = [(tuple(dependent), -1)], set()
    while waiting and len(best) > 1 and effort < MOST_EFFORT:
        whole, omitted = waiting.pop()
        basis = greedy(matroid, elements := [e for e in whole if e != omitted])
        find, found = circuits(matroid, basis), []
        for element in set(elements).difference(basis):
            found.append([element, *(find(element) or ())])
            effort += len(found[-1])
            if effort > MOST_EFFORT:
                break
        effort += len(elements)
        cyclic = tuple(sorted({element for circuit in found for element in circuit}))
        if found and cyclic not in seen:
            seen.add(cyclic)
            best = min(best, shortest := min(found, key=len), key=len)
            waiting += [(cyclic, element) for element in shortest] * (len(found) > 1)
    return sorted(best)


def conflict_in(matroid: Matroid, dependent: Sequence[int], naming: Naming) -> str:
    circuit = smallest_circuit(matroid, dependent)
    return f"{naming(circuit)} can{'not all' if circuit[1:] else ' never'} be chosen"


def why_no_basis(matroid: Matroid, elements: Sequence[int], naming: Naming) -> str | None:
    if not matroid.is_independent(list(elements)):
        return conflict_in(matroid, elements, naming)
    others = sorted(set(range(matroid.size)).difference(elements))
    if missing := greedy(matroid, [*elements, *others])[len(elements) :]:
        return (
            f"it has {counted(len(elements), 'element')}, and a basis has "
            f"{len(elements) + len(missing):,}; {naming(missing)} would complete it"
        )
    return None
