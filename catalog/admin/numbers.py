"""Number fields that read the text themselves: a browser drops a decimal comma that it doesn't expect."""

from typing import Any

from django import forms
from django.db import models
from django.utils.formats import get_format

from catalog import numbers


class _Typed(forms.IntegerField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.widget.is_localized = True  # shown with the reader's decimal mark

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str) and value.strip():
            try:
                value = str(numbers.read(value, get_format("DECIMAL_SEPARATOR")))
            except numbers.NumberError as error:
                raise forms.ValidationError(str(error)) from None
        return super().to_python(value)


class _Float(_Typed, forms.FloatField):
    pass


class _Decimal(_Typed, forms.DecimalField):
    pass


_TEXT = forms.TextInput({"size": 12})
TYPED_NUMBERS: Any = {
    models.IntegerField: {"form_class": _Typed, "widget": _TEXT},
    models.FloatField: {"form_class": _Float, "widget": _TEXT},
    models.DecimalField: {"form_class": _Decimal, "widget": _TEXT},
}
