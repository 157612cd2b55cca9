"""axe on every customer and sales page. `visit` also fails on anything that the security policy refuses."""

from urllib.parse import quote

from axe_playwright_python.sync_playwright import Axe
from django.core.management import call_command
from playwright.sync_api import expect

from orders.accounts import roles
from orders.models import Customer, Enquiry, Order, Quote
from tests.browser.test_ordering import log_in
from tests.helpers import KIT, NEEDLES
from tests.orders.support import CONTACT, person

SIZED = "load=2000&stroke=50"
PUBLIC = [
    "/",
    f"/?{SIZED}",
    "/?load=abc&stroke=50",
    "/?load=900000&stroke=50&series=RNG",
    *(f"/?{SIZED}&code={quote(code)}" for code in (KIT, "RSD-3050x4AA", "GD-2025", "RNG-4101")),
    f"/?stroke=50&rail_distance=90&m1=5&f1_fz=-100&acceleration=5&code={quote('SHS25C2UU+640L-II')}",
    f"/compare?{SIZED}&code={KIT}&code={quote(NEEDLES)}",
    f"/alternatives?code={KIT}",
    "/catalogue/",
    "/catalogue/RNG/",
    "/parts-list",
    "/account/login",
    "/account/sign-up",
    "/account/reset",
    "/account/reset/sent",
    "/nowhere",
]


WIDTHS = (1280, 360)
_SERIOUS = """async () => {
  const isSerious = ({ impact }) => impact === "serious" || impact === "critical";
  const slight = axe._audit.rules.filter((rule) => rule.impact && !isSerious(rule));
  const rules = Object.fromEntries(slight.map(({ id }) => [id, { enabled: false }]));
  const { violations } = await axe.run({ rules, reporter: "no-passes", preload: false });
  const serious = violations.filter(isSerious);
  return serious.map(({ id, nodes }) => `${id} at ${nodes[0].html.slice(0, 150)}`);
}"""


def faults(page, widths=WIDTHS):
    if not page.evaluate("'axe' in window"):
        page.add_init_script(Axe().axe_script)
        page.evaluate(Axe().axe_script)
    found = []
    for width in widths:
        page.set_viewport_size({"width": width, "height": 800})
        found += [f"{page.url}, {width} px: {fault}" for fault in page.evaluate(_SERIOUS)]
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            found.append(f"{page.url} scrolls sideways at {width} px")
    return found


def faults_on(page, paths, widths=WIDTHS):
    found = []
    for path in paths:
        assert page.goto(path).status == (404 if path == "/nowhere" else 200), path
        found += faults(page, widths)
    return found


def test_axe_finds_nothing_serious(visit):
    call_command("demo")
    page = visit("/")
    found = faults_on(page, PUBLIC)
    page.goto("/parts-list")
    page.get_by_label("Paste your list").fill(f"{KIT};2\nRNG-4101;1")
    page.get_by_role("button", name="Check the list").click()
    found += faults(page)
    page.get_by_role("button", name="into the basket").click()
    page.wait_for_url("**/basket/")
    enquiry, order, customer = Enquiry.objects.first(), Order.objects.first(), Customer.objects.first()
    draft, issued = (Quote.objects.filter(status=status).first() for status in ("draft", "issued"))
    links = [document.get_absolute_url() for document in (enquiry, issued, order)]
    found += faults_on(page, ["/basket/", "/enquire", *links])

    Customer.objects.create(**CONTACT, user=person("engineer", roles.SALES).user)
    page.goto("/desk/")
    log_in(page)
    page.wait_for_url("**/desk/")
    desk = [
        *("", "overview/", "quotes/", "orders/", "customers/", "customers/new", "customers/import"),
        *(f"quotes/{draft.pk}/{step}" for step in ("", "customer", "issue", "ask-maker?maker=PM")),
        *(
            f"enquiries/{enquiry.pk}/",
            f"quotes/{issued.pk}/",
            f"orders/{order.pk}/",
            f"customers/{customer.pk}/",
        ),
    ]
    found += faults_on(page, ["/account/", "/account/password", *(f"/desk/{path}" for path in desk)])
    assert not found, "\n".join(found)
    page.evaluate("document.querySelector('main').append(document.createElement('input'))")
    assert "label" in faults(page)[0]


def test_the_apis_browser_and_the_admin_work_under_the_security_policy(visit):
    page = visit("/api/v1/docs")
    page.get_by_text("/api/v1/select").click()
    expect(page.get_by_role("button", name="Execute")).to_be_visible()
    person("engineer", is_staff=True, is_superuser=True)
    page.goto("/account/login")
    log_in(page)
    page.wait_for_url("**/desk/")
    for path in ("", "catalog/rail/", "catalog/railprofile/add/", "orders/pricelist/add/", "health/"):
        assert page.goto(f"/admin/{path}").status == 200
    assert (
        faults_on(page, [f"/admin/{path}" for path in ("", "setup/engineer/", "personal-data/")], [1280])
        == []
    )
    page.goto("/admin/")
    page.get_by_role("link", name="RNG-4", exact=True).click()
    page.get_by_label("Width of a rail pair").fill("19.5")
    expect(page.locator("#section")).to_contain_text("19.5")
