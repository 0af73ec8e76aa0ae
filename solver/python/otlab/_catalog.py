"""The solver's list of methods."""

from dataclasses import dataclass

from . import _core


@dataclass(frozen=True)
class Parameter:
    name: str
    default: float | str | None  # None where it depends on the problem
    allowed: str
    help: str


@dataclass(frozen=True, repr=False)
class Method:
    title: str
    description: str
    kinds: list[str]
    parameters: dict[str, Parameter]

    def __repr__(self) -> str:
        lines = [f"{self.title}: {self.description}"]
        for each in self.parameters.values():
            default = "automatic" if each.default is None else each.default
            lines.append(f"  {each.name}={default}: {each.help} It is {each.allowed}.")
        return "\n".join(lines)


class Methods(dict[str, Method]):
    def __repr__(self) -> str:
        return "\n".join(f"{name:12} {method.title} ({', '.join(method.parameters) or 'no parameters'})"
                         for name, method in self.items())


def methods(kind: str | None = None) -> Methods:
    """The transport methods by name, each with its description and parameters.

    `kind` keeps those for one kind of problem, such as "unbalanced". "barycenter" gives the methods of `barycenter`.
    """
    if kind not in (None, "barycenter", *_core.KINDS):
        raise ValueError(f"kind is {kind!r}; it must be {', '.join(_core.KINDS)} or barycenter")
    catalog = _core.BARYCENTER_METHODS if kind == "barycenter" else _core.METHODS
    return Methods((name, Method(info["title"], info["description"], list(info["kinds"]),
                                 {each["name"]: Parameter(**each) for each in info["parameters"]}))
                   for name, info in catalog.items() if kind in (None, "barycenter", *info["kinds"]))
