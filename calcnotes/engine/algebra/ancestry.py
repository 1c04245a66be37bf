"""What a value was computed from."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from calcnotes.engine.scope import Binding, Function, Variable


def parents(binding: Binding) -> list[Binding]:
    if isinstance(binding, Function):
        return list(binding.captured.names.values())
    if isinstance(binding, Variable) and binding.recipe:
        findings = binding.recipe.findings
        return [*findings.uses.values(), *findings.called.values()]
    return []


def is_untraced(binding: Binding) -> bool:
    """Whether a value was computed without a record of how, so that it may depend on anything."""
    if not isinstance(binding, Variable) or binding.recipe:
        return False
    origin = binding.value.origin
    # A dotted column holds what a method gave for each row; any other is data.
    return origin is None or "." in origin.column


def ancestors(binding: Binding, enters: Callable[[Binding], bool]) -> Iterator[Binding]:
    """All that a value comes from, without looking behind those that `enters` refuses."""
    seen, pending = {binding}, [binding]
    for current in pending:
        for parent in parents(current) if enters(current) else ():
            if parent not in seen:
                seen.add(parent)
                pending.append(parent)
                yield parent


@dataclass(slots=True)
class Descent:
    """Tells which values change with `source`. With `branching`, so does one that a `::: if` on it has chosen."""

    source: Variable
    branching: bool
    _known: dict[Binding, bool] = field(default_factory=dict)

    def includes(self, binding: Binding) -> bool:
        # No recursion: a chain of definitions may be thousands long.
        known, pending = self._known, [binding]
        while pending:
            current = pending.pop()
            if current in known:
                continue
            if current is self.source or is_untraced(current) or self._is_older(current):
                known[current] = not self._is_older(current)
                continue
            causes = [*parents(current), *self._deciders(current)]
            if waiting := [cause for cause in causes if cause not in known]:
                pending += [current, *waiting]
            else:
                known[current] = any(known[cause] for cause in causes)
        return known[binding]

    def decides(self, binding: Binding) -> bool:
        """Whether another value of the source could have given the value or the function another definition."""
        return any(map(self.includes, self._deciders(binding)))

    def _is_older(self, binding: Binding) -> bool:
        own, source = binding.recipe if isinstance(binding, Variable) else None, self.source.recipe
        return own is not None and source is not None and own.order < source.order

    def _deciders(self, binding: Binding) -> tuple[Binding, ...]:
        defined = (
            binding.recipe if isinstance(binding, Variable) else binding if isinstance(binding, Function) else None
        )
        return defined.deciders if defined and self.branching else ()
