from typing import cast

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView, redirect_to_login
from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST, require_safe

from configurator.notation.links import link
from orders.accounts import personal_data
from orders.forms.customers import LoginForm, ProductForm, ProfileForm, SignUpForm
from orders.models import Customer, Enquiry, Order, Quote, SavedConfiguration
from orders.models.enquiries import USE_DESK
from orders.services import Actor, accounts
from orders.views.common import get_or_post, personal_data_response, private

MOST_SAVED = 500


class Login(LoginView):
    form_class = LoginForm

    def get_default_redirect_url(self) -> str:
        return reverse("desk" if self.request.user.has_perm(USE_DESK) else "account")


@private
@get_or_post
@sensitive_post_parameters("password")
def sign_up(request: HttpRequest) -> HttpResponse:
    form = SignUpForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            user = accounts.sign_up(**form.cleaned_data, actor=Actor.from_request(request))
        except IntegrityError:
            form.add_error("email", form.taken)
        else:
            login(request, user, backend=settings.AUTHENTICATION_BACKENDS[-1])
            return redirect("account")
    return render(request, "registration/sign_up.html", {"form": form})


@private
@login_required
@get_or_post
def account(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    customer = Customer.objects.filter(user=user).first()
    form = (
        ProfileForm(request.POST if request.method == "POST" else None, instance=customer)
        if customer
        else None
    )
    if form and form.is_valid():
        form.save()
        messages.success(request, _("Your details are saved."))
        return redirect("account")
    own = accounts.visible_to(user)
    issued = Quote.objects.filter(own).exclude(status=Quote.Status.DRAFT)
    context = {
        "customer": customer,
        "form": form,
        "saved": SavedConfiguration.objects.filter(user=user),
        "enquiries": Enquiry.objects.filter(own).order_by("-id"),
        "quotes": issued.order_by("-id"),
        "orders": Order.objects.filter(quote__in=issued)
        .select_related("quote")
        .prefetch_related("lines")
        .order_by("-id"),
    }
    return render(request, "orders/account.html", context)


@private
@login_required
@require_safe
def verify(request: HttpRequest, token: str) -> HttpResponse:
    if accounts.verify(token, cast(User, request.user)):
        messages.success(request, _("Your e-mail address is confirmed."))
    else:
        messages.error(request, _("This link has expired or belongs to another account."))
    return redirect("account")


@private
@login_required
@require_POST
def verify_again(request: HttpRequest) -> HttpResponse:
    accounts.ask_to_verify(get_object_or_404(Customer, user=request.user), Actor.from_request(request))
    messages.success(request, _("A new link is on its way."))
    return redirect("account")


@private
@require_POST
def save_configuration(request: HttpRequest) -> HttpResponse:
    form = ProductForm(request.POST)
    if not form.is_valid():
        for errors in form.errors.values():
            messages.error(request, str(errors[0]))
        return redirect("account")
    wish = form.wish()
    back = link("configure", {"code": wish.code, **wish.parameters})
    if not isinstance(user := request.user, User):
        return redirect_to_login(back)
    if SavedConfiguration.objects.filter(user=user).count() >= MOST_SAVED:
        messages.error(
            request, _("There is room for %(most)d configurations. Delete one first.") % {"most": MOST_SAVED}
        )
    else:
        SavedConfiguration.objects.create(
            user=user, name=wish.reference, code=wish.code, parameters=dict(wish.parameters)
        )
        messages.success(request, _("%(code)s is saved.") % {"code": wish.code})
    return redirect("account")


@private
@login_required
@require_POST
def delete_configuration(request: HttpRequest, pk: int) -> HttpResponse:
    get_object_or_404(SavedConfiguration, pk=pk, user=request.user).delete()
    return redirect("account")


@private
@login_required
@require_POST
def export(request: HttpRequest) -> HttpResponseBase:
    return personal_data_response(personal_data.of_account(cast(User, request.user)))
