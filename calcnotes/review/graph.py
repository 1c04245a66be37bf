"""What depends on what."""

from collections.abc import Iterable

from calcnotes.engine.results import Evaluation


def upstream(evaluation: Evaluation, names: Iterable[str], stop: Iterable[str] = ()) -> list[str]:
    """The given values and all that they come from, nearest first. The search goes no further than those in `stop`."""
    found, ends = dict.fromkeys(names), set(stop)
    pending = list(found)
    for name in pending:
        if name not in ends and (result := evaluation.values.get(name)):
            new = [own for own in result.depends_on if own not in found]
            pending += new
            found.update(dict.fromkeys(new))
    return [name for name in found if name in evaluation.values]
