"""What a reader finds in a file, and how its finds become the factories of an instance."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from dhpfsp import checks, limits
from dhpfsp.problem.ticks import Floats

#: The name or number of one instance in a file, or a list of several to stack as factories.
Selection = str | int | Sequence[str | int] | None


@dataclass(frozen=True)
class Shop:
    """One instance as a file gives it, before the user's options apply."""

    #: Of shape (factories, jobs, machines).
    times: Floats
    #: The form it was in, in words that follow "read as".
    form: str
    #: What the file calls it.
    label: str = "1"
    #: Any other arguments of `Instance` that the file holds.
    arguments: dict[str, Any] = field(default_factory=dict)


def choose(labels: Sequence[str], select: Selection) -> list[int]:
    """Return the positions of the instances that `select` names.

    >>> choose(["car1", "car2", "hel1"], ["HEL1", 1])
    [2, 0]
    """
    listed = ", ".join(labels[:40]) + (", ..." if len(labels) > 40 else "")
    if select is None:
        if len(labels) > 1:
            raise ValueError(
                f"it holds {len(labels)} instances ({listed}); pick one with --select {labels[0]}, "
                f"or stack several as factories with --select {labels[0]},{labels[1]} "
                "(in Python, select=[...])"
            )
        return [0]
    # A name wins over a number, and an exact name over one in another letter case.
    positions = {str(position + 1): position for position in range(len(labels))}
    positions |= {label.casefold(): position for position, label in enumerate(labels)}
    positions |= {label: position for position, label in enumerate(labels)}
    if isinstance(select, str) and select not in positions:
        wanted = select.split(",")
    else:
        wanted = [str(name) for name in np.array(select, dtype=object).flat]
    if not wanted:
        raise ValueError("select must name at least one instance")
    chosen = []
    for name in wanted:
        position = positions.get(name, positions.get(name.strip().casefold()))
        if position is None:
            raise ValueError(f"it holds no instance {name!r}, only {listed}")
        chosen.append(position)
    return chosen


def stack(shops: Sequence[Shop]) -> Shop:
    """Make each of several flow shops one factory. Named jobs and machines are matched by name."""
    first = shops[0]
    if len(shops) == 1:
        return first
    for shop in shops:
        if len(shop.times) > 1:
            raise ValueError(f"{shop.label} has several factories already, so it cannot be stacked")
        if shop.times.shape != first.times.shape:
            raise ValueError(f"cannot stack {_sized(first)} with {_sized(shop)}")
    limits.check_size(len(shops), *first.times.shape[1:])
    arguments = dict(first.arguments)
    if "job_names" in arguments:
        names = [shop.arguments.get("factory_names", [shop.label])[0] for shop in shops]
        arguments["factory_names"] = names if len(set(names)) == len(names) else None
    times = np.stack([_in_order_of(first, shop) for shop in shops])
    return Shop(times, first.form, "+".join(shop.label for shop in shops), arguments)


def copied(shop: Shop, factories: int) -> Shop:
    """Copy a single flow shop into identical factories."""
    factories = checks.whole_number("factories", factories, 1, limits.MAX_FACTORIES)
    if factories == len(shop.times):
        return shop
    if (shop.times != shop.times[0]).any():
        raise ValueError(
            f"it has {len(shop.times)} unequal factories; "
            f"only a single flow shop can be copied into {factories}"
        )
    limits.check_size(factories, *shop.times.shape[1:])
    arguments: dict[str, Any] = shop.arguments | {"factory_names": None}
    for key in ("processing_power", "idle_power"):
        if np.ndim(power := arguments.get(key, 0)) == 2 and len(power) == 1:
            arguments[key] = np.repeat(power, factories, axis=0)
    times = np.broadcast_to(shop.times[0], (factories, *shop.times.shape[1:]))
    return replace(shop, times=times, arguments=arguments)


def _sized(shop: Shop) -> str:
    return "{} ({} jobs, {} machines)".format(shop.label, *shop.times.shape[1:])


def _in_order_of(first: Shop, shop: Shop) -> Floats:
    if "job_names" not in first.arguments:
        return shop.times[0, :, :]
    if shop.arguments["machine_names"] != first.arguments["machine_names"]:
        raise ValueError(f"{shop.label} must have the machines of {first.label}, in their order")
    row = {job: position for position, job in enumerate(shop.arguments["job_names"])}
    for job in first.arguments["job_names"]:
        if job not in row:
            raise ValueError(f"{shop.label} has no row for job {job!r}")
    return shop.times[0, [row[job] for job in first.arguments["job_names"]]]
