"""What a value was computed from."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from calcnotes.diagnostics.model import NoteError
from calcnotes.engine.scope import Binding, Function, Recipe, Variable
from calcnotes.engine.terms import Setting
from calcnotes.language import nodes as n
from calcnotes.language.parser import parse_expression
from calcnotes.source import outline as o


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
    setting: Setting
    branching: bool
    _known: dict[Binding, bool] = field(default_factory=dict)
    _choices: dict[int, list[o.Choice]] = field(default_factory=dict)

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

    def decides(self, variable: Variable) -> bool:
        """Whether another value of the source could have given the variable another definition."""
        return any(map(self.includes, self._deciders(variable)))

    def _is_older(self, binding: Binding) -> bool:
        own, source = binding.recipe if isinstance(binding, Variable) else None, self.source.recipe
        return own is not None and source is not None and own.position.order < source.position.order

    def _deciders(self, binding: Binding) -> list[Variable]:
        recipe = binding.recipe if self.branching and isinstance(binding, Variable) else None
        if recipe is None:
            return []
        # The source's own note counts too, since it may have used the value's method in one of its branches.
        homes = [recipe, *filter(None, [self.source.recipe])]
        found = [home.position.scope.find(name) for home in homes for name in self._names_tested(recipe, home)]
        earlier = [own for own in found if isinstance(own, Variable)]
        return [own for own in earlier if not own.recipe or own.recipe.position.order < recipe.position.order]

    def _names_tested(self, recipe: Recipe, home: Recipe) -> Iterator[str]:
        """The names in the conditions of the `::: if` that enclose a definition, in the note of `home`."""
        note = home.position.note
        if id(note) not in self._choices:
            self._choices[id(note)] = [node for node in o.walk(note.blocks) if isinstance(node, o.Choice)]
        for choice in self._choices[id(note)]:
            lines = {
                (own.source, own.line) for node in o.walk(choice) if isinstance(node, o.Fence) for own in node.lines
            }
            if not any((place.source, place.line) in lines for place in recipe.places):
                continue
            for condition in filter(None, (branch.condition for branch in choice.branches)):
                try:
                    tree = parse_expression(condition, self.setting.dialect(note.front.lang))
                except NoteError:
                    continue  # It is reported where it stands.
                yield from (node.name for node in n.descendants(tree) if isinstance(node, n.Name))
