"""The listings at hand for a question: those that came with it, then those in the release's packs."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import TypeVar, cast

from steelfire_db.engine.chain.section import Section
from steelfire_db.engine.listings.rows import ListedRow, Record, RowReader
from steelfire_db.packs.content import Content
from steelfire_db.packs.kinds.listed import LISTING, PRODUCT
from steelfire_db.packs.quantity import fold
from steelfire_db.refusal import bad_input

# In any source, the table of this name holds rows of listings.
PACKED = "listings"
MOST_ROWS = 20_000
_PREFIX = re.compile(r"^(?:c?ul\b)?[\s-]*(?:bxuv\.)?(?:design\b)?[\s-]*(?:no\b\.?|#)?", re.IGNORECASE)

Made = TypeVar("Made")


def name_key(name: str) -> str:
    """`UL Design No. N123` and `BXUV.N123` are `N123`."""
    plain = unicodedata.normalize("NFKC", name).strip().removesuffix(".")
    return fold(_PREFIX.sub("", plain)) or fold(name)


def require_rules(content: Content) -> None:
    if PRODUCT not in content.ids["quantity"]:
        raise bad_input("This release has no rules that read listings. Use a later one.", "listings")


class Listing:
    def __init__(self, rows: Sequence[ListedRow]) -> None:
        self.rows = rows
        self.name = rows[0].record[LISTING]
        self._made: dict[Hashable, object] = {}

    def once(self, key: Hashable, make: Callable[[], Made]) -> Made:
        """Keep what is derived from the rows, which every group of members would otherwise derive again."""
        if key not in self._made:
            self._made[key] = make()
        return cast(Made, self._made[key])


class Shelf:
    """A listing that is brought replaces a packed one of its name whole."""

    def __init__(
        self,
        content: Content,
        read_section: Callable[[Content, str], Section],
        brought: Sequence[Record] = (),
    ) -> None:
        if len(brought) > MOST_ROWS:
            raise bad_input(f"The listings have more than {MOST_ROWS:,} thicknesses, which is the limit.")
        if brought:
            require_rules(content)
        self._content = content
        self._reader = RowReader(content, read_section)
        self.records = brought
        self.brought = {key: self._listing(records) for key, records in self._by_name(brought).items()}
        self._unpacked: dict[str, Listing] = {}

    def _key(self, name: str) -> str:
        return name_key(self._content.quantity(LISTING).spellings.get(fold(name), name))

    def _by_name(self, records: Iterable[Record]) -> dict[str, list[Record]]:
        named: dict[str, list[Record]] = {}
        for record in records:
            named.setdefault(self._key(record.get(LISTING, "")), []).append(record)
        return named

    def _listing(self, records: Iterable[Record]) -> Listing:
        return Listing([self._reader.read(record) for record in records])

    @cached_property
    def _packed(self) -> dict[str, list[Record]]:
        records = []
        for table_id in self._content.ids["table"]:
            if table_id.endswith(f"/{PACKED}"):
                table = self._content.table(table_id)
                names = [column.name for column in table.columns]
                for number, cells in enumerate(table.rows, 1):
                    filled = {name: cell for name, cell in zip(names, cells, strict=True) if cell}
                    records.append(
                        {"file": table.cite, "place": f"row {number}", **filled, "table": table_id}
                    )
        return self._by_name(records)

    def find(self, name: str) -> Listing | None:
        key = self._key(name)
        if key in self.brought:
            return self.brought[key]
        if key in self._packed and key not in self._unpacked:
            self._unpacked[key] = self._listing(self._packed[key])
        return self._unpacked.get(key)

    @cached_property
    def _by_product(self) -> dict[str, set[str]]:
        brought = {key: [row.record for row in listing.rows] for key, listing in self.brought.items()}
        names: dict[str, set[str]] = {}
        for records in (self._packed | brought).values():
            for record in records:
                if "product" in record:
                    names.setdefault(fold(record["product"]), set()).add(records[0][LISTING])
        return names

    def of_product(self, product: str) -> str | None:
        """The name of the listing that has the product, if only one has; or else that is named after it."""
        names = self._by_product.get(fold(product), ())
        if not names and self.find(product):
            return product
        return min(names) if len(names) == 1 else None

    @property
    def names(self) -> list[str]:
        return [
            *(listing.name for listing in self.brought.values()),
            *self._content.quantity(LISTING).choices,
        ]
