from datetime import timedelta

from django.contrib.auth.models import User
from django.core import signing
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import get_language

from orders.mail import sending
from orders.models import Customer, Person
from orders.services import Actor

_SALT = "orders.verify-email"
VERIFY_WITHIN = timedelta(days=7)


@transaction.atomic
def sign_up(*, name: str, company: str, email: str, password: str, actor: Actor) -> User:
    """Always a new customer record: having an address proves nothing about earlier documents sent to it."""
    user = User.objects.create_user(email.lower(), email, password, first_name=name)
    customer = Customer.objects.create(
        user=user, name=name, company=company, email=email, language=get_language() or "en"
    )
    ask_to_verify(customer, actor)
    return user


def ask_to_verify(customer: Customer, actor: Actor) -> None:
    token = signing.dumps([customer.pk, customer.email], salt=_SALT)
    url = actor.url(reverse("verify", args=[token]))
    sending.queue("verify", {"url": url}, [customer.email], language=customer.language)


def verify(token: str, user: User) -> bool:
    """Only for the account itself, so that a stranger's account isn't verified by a careless click."""
    try:
        customer_id, email = signing.loads(token, salt=_SALT, max_age=VERIFY_WITHIN)
    except signing.BadSignature:
        return False
    return bool(Customer.objects.filter(pk=customer_id, user=user, email=email).update(verified_email=email))


def visible_to(user: User) -> Q:
    """The enquiries and quotes that an account lists: its own, and its company's if the desk allows it."""
    own = Q(owner=user)
    if (customer := Customer.objects.filter(user=user, sees_all=True).first()) and customer.verified:
        return own | Q(customer=customer)
    person = Person.objects.filter(user=user, sees_all=True).first()
    return own | Q(customer=person.customer_id) if person else own
