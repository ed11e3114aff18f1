"""An example's runs are accepted by an account that is no person. That must never pass for a check of real work."""

from django.conf import settings

from thermoserver.accounts.models import User
from thermoserver.runs.models import Run

CHECKER = "example-checker"
NAME_BEGINS = "Example"
ONLY_IN_EXAMPLES = (
    f"{CHECKER} is no person. Its check counts only in a project whose name begins with “{NAME_BEGINS}”, "
    "and never under an office's own signing key. Have a person check it."
)


def may_be_signed() -> bool:
    """Not with an office's own key, which its clients trust."""
    return not settings.SIGNING_KEY_FILE


def is_void(checker: User, run: Run) -> bool:
    if checker.username != CHECKER or checker.has_usable_password():
        return False
    return not (run.project and run.project.name.startswith(NAME_BEGINS) and may_be_signed())
