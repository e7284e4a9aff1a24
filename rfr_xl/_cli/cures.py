"""An error's cure, in the words of the command line."""

from .._errors import Action, Cure
from .._text import shell_safe

_WORDS = {
    Action.REPLACE_FILE: "Choose another name, or add --force to replace it.",
    Action.NAME_STANDARD: "Name the standard with --standard.",
    Action.GIVE_CONTACT: 'Add --contact "NAME, PHONE", or fill in Contact on the About sheet.',
    Action.REVIEW_LIST: (
        "To say what each column means, run rfr-xl new REVIEW.xlsx --from FILE --review, and use that copy as the list."
    ),
    Action.REBUILD_STUDY: "rfr-xl new NEW.xlsx --from OLD.xlsx rebuilds the study.",
}


def in_words(cure: Cure) -> str:
    if cure.action is Action.NAME_SHEET:
        options = " or ".join(f'--sheet "{shell_safe(name)}"' for name in cure.choices)
        return f"Choose with {options}."
    return _WORDS[cure.action]
