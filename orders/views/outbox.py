from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from orders.forms.desk import ResendForm
from orders.models import Mail
from orders.services import Actor, desk_path, outbox
from orders.views.common import get_or_post, refusals_shown, sales_only


@sales_only
@get_or_post
def failed_mail(request: HttpRequest, pk: int) -> HttpResponse:
    # Only those of documents: sent to another address, a password reset would hand over its account.
    mail = get_object_or_404(Mail.objects.exclude(enquiry=None, quote=None, order=None), pk=pk)
    assert mail.about is not None
    back = desk_path(mail.about)
    if mail.sent_at or not mail.error:
        return redirect(back)
    single = mail.lacking[0] if len(mail.lacking) == 1 else ""
    form = ResendForm(request.POST if request.method == "POST" else None, initial={"to": single})
    if request.POST.get("action") == "drop":
        with refusals_shown(request):
            outbox.drop(pk, Actor.from_request(request))
        return redirect(back)
    if form.is_valid():
        with refusals_shown(request):
            outbox.resend(pk, Actor.from_request(request), form.cleaned_data["to"])
            messages.success(request, _("The e-mail is queued again."))
        return redirect(back)
    return render(request, "desk/mail.html", {"mail": mail, "form": form, "back": back})
