"""Up to 0.2.0 a product inherited its checks and documents, and now it holds them.

So `guide.bom(...)` leads to `guide.documents.bom(...)`, and where a program's own guide class defines `bom`,
its documents call that.
"""

from abc import ABCMeta
from functools import cache, wraps
from inspect import getattr_static
from typing import Any

HOLDERS = ("checks", "documents")


def equip(product_module: Any) -> None:
    product, guide = product_module.Product, product_module.Guide
    product.checks_class = product_module.ChecksOfProduct
    product.documents_class = product_module.DocumentsOfProduct
    guide.checks_class = product_module.ChecksOfGuide
    guide.documents_class = product_module.DocumentsOfGuide
    product.__getattr__ = _ask_the_holders
    product.__class__ = guide.__class__ = _WithOldMethods


def _hooks(holder_class: type) -> list[str]:
    return [name for name in dir(holder_class) if not name.startswith("_")]


def _ask_the_holders(product: Any, name: str) -> Any:
    for holder in () if name.startswith("_") else HOLDERS:
        if hasattr(getattr(type(product), f"{holder}_class"), name):
            return getattr(getattr(product, holder), name)
    return object.__getattribute__(product, name)  # which raises the usual error


def _passing_on(holder_class: type, name: str, target: Any) -> Any:
    """A method or property like the holder's, which asks `target(self)`."""
    original = getattr_static(holder_class, name)
    if isinstance(original, property):
        return property(lambda self: getattr(target(self), name))

    @wraps(original, updated=())
    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        return getattr(target(self), name)(*args, **kwargs)

    return method


@cache
def inherited(holder_class: type, holder: str) -> type:
    """The holder's hooks as a class to inherit from, so that `super()` finds them."""

    def target(product: Any) -> Any:
        found = getattr(product, holder)
        return super(type(found), found) if "_adapts" in vars(type(found)) else found

    hooks = {name: _passing_on(holder_class, name, target) for name in _hooks(holder_class)}
    return type(f"Inherited{holder_class.__name__}", (), {**hooks, "_only_passes_on": True})


def _unadapted(product_class: type, holder: str) -> Any:
    holder_class = getattr(product_class, f"{holder}_class")
    return vars(holder_class).get("_adapts", holder_class)


class _WithOldMethods(ABCMeta):
    def __new__(cls, name: str, bases: tuple[type, ...], namespace: dict[str, Any], **kwargs: Any) -> Any:
        if namespace.get("__module__", "").startswith("configurator.") or "checks_class" in namespace:
            return super().__new__(cls, name, bases, namespace, **kwargs)
        parent = next(base for base in bases if isinstance(base, cls))
        for holder in HOLDERS:
            mixin = inherited(_unadapted(parent, holder), holder)
            bases += () if any(issubclass(base, mixin) for base in bases) else (mixin,)
        made = super().__new__(cls, name, bases, namespace, **kwargs)
        own = {name for base in made.__mro__ if "_only_passes_on" not in vars(base) for name in vars(base)}
        for holder in HOLDERS:
            base = _unadapted(made, holder)
            hooks = {n: _passing_on(base, n, lambda self: self.product) for n in own & set(_hooks(base))}
            setattr(made, f"{holder}_class", type(base)(base.__name__, (base,), {**hooks, "_adapts": base}))
        return made

    def __getattr__(cls, name: str) -> Any:
        for holder in HOLDERS if not name.startswith("_") and not name.endswith("_class") else ():
            if hasattr(holder_class := _unadapted(cls, holder), name):
                return _passing_on(holder_class, name, lambda self, holder=holder: getattr(self, holder))
        raise AttributeError(f"type object {cls.__name__!r} has no attribute {name!r}")
