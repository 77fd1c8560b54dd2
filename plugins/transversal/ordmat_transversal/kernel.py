"""The transversal matroid's kernel. Slots that the same items may take are one, with a capacity.

Its data is the numbers of slots, of elements and of items; each slot's capacity; where each item's
slots start in the data, and where the last one's end; and then those. The items after the elements
are contracted: they always hold a slot, which to begin with is their first.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ordmat_core import allocation_free

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

SLOTS, ELEMENTS, ITEMS, CAPACITIES = range(4)
# For each slot: its free places, the first of its holders, and who asked for it in a search.
ROOM, HOLDER, ASKER, QUEUE = range(4)
# For each item: the slot that it holds, and that slot's next holder.
HELD, NEXT = range(2)
NOBODY = -1


class Matching(NamedTuple):
    slots: Ints
    items: Ints


def _contracted_matching(data: Ints) -> Matching:
    matching = Matching(
        np.full((QUEUE + 1, data[SLOTS]), NOBODY, np.int64),
        np.full((NEXT + 1, data[ITEMS]), NOBODY, np.int64),
    )
    for slot in range(data[SLOTS]):
        matching.slots[ROOM, slot] = data[CAPACITIES + slot]
    for item in range(data[ELEMENTS], data[ITEMS]):
        _move(matching, item, data[data[CAPACITIES + data[SLOTS] + item]])
    return matching


@allocation_free
def _move(matching: Matching, item: int, slot: int) -> None:
    slots, items = matching
    old = items[HELD, item]
    if old != NOBODY:
        slots[ROOM, old] += 1
        before = slots[HOLDER, old]
        if before == item:
            slots[HOLDER, old] = items[NEXT, item]
        else:
            while items[NEXT, before] != item:
                before = items[NEXT, before]
            items[NEXT, before] = items[NEXT, item]
    items[HELD, item], items[NEXT, item], slots[HOLDER, slot] = slot, slots[HOLDER, slot], item
    slots[ROOM, slot] -= 1


@allocation_free
def _search(data: Ints, matching: Matching, item: int, stop_if_free: bool) -> int:
    """Queue the slots, not yet asked for, to which alternating paths lead; return how many."""
    (slots, items), lists = matching, CAPACITIES + data[SLOTS]
    done = count = 0
    while True:
        for place in range(data[lists + item], data[lists + item + 1]):
            slot = data[place]
            if slots[ASKER, slot] == NOBODY:
                slots[ASKER, slot], slots[QUEUE, count] = item, slot
                count += 1
                if stop_if_free and slots[ROOM, slot]:
                    return count
        item = items[NEXT, item] if done else NOBODY
        while item == NOBODY:
            if done == count:
                return count
            item = slots[HOLDER, slots[QUEUE, done]]
            done += 1


@allocation_free
def _place(data: Ints, matching: Matching, item: int) -> bool:
    """The slots that a failed search reaches never lead to a free one, so they stay marked."""
    slots, count = matching.slots, _search(data, matching, item, True)
    if not count or not slots[ROOM, slots[QUEUE, count - 1]]:
        return False
    slot = slots[QUEUE, count - 1]
    while slot != NOBODY:
        asker = slots[ASKER, slot]
        vacated = matching.items[HELD, asker]
        _move(matching, asker, slot)
        slot = vacated
    for place in range(count):
        slots[ASKER, slots[QUEUE, place]] = NOBODY
    return True


def greedy(data: Ints, order: Ints, taken: Flags) -> None:
    matching = _contracted_matching(data)
    for element in order:
        taken[element] = _place(data, matching, element)


def minor(data: Ints, keep: Ints, contract: Ints) -> Ints:
    """Only what the kept elements can reach remains. An item with one slot just uses it up."""
    matching, lists = _contracted_matching(data), CAPACITIES + data[SLOTS]
    slots, items = matching
    for element in contract:
        _place(data, matching, element)
    for element in keep:
        _search(data, matching, element, False)
    number, capacity = np.empty(data[SLOTS], np.int64), np.empty(data[SLOTS], np.int64)
    remaining, count, reached = np.empty(data[ITEMS], np.int64), len(keep), 0
    for place in range(count):
        remaining[place] = keep[place]
    for slot in range(data[SLOTS]):
        if slots[ASKER, slot] != NOBODY:
            number[slot], capacity[reached], item = reached, slots[ROOM, slot], slots[HOLDER, slot]
            while item != NOBODY:
                if data[lists + item + 1] - data[lists + item] > 1:
                    remaining[count], count = item, count + 1
                    capacity[reached] += 1
                item = items[NEXT, item]
            reached += 1
    return _packed(data, remaining[:count], len(keep), items[HELD], number, capacity[:reached])


def _packed(
    data: Ints, items: Ints, elements: int, held: Ints, number: Ints, capacity: Ints
) -> Ints:
    old, new = CAPACITIES + data[SLOTS], CAPACITIES + len(capacity)
    end = length = new + len(items) + 1
    for item in items:
        length += data[old + item + 1] - data[old + item]
    result = np.empty(length, np.int64)
    result[SLOTS], result[ELEMENTS], result[ITEMS] = len(capacity), elements, len(items)
    for slot in range(len(capacity)):
        result[CAPACITIES + slot] = capacity[slot]
    for k in range(len(items)):
        result[new + k] = first = end
        for place in range(data[old + items[k]], data[old + items[k] + 1]):
            result[end] = number[data[place]]
            if data[place] == held[items[k]]:
                result[first], result[end] = result[end], result[first]
            end += 1
    result[new + len(items)] = end
    return result


def best_swaps(data: Ints, in_basis: Flags, candidates: Ints, starts: Ints, best: Ints) -> None:
    """Each candidate claims the holders of the unclaimed slots that it can reach."""
    matching = _contracted_matching(data)
    slots, items = matching
    for element in range(len(in_basis)):
        if in_basis[element]:
            _place(data, matching, element)
    for group in range(len(best)):
        for slot in range(data[SLOTS]):
            slots[ASKER, slot] = NOBODY
        for candidate in candidates[starts[group] : starts[group + 1]]:
            for place in range(
                0 if in_basis[candidate] else _search(data, matching, candidate, False)
            ):
                item = slots[HOLDER, slots[QUEUE, place]]
                while item != NOBODY:
                    if item < len(in_basis):
                        best[group, item] = candidate
                    item = items[NEXT, item]
