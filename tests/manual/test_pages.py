"""The manual's links, commands, settings and examples are those of the product."""

import json
import re
import shlex

import pytest
from django.core.management import get_commands, load_command_class
from django.utils.text import slugify

from orders.desk import customer_import
from tests.messages import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / name).read_text()


def code_in(text):
    blocks = re.findall(r"^```\w*\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    return [line for block in blocks for line in block.splitlines()] + re.findall(r"`([^`\n]+)`", text)


def test_each_link_leads_to_a_file_and_its_heading():
    links = [
        (page, link) for page in PAGES for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text())
    ]
    assert len(links) > len(PAGES)
    for page, link in links:
        name, _mark, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.is_file(), (page.name, link)
        if anchor:
            assert anchor in map(slugify, re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)), (
                page.name,
                link,
            )


def test_the_readme_leads_to_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text_of("README.md")] == []


def test_each_command_exists_with_its_options():
    spans = [span for page in PAGES for span in code_in(page.read_text())]
    calls = [call for span in spans for call in re.findall(r"(?:^|[ /])raceway ([a-z_]+)\b([^#]*)", span)]
    assert len(calls) > 20
    for name, rest in calls:
        parser = load_command_class(get_commands()[name], name).create_parser("raceway", name)
        for option in re.findall(r"(?<![\w-])--?[a-z][\w-]*", rest):
            assert option in parser._option_string_actions, (name, option)
    for script in {name for span in spans for name in re.findall(r"^scripts/\w+", span)}:
        assert (ROOT / script).is_file(), script


def test_running_lists_the_variables_that_the_settings_read():
    read = set(re.findall(r'(?:_text|environment\.items)\("([A-Z_]+)"', text_of("raceway/settings.py")))
    listed = set(re.findall(r"^\| `([A-Z_]+)`", text_of("docs/running.md"), re.MULTILINE))
    assert listed == read | {"PORT", "RACEWAY_DATA_DIR"}


@pytest.mark.django_db
def test_the_apis_examples_work(client):
    check, enquiry = map(shlex.split, re.findall(r"```sh\n(curl .*?)```", text_of("docs/api.md"), re.DOTALL))
    assert client.get(check[1]).json()["status"] == "ok"
    assert client.post(enquiry[1], json.loads(enquiry[-1]), "application/json").status_code == 201


@pytest.mark.django_db
def test_the_customer_file_makes_one_customer_with_a_further_contact_and_address():
    (content,) = re.findall(r"```csv\n(.*?)```", text_of("docs/sales.md"), re.DOTALL)
    made = [type(edit.customer).__name__ for edit in customer_import.plan(content.encode()).edits]
    assert made == ["Customer", "Person", "Address"]


def test_money_is_rounded_in_its_own_room_alone():
    rounding = {
        path.relative_to(ROOT).parts[1]
        for path in (ROOT / "orders").rglob("*.py")
        if ".quantize(" in path.read_text()
    }
    assert rounding == {"money", "migrations"}  # a migration may not rely on today's code
