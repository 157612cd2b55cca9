from django.contrib.auth import views as auth
from django.urls import path, re_path

from orders.forms.customers import PasswordResetForm
from orders.views import accounts, basket, desk, documents, editor, outbox, parts_list

# The admin brings templates under Django's usual names, so ours have names of their own.
_form, _notice = "registration/form.html", "registration/notice.html"

urlpatterns = [
    path("basket/", basket.show, name="basket"),
    path("basket/add", basket.add, name="basket-add"),
    path("basket/box", basket.box, name="basket-box"),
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
    path("account/", accounts.account, name="account"),
    path("account/sign-up", accounts.sign_up, name="sign-up"),
    path("account/login", accounts.Login.as_view(), name="login"),
    path("account/logout", auth.LogoutView.as_view(), name="logout"),
    path("account/verify", accounts.verify_again, name="verify-again"),
    path("account/verify/<str:token>", accounts.verify, name="verify"),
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
    path("desk/enquiries/<int:pk>/", desk.enquiry, name="desk-enquiry"),
    path("desk/quotes/", desk.quote_list, name="desk-quotes"),
    path("desk/quotes/new", editor.start, name="desk-quote-new"),
    path("desk/quotes/<int:pk>/", editor.quote, name="desk-quote"),
    path("desk/quotes/<int:pk>/customer", editor.choose_customer, name="desk-quote-customer"),
    path("desk/quotes/<int:pk>/issue", editor.issue, name="desk-quote-issue"),
    path("desk/orders/", desk.order_list, name="desk-orders"),
    path("desk/orders/<int:pk>/", desk.order, name="desk-order"),
    path("desk/mails/<int:pk>/", outbox.failed_mail, name="desk-mail"),
    path("desk/customers/", desk.customer_list, name="desk-customers"),
    path("desk/customers/new", desk.customer, name="desk-customer-new"),
    path("desk/customers/<int:pk>/", desk.customer, name="desk-customer"),
]
