"""The shapes of a plain cell that say the same under any header: a yes, a no, a blank, a figure."""

import re

NOTHING = re.compile(r"[-?]*|n/?a|n\.a\.|k\.a\.")
YES = re.compile(r"yes|y|true|ja|oui|wahr|vrai")
TICK = re.compile(r"[x✓✔☑☒√]")
NO = re.compile(r"no|n|false|nein|non|falsch|faux|[✗✘❌☐]")
NONE = re.compile(
    rf"{NO.pattern}|none|nil|without|keine?|ohne|aucun(?:e|\(e\))?|sans|neant|-+|0(?:[.,]0*)?(?: ?mm| ?in)?"
)
NUMBER = re.compile(r"[-+<>=~≈≤≥ ]*\.?\d")
MORE_THAN_A_NUMBER = re.compile(r"[^\d., +-]")
