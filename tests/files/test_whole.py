import os
import re
import shutil
import stat
import sys
from pathlib import Path

import openpyxl
import pytest

import steelfire_db as sf
from steelfire_db import bundle
from steelfire_db.files.whole import write_whole

EXAMPLES = Path(__file__).parents[2] / "examples"
CURVE = "time [min],gas temperature [degC]\n0,20\n10,700\n30,850\n"
SCHEDULE = "mark,member,section,protection,rating\nC1,column,HEB 300,none,R15\n"
BARE = ("member=column", "protection=none", "section=HEB 300", "time=10 min", "--source", "en1993")
HEATING = ("ask", "steel_temperature", *BARE, "fire=iso-834")
FROM_CURVE = ("steel_temperature", *BARE, "fire_curve=curve.csv")
CHECK = ("check", "frame.csv", "--code", "en1993", "critical_temperature=500 degC")
links = pytest.mark.skipif(sys.platform == "win32", reason="Links and modes are POSIX's.")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("curve.csv").write_text(CURVE)
    Path("frame.csv").write_text(SCHEDULE)
    Path("mine.csv").write_text("steel_temperature [degC]\n100\n")
    Path("settings.csv").write_text('listings = ["paint.csv"]\n')
    shutil.copy(EXAMPLES / "made-up-paint.csv", "paint.csv")
    return tmp_path


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.parametrize(
    "command",
    [
        ("ask", *FROM_CURVE, "--history", "curve.csv", "--plot", "first.png"),
        ("compare", "mine.csv", "--quantity", *FROM_CURVE, "--out", "curve.csv"),
        (*HEATING, "--listings", "paint.csv", "--history", "paint.csv"),
        (*CHECK, "--out", "./frame.csv"),
        (*CHECK, "--settings", "settings.csv", "--out", "settings.csv"),
        (*CHECK, "--settings", "settings.csv", "--out", "paint.csv"),
        (*CHECK, "--out", "both.csv", "--listings-template", "both.csv"),
        (*HEATING, "--db", "absent.csv", "--history", "absent.csv"),
        (*HEATING, "--db", "absent", "--history", "absent-journal"),
    ],
    ids=lambda command: " ".join(command[-4:]),
)
def test_an_output_never_takes_the_place_of_a_file_in_use(run, folder, command):
    before = contents(folder)
    ran = run(*command)
    assert (ran.code, "would overwrite" in ran.err) == (2, True)
    assert contents(folder) == before


@links
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_an_input_is_known_by_any_of_its_names(run, folder, link):
    link("curve.csv", "alias.csv")
    assert run("ask", *FROM_CURVE, "--history", "alias.csv").code == 2
    assert Path("alias.csv").read_text() == CURVE


def test_what_one_command_read_the_next_may_write(run, folder):
    assert run("ask", *FROM_CURVE).code == 0
    assert run(*HEATING, "--history", "curve.csv").code == 0
    assert Path("curve.csv").read_text() != CURVE


def test_a_history_is_in_the_format_that_its_name_promises(run, folder):
    codes = [run(*HEATING, "--history", f"h.{end}").code for end in ("xlsx", "txt", "pdf", "db")]
    assert codes == [0, 0, 2, 2]
    header, first = list(openpyxl.load_workbook("h.xlsx").active.values)[:2]
    assert ",".join(header) == Path("h.txt").read_text().splitlines()[0]
    assert first[:2] == pytest.approx((0, 20))


def test_a_check_in_python_spares_what_it_read_and_nothing_else(folder):
    shutil.copy("frame.csv", "frame.html")
    first, second = (sf.check(name, code="en1993") for name in ("frame.csv", "frame.html"))
    with pytest.raises(sf.Refusal, match="would overwrite"):
        first.write("frame.csv")
    with pytest.raises(sf.Refusal, match="would overwrite"):
        sf.write_report(second, "frame.html")
    assert Path("frame.csv").read_text() == Path("frame.html").read_text() == SCHEDULE
    second.write("frame.csv")
    second.write("frame.csv")
    assert "verdict" in Path("frame.csv").read_text()


def test_a_loaded_pack_any_database_and_the_packaged_data_are_spared(own_db_file, db_file, tmp_path):
    pack = Path(shutil.copytree(Path(__file__).parents[1] / "data/demo", tmp_path / "pack"))
    sf.open(own_db_file).load(pack, "demo")
    for path, says in {
        next(pack.rglob("*.csv")): "the pack's file",
        own_db_file: "the database",
        Path(shutil.copy(db_file, tmp_path / "backup.csv")): "it is a database",
        bundle.FOLDER / "tables" / "absent.csv": "own tables",
    }.items():
        with pytest.raises(sf.Refusal, match=says):
            write_whole(path, "lost")


@links
def test_a_link_and_a_files_permissions_stay(tmp_path):
    file, link = tmp_path / "real.csv", tmp_path / "link.csv"
    file.touch(0o600)
    link.symlink_to(file)
    write_whole(link, "new")
    assert (link.is_symlink(), file.read_text(), stat.S_IMODE(file.stat().st_mode)) == (True, "new", 0o600)
    file.chmod(0o444)
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "loop").symlink_to("loop")
    for name, says in {
        "real.csv": "read-only",
        "link.csv": "read-only",
        "pipe": "a pipe",
        "loop": "links",
    }.items():
        with pytest.raises(sf.Refusal, match=says):
            write_whole(tmp_path / name, "lost")
    assert file.read_text() == "new"


def test_the_longest_name_can_be_written(tmp_path):
    write_whole(file := tmp_path / ("x" * 251 + ".csv"), "−1")
    assert file.read_bytes() == "−1".encode()


@pytest.mark.parametrize("name", ["NUL", "con.csv", "Com1.tar.csv", "level:3.csv", "out.csv."])
def test_windows_reserved_names_are_refused_there(tmp_path, monkeypatch, name):
    monkeypatch.setattr(sys, "platform", "win32")
    write_whole(tmp_path / "concrete.csv", "fine")
    with pytest.raises(sf.Refusal, match="Windows allows no"):
        write_whole(tmp_path / name, "lost")


def test_a_file_that_is_open_on_windows_stays_as_it_was(tmp_path, monkeypatch):
    def held(*_):
        raise PermissionError(13, "Access is denied")

    (tmp_path / "out.csv").write_text("old")
    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(sf.Refusal, match="open in another program"):
        write_whole(tmp_path / "out.csv", "new")
    assert contents(tmp_path) == {"out.csv": b"old"}


def test_no_module_opens_a_users_file_behind_the_guards_back():
    opens = re.compile(
        r"""\.(?:(?:read|write)_(?:bytes|text)|savefig|to_excel)\(|\bopen\([^)]*"[rwax]b?\+?"[,)]"""
    )
    guarded = re.compile(r"in_use\.record\(|\breplacing\(")
    # These touch only memory, the package's own files, or a folder that they have just made.
    exempt = {
        "bundle.py",
        "checks/compliance/concerns/lexicon.py",
        "checks/compliance/concerns/loading.py",
        "checks/compliance/concerns/topics.py",
        "files/listings/pack.py",
        "packs/vocabulary.py",
        "packs/write.py",
        "store/released.py",
        "web/pages/sweeping.py",
        "web/starting.py",
    }
    package = Path(sf.__file__).parent
    sources = {
        file.relative_to(package).as_posix(): file.read_text("utf-8") for file in package.rglob("*.py")
    }
    assert {
        name for name, text in sources.items() if opens.search(text) and not guarded.search(text)
    } <= exempt
