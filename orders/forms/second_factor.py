"""The code of an authenticator app, to log in with or to set the app up."""

from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from configurator.notation.fields import refuse
from configurator.notation.text import Text
from orders.accounts import second_factor


class _Code(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        hints = {"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}
        super().__init__(label=_("Code from the app"), max_length=40, widget=forms.TextInput(hints), **kwargs)

    def to_python(self, value: Any) -> str:
        return "".join(str(value or "").lower().split())


class CodeForm(forms.Form):
    """Validating it uses the code up."""

    code = _Code(help_text=_("Or one of your recovery codes."))

    def __init__(self, user: User, data: Any) -> None:
        super().__init__(data)
        self.user = user
        self.fields["code"].widget.attrs["autofocus"] = True

    def clean_code(self) -> None:
        code = self.cleaned_data["code"]
        if seconds := second_factor.wait_s(self.user, code):
            raise refuse(Text("A wrong code was entered. Wait {seconds} s, and try again.", seconds=seconds))
        if not second_factor.use_code(self.user, code):
            raise refuse(
                _("This code is wrong, or has been used. Try the app's next one, or another recovery code.")
            )


class SetUpForm(forms.Form):
    """Validating it sets the app up. It asks for the password, so that a stolen session cannot."""

    code = _Code()
    password = forms.CharField(
        label=_("Password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )

    def __init__(self, user: User, key: str, data: Any) -> None:
        super().__init__(data)
        self.user, self.key = user, key

    def clean(self) -> None:
        if self.errors:
            return
        if not self.user.check_password(self.cleaned_data["password"]):
            self.add_error("password", refuse(_("The password is wrong.")))
        elif not second_factor.set_up(self.user, self.key, self.cleaned_data["code"]):
            self.add_error("code", refuse(_("This code is wrong. Check that your phone's clock is right.")))
