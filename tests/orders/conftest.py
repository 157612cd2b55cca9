import pytest


@pytest.fixture
def outbox(mailoutbox, django_capture_on_commit_callbacks):
    """Runs a change, lets it commit, and returns the e-mails that it caused."""

    def after(change):
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            change()
        return list(mailoutbox)

    return after
