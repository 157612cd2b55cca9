from django.contrib.auth import views as auth
from django.urls import path, re_path

from orders.forms.customers import PasswordResetForm
from orders.views import (
    accounts,
    basket,
    conversation,
    customer_import,
    desk,
    documents,
    editor,
    outbox,
    parts_list,
    picking,
)

# The admin brings templates under Django's usual names, so ours have names of their own.
_form, _notice = "registration/form.html", "registration/notice.html"
_document = r"^(?P<kind>enquiries|quotes|orders)/(?P<token>[-a-zA-Z0-9_]+)/"

urlpatterns = [
    path("basket/", basket.show, name="basket"),
    path("basket/add", basket.add, name="basket-add"),
    path("basket/box", basket.box, name="basket-box"),
    path("basket/quote", basket.instant_quote, name="basket-quote"),
    path("parts-list", parts_list.check, name="parts-list"),
    path("parts-list/add", parts_list.add, name="parts-list-add"),
    path("enquire", basket.enquire, name="enquire"),
    path("enquiries/<slug:token>/", documents.enquiry, name="enquiry"),
    path("quotes/<slug:token>/", documents.quote, name="quote"),
    path("quotes/<slug:token>/quote.pdf", documents.quote_pdf, name="quote-pdf"),
    path("quotes/<slug:token>/accept", documents.accept, name="quote-accept"),
    path("quotes/<slug:token>/decline", documents.decline, name="quote-decline"),
    path("orders/<slug:token>/", documents.order, name="order"),
    re_path(
        r"^orders/(?P<token>[-a-zA-Z0-9_]+)/order\.(?P<kind>pdf|csv|xlsx)$",
        documents.order_file,
        name="order-file",
    ),
    path("orders/<slug:token>/reorder", documents.reorder, name="reorder"),
    path(
        "orders/<slug:token>/delivery-note-<int:sequence>.pdf", documents.delivery_note, name="delivery-note"
    ),
    re_path(rf"{_document}messages$", documents.message, name="message"),
    re_path(_document + r"files/(?P<pk>[0-9]{1,17})$", documents.attachment, name="attachment"),
    path("account/", accounts.account, name="account"),
    path("account/sign-up", accounts.sign_up, name="sign-up"),
    path("account/login", accounts.Login.as_view(), name="login"),
    path("account/logout", auth.LogoutView.as_view(), name="logout"),
    path("account/verify", accounts.verify_again, name="verify-again"),
    path("account/verify/<str:token>", accounts.verify, name="verify"),
    path("account/export", accounts.export, name="account-export"),
    path("account/saved", accounts.save_configuration, name="save-configuration"),
    path("account/saved/<int:pk>/delete", accounts.delete_configuration, name="delete-configuration"),
    path("account/password", auth.PasswordChangeView.as_view(template_name=_form), name="password_change"),
    path(
        "account/password/done",
        auth.PasswordChangeDoneView.as_view(template_name=_notice),
        name="password_change_done",
    ),
    path(
        "account/reset",
        auth.PasswordResetView.as_view(template_name=_form, form_class=PasswordResetForm),
        name="password_reset",
    ),
    path(
        "account/reset/sent",
        auth.PasswordResetDoneView.as_view(template_name=_notice),
        name="password_reset_done",
    ),
    path(
        "account/reset/<uidb64>/<token>/",
        auth.PasswordResetConfirmView.as_view(template_name=_form),
        name="password_reset_confirm",
    ),
    path(
        "account/reset/done",
        auth.PasswordResetCompleteView.as_view(template_name=_notice),
        name="password_reset_complete",
    ),
    path("desk/", desk.enquiry_queue, name="desk"),
    path("desk/overview/", desk.figures, name="desk-overview"),
    path("desk/files/<int:pk>", conversation.desk_file, name="desk-file"),
    path("desk/enquiries/<int:pk>/", desk.enquiry, name="desk-enquiry"),
    path("desk/quotes/", desk.quote_list, name="desk-quotes"),
    path("desk/quotes/new", editor.start, name="desk-quote-new"),
    path("desk/quotes/<int:pk>/", editor.quote, name="desk-quote"),
    path("desk/quotes/<int:pk>/customer", editor.choose_customer, name="desk-quote-customer"),
    path("desk/quotes/<int:pk>/issue", editor.issue, name="desk-quote-issue"),
    path("desk/quotes/<int:pk>/totals", editor.totals, name="desk-quote-totals"),
    path("desk/quotes/<int:pk>/put", picking.put, name="desk-quote-put"),
    path("desk/quotes/<int:pk>/preview.pdf", editor.preview, name="desk-quote-preview"),
    path("desk/quotes/<int:pk>/ask-maker", editor.ask_maker, name="desk-quote-ask"),
    path("desk/orders/", desk.order_list, name="desk-orders"),
    path("desk/orders/<int:pk>/", desk.order, name="desk-order"),
    path("desk/mails/<int:pk>/", outbox.failed_mail, name="desk-mail"),
    path("desk/customers/", desk.customer_list, name="desk-customers"),
    path("desk/customers/import", customer_import.upload, name="desk-customer-import"),
    path("desk/customers/new", desk.customer, name="desk-customer-new"),
    path("desk/customers/<int:pk>/", desk.customer, name="desk-customer"),
]
