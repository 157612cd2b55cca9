import logging
import re

_SECRETS = re.compile(
    r"(?<!/desk)(?<!/admin)(/(?:enquiries|quotes|orders|account/verify|account/reset/[^/\s]+)/)[^/\s'\"]{12,}"
    r"|(Bearer\s+|password=)[^\s&'\"]+"
    r"|(://[^/\s:@]*:)[^\s@]+(?=@)",
    re.IGNORECASE,
)


class Redacting(logging.Formatter):
    """A link's token opens its document, so neither a message nor a traceback may show one."""

    def __init__(self) -> None:
        super().__init__("{asctime} {levelname} {name}: {message}", style="{")

    def format(self, record: logging.LogRecord) -> str:
        if record.name == "django.security.DisallowedHost":  # its message says all
            record.exc_info = None
        return _SECRETS.sub(lambda match: f"{match[1] or match[2] or match[3]}…", super().format(record))
