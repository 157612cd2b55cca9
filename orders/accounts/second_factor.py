"""An authenticator app as an account's second factor, with recovery codes for when it is lost."""

import logging
import math

import django_otp
from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.auth.models import User
from django.contrib.sessions.backends.base import SessionBase
from django.db import transaction
from django.utils import timezone
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from orders.models import Company

logger = logging.getLogger(__name__)
RECOVERY_CODES = 10
NEW_KEY = "new_second_factor"  # in the session, while an app is being set up


def app_of(user: User) -> TOTPDevice | None:
    return TOTPDevice.objects.filter(user=user, confirmed=True).first()


def is_required_of(user: User) -> bool:
    """Staff is whoever may do more than a customer."""
    if not Company.objects.filter(staff_need_second_factor=True).exists():
        return False
    return user.is_staff or user.is_superuser or bool(user.get_all_permissions())


def has_passed(session: SessionBase, user: User) -> bool:
    """A session that passed with an app ends when that app is removed."""
    passed_with = session.get(django_otp.DEVICE_ID_SESSION_KEY)
    if app := app_of(user):
        return bool(passed_with == app.persistent_id)
    return passed_with is None and not is_required_of(user)


def ask_anew(session: SessionBase) -> None:
    """After a password. Whoever has copied the session before must not see the key of an app being set up."""
    session.cycle_key()
    for name in (django_otp.DEVICE_ID_SESSION_KEY, NEW_KEY):
        session.pop(name, None)


def let_pass(session: SessionBase, user: User) -> None:
    """With the app that the account has now, or without one."""
    session.cycle_key()
    session[django_otp.DEVICE_ID_SESSION_KEY] = app.persistent_id if (app := app_of(user)) else None


def _device_for(user: User, code: str) -> TOTPDevice | StaticDevice | None:
    is_the_apps = len(code) == 6 and code.isdecimal()
    return app_of(user) if is_the_apps else StaticDevice.objects.filter(user=user).first()


def wait_s(user: User, code: str) -> int:
    """Each wrong code doubles the time until the account takes the next of that kind."""
    _allowed, details = device.verify_is_allowed() if (device := _device_for(user, code)) else (True, None)
    return math.ceil((details["locked_until"] - timezone.now()).total_seconds()) if details else 0


def use_code(user: User, code: str) -> bool:
    """Of the app, or a recovery code. Either works once. A wrong one must count, so do not roll it back."""
    device = _device_for(user, code)
    return bool(device and django_otp.verify_token(user, device.persistent_id, code))


@transaction.atomic
def set_up(user: User, key: str, code: str) -> bool:
    """False if the code is not that key's, or the account has an app already."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    if app_of(user):
        return False
    app = TOTPDevice.objects.create(user=user, name="app", key=key)
    if not (is_right := bool(app.verify_token(code))):
        app.delete()
    return is_right


@transaction.atomic
def renew_recovery_codes(user: User) -> list[str]:
    StaticDevice.objects.filter(user=user).delete()
    device = StaticDevice.objects.create(user=user, name="recovery codes")
    return [
        device.token_set.create(token=StaticToken.random_token()).token for _code in range(RECOVERY_CODES)
    ]


def recovery_codes_left(user: User) -> int:
    return int(StaticToken.objects.filter(device__user=user).count())


@transaction.atomic
def remove(user: User, by: User | None) -> bool:
    """False if it had none. `by` is None for a command on the server. It is logged in the admin too."""
    removed = sum(model.objects.filter(user=user).delete()[0] for model in (TOTPDevice, StaticDevice))
    if removed:
        who = by.get_username() if by else "a command on the server"
        LogEntry.objects.log_actions((by or user).pk, [user], CHANGE, f"Second factor removed by {who}.")
        logger.warning(
            "The second factor of account %s was removed by %s.", user.pk, f"account {by.pk}" if by else who
        )
    return bool(removed)
