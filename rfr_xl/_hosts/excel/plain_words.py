"""A command's message, for someone who pressed a button and can type no option."""

import re

# Applied in this order, so the particular comes before the general.
_REWORDINGS = {
    r'Add --contact "[^"]*", or fill in': "Fill in",
    r'choose with --sheet "[^"]*"( or --sheet "[^"]*")*': "import one of them alone.",
    r'add --sheet "([^"]*)"': r'import the sheet "\1" alone.',
    r'(?<=one of yours means, )add --column "[^"]*"': "change its heading to one of these.",
    r'(?<=amplifier and flange, )add --column "[^"]*"': "give the power at the flange instead.",
    r'(?<=end its heading with )("[^"]*"), or add --column "[^"]*"': r"\1.",
    r'add --column "(column [A-Z]+|row \d+)=ignore"': r"clear \1.",
    r'add --column "([^"]*)=ignore"': r'clear "\1" and its cells.',
    r'add --column "([^"]*)=([^"]*)"': r'change the heading "\1" to "\2"',
    r'as in --column "([^"]*)=([^"]*)"': r'as by changing the heading of "\1" to "\2"',
    r"add --skip-rows (\d+)-(\d+)": r"clear rows \1 to \2.",
    r"add --skip-rows (\d+)": r"clear row \1.",
    r"Name the standard with --standard\.": "Start a new study, and copy the antennas into it.",
    r"run rfr-xl new --from": "press Import list",
    r"rfr-xl new --from": "Import list",
    r", or add --force to replace it": "",
}


def plain(message: str) -> str:
    for pattern, words in _REWORDINGS.items():
        message = re.sub(pattern, words, message)
    return message
