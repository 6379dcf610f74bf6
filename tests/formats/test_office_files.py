"""Word documents, workbooks and CSV files."""

import zipfile

import openpyxl
import pytest

from edt_engine.errors import InputError
from edt_engine.formats import read

TEXTS = ["周岚来了，她很忙。", '他说:"好,\n好。"']
ROWS = f'n1,{TEXTS[0]},2024\nn2,"他说:""好,\n好。""",2025\n'


@pytest.fixture
def word_file(tmp_path):
    def word_file(body, doctype=""):
        namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
        with zipfile.ZipFile(tmp_path / "a.docx", "w", zipfile.ZIP_DEFLATED) as archive:
            xml = f'{doctype}<document xmlns="{namespace}"><body>{body}</body></document>'
            archive.writestr("word/document.xml", xml)
        return tmp_path / "a.docx"

    return word_file


def test_a_word_document_gives_its_visible_text(word_file, report):
    path = word_file(
        "<p><pPr><tabs><tab/></tabs></pPr><r><t>周</t></r><r><t>岚</t><tab/></r>"
        "<del><r><delText>走</delText></r></del><ins><r><t>来</t><br/><footnoteReference/></r></ins>"
        "<r><instrText>PAGE</instrText><ruby><rt><r><t>le</t></r></rt><rubyBase><r><t>了</t></r></rubyBase></ruby></r></p>"
        "<tbl><tr><tc><p><hyperlink><r><t>a&amp;b</t></r></hyperlink></p></tc></tr></tbl>"
    )
    assert read(path, report=report)[0].text == "周岚\t来\n了\na&b\n"
    assert report.warnings() == [f"{path}: not kept: a footnote."]


def test_xml_entities_are_never_expanded(word_file, save):
    other = save("other.txt", "private").as_uri()
    for declaration in ('<!ENTITY e "many">', f'<!ENTITY e SYSTEM "{other}">'):
        with pytest.raises(InputError, match="declares the entity e"):
            read(word_file("<p><t>&e;</t></p>", f"<!DOCTYPE document [{declaration}]>"))


def test_a_dtd_is_never_loaded(word_file, save):
    dtd = save("a.dtd", '<!ENTITY e "private">').as_uri()
    assert read(word_file("<p><t>周岚&e;</t></p>", f'<!DOCTYPE document SYSTEM "{dtd}">'))[0].text == "周岚\n"


def test_xml_nested_past_the_limit_is_refused(word_file):
    with pytest.raises(InputError, match="nested more than 200"):
        read(word_file("<p>" * 5000 + "</p>" * 5000))


@pytest.mark.parametrize(
    "content",
    [
        f"id,text,year\n{ROWS}",
        f"编号, 正文 ,年份\n{ROWS}",
        f"ID,报道,年份\n{ROWS}",
        f"新闻汇编,,\n,,\n\nID,TEXT,Year\n{ROWS},,\n",
        "sep=;\n" + f"id,text,year\n{ROWS}".replace(",", ";").replace("好;", "好,"),
        f"id,text,year\n{ROWS}".replace(",", "\t").replace("好\t", "好,"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "gbk", "utf-16"])
def test_the_text_column_is_found(content, encoding, save):
    documents = read(save("a.csv", content, encoding))
    assert [(document.id, document.text) for document in documents] == [("n1", TEXTS[0]), ("n2", TEXTS[1])]


def test_a_table_without_a_header_keeps_its_first_row(save):
    assert [(d.id, d.text) for d in read(save("a.csv", ROWS))] == [("a-1", TEXTS[0]), ("a-2", TEXTS[1])]


def test_an_unclear_column_is_asked_for(save):
    path = save("a.csv", "question,answer\nWho came today?,Ana came today.\n")
    with pytest.raises(InputError, match=r'--column: A "question", B "answer"'):
        read(path)
    for column in ("Answer", "b", "2"):
        assert [document.text for document in read(path, column=column)] == ["Ana came today."]
    with pytest.raises(InputError, match='no column "reply"'):
        read(path, column="reply")


@pytest.mark.parametrize(
    ("row", "message"), [('2,"She ran', "never closed"), ("2,Yes, she ran", "more cells")]
)
def test_a_row_that_would_lose_text_is_an_error(row, message, save):
    with pytest.raises(InputError, match=f"line 3: .*{message}"):
        read(save("a.csv", f"id,text\n1,Ana left\n{row}\n3,The end\n"))


def test_a_workbook(tmp_path, report):
    book = openpyxl.Workbook()
    book.active.title = "说明"
    book.active.append(["这是一个很长很长很长很长很长很长很长很长很长很长很长很长很长很长很长的说明。"])
    sheet = book.create_sheet("数据")
    for row in (
        ["新闻汇编"],
        [],
        [None, "序号", "内容"],
        [None, 1, TEXTS[0]],
        [None, 2],
        [None, 3, TEXTS[1]],
    ):
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert [(d.id, d.text) for d in read(tmp_path / "a.xlsx", report=report)] == [
        ("1", TEXTS[0]),
        ("3", TEXTS[1]),
    ]
    assert [(note.kind, note.line) for note in report.notes] == [
        ("not kept", None),
        ("skipped", 1),
        ("skipped", 5),
    ]
    assert read(tmp_path / "a.xlsx", column="说明!")[0].text.startswith("这是")


def test_a_value_that_could_be_a_heading_is_not_taken_for_one(save):
    path = save(
        "a.csv", "kind,story\nletter,Ana left for the coast today.\narticle,She ran all the way home.\n"
    )
    assert [d.text for d in read(path)] == ["Ana left for the coast today.", "She ran all the way home."]


def test_a_lone_column_is_not_cut_at_its_semicolons(save):
    assert [d.text for d in read(save("a.csv", "text\nAna left; she ran.\nSo; yes.\n"))] == [
        "Ana left; she ran.",
        "So; yes.",
    ]
