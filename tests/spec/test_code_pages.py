import pytest

from reportgen import DesignError
from reportgen.inputs.text import decode

JAPANESE = [
    "試験",
    "第一試験",
    "山田",
    "田中",
    "鈴木",
    "東京",
    "日本",
    "大阪",
    "高橋",
    "テスト",
    "さくら",
    "国内第三相",
]
WESTERN = [
    "O’Brien",
    "Müller–Lyer",
    "d’Été",
    "l’étude d’évaluation",
    "“I’m”",
    "“Été”",
    "A–B–C",
    "Ação—São",
    "Žižka",
    "Súrínam",
    "„Größe“x",
    "«Œuvre»",
    "Hämäläinen",
    "Jääskeläinen",
    "µg·h",
    "±µg",
    "Drug®–placebo",
    "‘A’–‘B’s",
    "¿Éxito",
    "†‡§x",
]


def table(name):
    return f"study,estimate,se\n{name} 2004,0.3,0.04\n"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [*((name, "shift_jis") for name in JAPANESE), ("台北", "big5"), ("试验", "gbk"), ("시험", "cp949")],
)
def test_a_double_byte_code_page_is_caught_at_its_line(name, encoding):
    with pytest.raises(DesignError, match=r"t\.csv:2: .*save the file as UTF-8"):
        decode(table(name).encode(encoding), "t.csv")


@pytest.mark.parametrize("name", WESTERN)
def test_western_text_is_read(name):
    assert decode(table(name).encode("cp1252"), "t.csv") == table(name)
