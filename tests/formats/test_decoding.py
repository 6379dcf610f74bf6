import pytest

from edt_engine.errors import EdtError, InputError
from edt_engine.formats import ENCODINGS, NoteKind, read
from edt_engine.formats.decoding import decode

SIMPLIFIED = "周岚在北京会见了挪威客人。"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(
            (SIMPLIFIED, name)
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gbk")
        ),
        *((text, "gbk") for text in ("张三在北京", "联通", "小说", "周嵐在臺北會見了客人", "iPhone手机")),
        ("𠮷田和刘䶮", "gb18030"),
        ("\ufeff北京", "gb18030"),
        *((text, "big5") for text in ("張三在台北", "你好嗎", "許功蓋")),
        ("露宿在深水埗", "big5hkscs"),
        ("本港約有六百名露宿者。" * 200 + "深水埗", "big5hkscs"),
        *((text, "cp1252") for text in ("café", "don’t", "Zoë paid £5 — in Málaga", "Straße")),
        ("plain English. " * 5000 + "Renée", "cp1252"),
        *((text, "cp1256") for text in ("زار محمد", "في القاهرة", "زار محمد Google في 2024")),
        *((text, "utf-8") for text in ("é", "5°C", "1·2", "pʰa", "α β", "да")),
        ("Ana left.", "utf-16-le"),
        ("زار محمد", "utf-16-be"),
    ],
    ids=lambda value: value[-12:],
)
def test_the_encoding_is_found(text, encoding):
    assert decode(text.encode(encoding)).text == text.removeprefix("\ufeff")


def test_the_euro_sign_of_chinese_windows():
    assert decode("票价是五".encode("gbk") + b"\x80").text == "票价是五€"


def test_a_true_ambiguity_shows_both_readings_and_the_option(save):
    path = save("short.txt", "تى الآن", "cp1256")
    with pytest.raises(
        InputError, match=r"short\.txt: the encoding is not clear.*تى الآن.*gb18030.*--encoding"
    ):
        read(path)
    assert read(path, encoding="windows-1256")[0].text == "تى الآن"


def test_a_narrow_choice_is_reported(save, report):
    read(save("short.txt", "小说", "gbk"), report=report)
    assert [note.kind for note in report.notes] == [NoteKind.ASSUMED]
    assert "--encoding" in report.notes[0].message


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ["学习", "欧洲", "子女", "大學生", "呼唤正义", "大连", "按照父亲"])
def test_a_word_of_chinese_that_passes_for_latin_letters_is_reported(text, encoding):
    decoded = decode(text.encode(encoding))
    assert decoded.text == text or "--encoding" in decoded.doubt


@pytest.mark.parametrize(
    "text", ["He", "iPhone", "2024", "OK\r\n", "Ann B-PER\n", '{"text":"ab"}\n', "don’t"]
)
def test_a_short_text_in_latin_letters_raises_no_doubt(text):
    assert decode(text.encode()) == (text, "utf-8", None)


def test_another_language_is_read_with_a_warning():
    text = "Москва — столица России, город федерального значения и центр округа."
    decoded = decode(text.encode("cp1251"))
    assert decoded.text == text
    assert "cp1251" in decoded.doubt


def test_one_damaged_byte_names_its_line_and_does_not_garble_the_rest(save):
    path = save("news.txt", f"{SIMPLIFIED}\n{SIMPLIFIED}\n".encode() + b"\xff" + SIMPLIFIED.encode())
    with pytest.raises(InputError, match=r"news\.txt, line 3: these bytes are not utf-8"):
        read(path)


def test_a_byte_order_mark_overrules_the_option_and_says_so():
    decoded = decode(SIMPLIFIED.encode("utf-8-sig"), "gbk")
    assert decoded.text == SIMPLIFIED
    assert "byte-order mark" in decoded.doubt


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_each_encoding_on_offer_can_be_chosen(encoding, save, report):
    text = {"cp1252": "café", "cp1256": "زار"}.get(encoding, "北京")
    assert read(save("a.txt", text, encoding), encoding=encoding, report=report)[0].text == text
    assert report.files[0].encoding == encoding


@pytest.mark.parametrize("name", ["klingon", "base64", " "])
def test_an_unknown_encoding_lists_the_usual_ones(name, save):
    with pytest.raises(EdtError, match=r"is not an encoding.*gb18030"):
        read(save("a.txt", "x"), encoding=name)


@pytest.mark.parametrize(
    "data", [bytes(range(256)) * 8, bytes(500), b"\x7fELF\x02\x01\x01" + bytes(9) + b"\x03\0>\0\x01\0\0\0"]
)
def test_binary_data_is_no_text(data, save):
    with pytest.raises(InputError, match="not a text file"):
        read(save("a.txt", data))
