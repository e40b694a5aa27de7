"""What a header says of a load or a length, beyond its topic. The words are in `loading.toml`."""

import tomllib
from functools import cache, lru_cache
from importlib.resources import files

from pydantic import BaseModel, ConfigDict

from steelfire_db.checks.compliance.concerns.mention import Mention
from steelfire_db.checks.compliance.concerns.topics import header_words, whole_words


class Effect(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)
    power: int
    factor: float
    cantilever: float


class Effects(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)
    moment: Effect
    shear: Effect


class Loading(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)
    service_factor: float
    cantilever_factor: float
    words: dict[str, str]
    effects: dict[str, Effects]


@cache
def loading() -> Loading:
    return Loading(**tomllib.loads(files(__package__).joinpath("loading.toml").read_text("utf-8")))


@lru_cache(maxsize=4096)
def kinds_in(text: str) -> frozenset[str]:
    """The names of the `words` that a header or a cell has, with or without what it has in brackets."""
    readings = {header_words(text), header_words(text.replace("[", "(").partition("(")[0])}
    patterns = loading().words.items()
    return frozenset(name for name, words in patterns if any(map(whole_words([words]).search, readings)))


def says(mention: Mention, kind: str) -> bool:
    """In its header, or in its own words."""
    return kind in kinds_in(mention.origin) or kind in kinds_in(mention.words)
