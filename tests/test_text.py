import pytest

from viewer.errors import UserError
from viewer.text import read_lines, read_text
from viewer.worlds.forest.profile import load_profile


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_endings(tmp_path, encoding, ending):
    path = tmp_path / "a.txt"
    path.write_bytes(f"Höhe{ending}12{ending}\x1a".encode(encoding))
    assert read_text(path, 100) == "".join(read_lines(path)) == "Höhe\n12\n"


def test_an_unknown_code_page_is_tolerated_or_located(tmp_path):
    (tmp_path / "a.txt").write_bytes("1\nHöhe".encode("cp1252"))
    assert read_text(tmp_path / "a.txt", 100) == "1\nH\N{REPLACEMENT CHARACTER}he"
    with pytest.raises(UserError, match="line 2"):
        read_text(tmp_path / "a.txt", 100, errors="strict")
    with pytest.raises(UserError, match="too large"):
        read_text(tmp_path / "a.txt", 5)


@pytest.mark.parametrize("text", ["7 -8\n9 30", "[7, -8, 9, 30]", "# made by me\n7.0;\N{MINUS SIGN}8\n\n9\t30 # end"])
def test_profiles_as_people_save_them(tmp_path, text):
    (tmp_path / "a.txt").write_text(text, encoding="utf-8")
    assert load_profile(str(tmp_path / "a.txt")) == (7, -8, 9, 30)


@pytest.mark.parametrize("text", ["0,7\n1,8\n2,9\n3,5", "7,0\n3,0\n9,0\n5,0", "7 8.5"])
def test_a_profile_with_other_numbers_in_it_is_refused(tmp_path, text):
    (tmp_path / "a.txt").write_text(text)
    with pytest.raises(UserError, match=r"row numbers|whole number"):
        load_profile(str(tmp_path / "a.txt"))
