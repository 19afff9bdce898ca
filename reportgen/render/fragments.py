"""The words that differ by endpoint type, method and layout. Shared templates call them, and never ask which it is.

`endpoint`, `method` and `trial` each stand for the macros and names that their files define.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NoReturn

from jinja2 import Environment, TemplateRuntimeError
from jinja2.environment import TemplateModule
from jinja2.runtime import Macro
from markupsafe import Markup

from reportgen.formats import series

ENDPOINT_FILES = ("words", "hypotheses", "assumptions", "size", "data", "protocol")
_DEEPEST_FAMILY = 8


class Fragment:
    """What some files define. One that sets `family` takes from that family whatever it does not define itself.

    Inside such a file, `inherited` is its family.
    """

    def __init__(self, environment: Environment, files: Sequence[str], names: Mapping[str, Any]) -> None:
        self._environment, self._files, self._names = environment, files, names
        self._modules: dict[str, TemplateModule] = {}

    def _module(self, file: str) -> TemplateModule:
        if file not in self._modules:
            ancestors: list[str] = []
            inherited = Fragment(self._environment, ancestors, self._names)
            module = self._environment.get_template(file).make_module({**self._names, "inherited": inherited})
            ancestors.extend(_family_of(module))
            self._modules[file] = module
        return self._modules[file]

    def _lineage(self) -> Iterator[TemplateModule]:
        files = list(self._files)
        for _ in range(len(files) + _DEEPEST_FAMILY):
            if files:
                module = self._module(files.pop(0))
                files += _family_of(module)
                yield module

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        for module in self._lineage():
            if name in vars(module):
                found = vars(module)[name]
                return _trimmed(found) if isinstance(found, Macro) else found
        raise TemplateRuntimeError(f"there is no macro or name '{name}' in {', '.join(self._files) or 'a family'}")


def _family_of(module: TemplateModule) -> list[str]:
    family = vars(module).get("family")
    return [f"methods/families/{family}.html"] if family else []


def _trimmed(macro: Macro) -> Callable[..., Markup]:
    """So that a macro can be written on lines of its own, and still be called in the middle of a sentence."""
    return lambda *arguments: Markup(macro(*arguments).strip(" \n"))


def with_fragments(environment: Environment, context: Mapping[str, Any]) -> dict[str, Any]:
    """The context of a design's documents, with the fragments that it names. Any other is returned as it is."""
    names = dict(context)
    if "endpoint_type" not in names:
        return names

    def about(one: Mapping[str, Any], template: str) -> Markup:
        """A template as it reads for one of several endpoints."""
        return Markup(environment.get_template(template).render(with_fragments(environment, {**context, **one})))

    def method_of(one: Mapping[str, Any]) -> Any:
        """What `method` is for one of several endpoints."""
        return with_fragments(environment, {**context, **one})["method"]

    def not_offered(feature: str) -> NoReturn:
        raise TemplateRuntimeError(f"endpoints/{names['endpoint_type']}/ has no words for {feature}")

    def refs(targets: Sequence[str]) -> Markup:
        """Several references, as "Table 1, Table 2 and Table 3"."""
        return Markup(series(map(names["ref"], targets)))

    design = names["d"]
    variant = design.kind.variant
    own_files = (variant, *ENDPOINT_FILES) if variant else ENDPOINT_FILES
    method_file = f"{variant}/{names['method_key']}" if variant else names["method_key"]
    field = ("bioequivalence",) if design.bioequivalence else ()
    files = {
        "endpoint": [f"endpoints/{names['endpoint_type']}/{file}.html" for file in own_files],
        "method": [f"methods/{method_file}.html"],
        "trial": [f"layouts/{name}.html" for name in (*field, *design.layout_row.fragments, "one_claim")],
    }
    names |= {"about": about, "method_of": method_of, "not_offered": not_offered, "refs": refs}
    names |= {name: Fragment(environment, own, names) for name, own in files.items()}
    return names
