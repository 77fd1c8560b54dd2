"""Items under nested quotas, independent when no quota is exceeded."""

from collections.abc import Callable, Iterable, Sequence

from ordmat_core import InputError


class LaminarMatroid:
    """Each of `quotas` is (elements, capacity). Any two are disjoint, or one holds the other."""

    def __init__(self, size: int, quotas: Iterable[tuple[Iterable[int], int]]) -> None:
        self.size = _whole(size, "the size")
        listed = [(set(members), _whole(most, "a capacity")) for members, most in quotas]
        self._capacities = [most for _, most in listed]
        self._quotas_of: list[list[int]] = [[] for _ in range(size)]  # Innermost first.
        for quota in sorted(range(len(listed)), key=lambda q: -len(listed[q][0])):
            members = listed[quota][0]
            if strays := [e for e in members if e not in range(size)]:
                raise InputError(f"quota {quota} holds {strays[0]!r}; elements are 0 to {size - 1}")
            around = [set(self._quotas_of[int(element)]) for element in members]
            if around and (crossing := set.union(*around) - set.intersection(*around)):
                raise InputError(
                    f"quotas {min(crossing)} and {quota} overlap, and neither holds the other; "
                    "such quotas do not form a matroid"
                )
            for element in members:
                self._quotas_of[int(element)].insert(0, quota)

    def is_independent(self, elements: Sequence[int]) -> bool:
        return len(self.greedy(elements)) == len(elements)

    def greedy(self, order: Sequence[int]) -> list[int]:
        room, taken = self._capacities.copy(), []
        for element in order:
            if all(room[quota] for quota in self._quotas_of[element]):
                taken.append(element)
                for quota in self._quotas_of[element]:
                    room[quota] -= 1
        return taken

    def circuits(self, independent: Sequence[int]) -> Callable[[int], list[int] | None]:
        held: list[list[int]] = [[] for _ in self._capacities]
        for element in independent:
            for quota in self._quotas_of[element]:
                held[quota].append(element)

        def innermost_full_quota(element: int) -> list[int] | None:
            full = (q for q in self._quotas_of[element] if len(held[q]) == self._capacities[q])
            return next((held[quota] for quota in full), None)

        return innermost_full_quota


def _whole(value: int, what: str) -> int:
    if not hasattr(value, "__index__") or value < 0:
        raise InputError(f"{what} must be a whole number of at least 0, not {value!r}")
    return int(value)
