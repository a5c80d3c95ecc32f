"""Damaged, encoded and unspaced cells, and what the tokenizer makes of them. Model-labelled."""

import re
from pathlib import Path

import pytest
from test_parsing_cases import show, table

from namecli.name_model.parsing import parse
from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.tokenizer.segmentation import split_word

ALIKE = r"""
P<GBRSMITH<<JOHN<ALBERT<<<<<<<<<<<<<<<<<<<<< => SMITH, JOHN ALBERT
POCHNWANG<<XIAOMING<<<<<<<<<<<<<<<<<<<<<<<<< => WANG, XIAOMING
P<D<<BRANDT<<PETER<<<< => BRANDT, PETER
PAPADOPOULOU<<ELENI<<<< => PAPADOPOULOU, ELENI
VAN<DER<HOUT<<PIETER => VAN DER HOUT, PIETER
P<IRLBERG<<IA<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<XN50037786IRL8805049F2309154<<<<<<<<<<<<<<08 => BERG, IA
I<NLDSPECI20142999999990<<<<<8 6503101F2403096NLD<<<<<<<<<<<8 DE<BRUIN<<ANNA<<<< => DE BRUIN, ANNA
SMITH/JOHNMR => SMITH, JOHN MR
BRANDT/MRJAMES => BRANDT, MR JAMES
BRANDT/MRSTEVEN => BRANDT, MR STEVEN
1.SMITH/JOHN MR => SMITH, JOHN MR
GARCIA LOPEZ/EVAMS => GARCIA LOPEZ, EVA MS
SMITH/JOHN => SMITH, JOHN
PETROV/ALEKSANDR => PETROV, ALEKSANDR
OKAFOR/WILLIAMS => OKAFOR, WILLIAMS
SEN/MRINAL => SEN, MRINAL

J\u00fcrgen M\u00fcller => Jürgen Müller
J\xc3\xbcrgen M\xfcller => Jürgen Müller
J%C3%BCrgen+M%FCller%20Jr => Jürgen Müller Jr
North+Norvex+Bank => North Norvex Bank
\uae40\ubcbd\uc218 => 김벽수
J=C3=BCrgen Garc=EDa => Jürgen García
=?UTF-8?Q?J=C3=BCrgen_Berg?= => Jürgen Berg
J{\"u}rgen M\"{u}ller-Wei{\ss} => Jürgen Müller-Weiß
Fran\c{c}ois Mart{\'\i}n S\o ren => François Martín Søren
Niall O\'Dwyer => Niall O'Dwyer
100%BEEF Ltd => 100 BEEF Ltd
J¨urgen Dvoˇr´ak => Jürgen Dvořák
Lo¨ıc Fran¸cois => Loïc François
J_rgen M*ller => J?rgen M?ller
JOS_ MU_OZ => JOS? MU?OZ
john_smith => john smith
Anna_Berg Smith* => Anna Berg Smith
E*TALMAR BANK => E TALMAR BANK
P4VEL PETR0V1CH => PAVEL PETROVICH
M4R14 L0P3Z => MAR?A LOPEZ
4nna Pe7rov4 => Anna Petrova

Baby Boy Smith => Smith
SMITH, BABY GIRL => SMITH,
U Kyaw Win => Mr Kyaw Win
W/ro Almaz G/Mariam => Mrs Almaz Gebremariam
Hafiz b. Kamaruddin => Hafiz bin Kamaruddin
ｶ)ﾔﾏﾄｾｲｷ => 株式会社ヤマトセイキ
ﾕ)ｻｸﾗﾌ-ｽﾞ => 有限会社サクラフーズ
ミドリカワ(カ => ミドリカワ株式会社
Obschestvo s ogranichennoi otvetstvennostiu Volgatek => LLC Volgatek
Publichnoe Aktsionernoe Obschestvo Volgatek => PJSC Volgatek
Adkrytaye Aktsyyanernaye Tavarystva Volgatek => OJSC Volgatek
Volgatek Mas'uliyati Cheklangan Jamiyati => Volgatek LLC
"""
PEOPLE = """
Suharti Suharti => suharti suharti | ~suharti
Sugiyarto XXX => x:i- x:i- x:i sugiyarto* | ~sugiyarto
Maung Maung => maung maung
Ato Tesfaye Wolde => ato:t tesfaye wolde
Ato Boldon => ato boldon
Janab Rafiqul Islam => janab:t rafiqul islam
Swami Nirmalananda => swami:t nirmalananda
Jelani anak Rentap => jelani anak:p rentap
Anak Agung Rai => anak agung rai
U Rajendra Acharya => u:i rajendra acharya
Carol Newborn => carol newborn
"""
ORGANISATIONS = """
深圳市华岚科技有限公司 => 深圳 市:f 华岚 科技 ltd:l
广州市天河区福满餐饮管理有限公司 => 广州 市:f 天河 区:f 福满 餐饮 管理 ltd:l
寧波華嵐進出口有限公司 => 寧波 華嵐 進出口 ltd:l
华中国际贸易有限公司上海分公司 => 华中 国际 贸易 ltd:l 上海 分公司
北京华岚研究所 => 北京 华岚 研究所
(株)緑川建設 => ltd:l 緑川 建設
緑川商事 => 緑川 商事
株式会社グローバルテクノ => ltd:l グローバル テクノ
주식회사 한별전자 => ltd:l 한별 전자
Talmar H5N1 B2B Care4Kids => talmar h:i- 5:n- n:i- 1:n b2b^ care- 4:n- kids
Child of Mine Daycare Ltd => child of:f mine daycare ltd:l
"""
REPAIRED = [cell for cell, _ in table(ALIKE + PEOPLE + ORGANISATIONS)]


@pytest.mark.parametrize(("cell", "plain"), table(ALIKE))
def test_a_repaired_cell_parses_as_the_plain_one(cell, plain):
    assert show(cell, "auto") == show(plain, "auto")


@pytest.mark.parametrize(("cell", "expected"), table(PEOPLE))
def test_people(cell, expected):
    assert show(cell, "person") == expected


@pytest.mark.parametrize(("cell", "expected"), table(ORGANISATIONS))
def test_organisations(cell, expected):
    assert show(cell, "organisation") == expected


@pytest.mark.parametrize(
    "name", ["王建设", "司马建设", "欧阳文化", "山田太郎", "김전기", "フェアバンク"]
)
def test_a_persons_name_is_not_segmented(name):
    assert show(name, "organisation") == name


@pytest.mark.parametrize("cell", ["No Name Provided", "Baby Girl", "Child of Maria Quintanar"])
def test_placeholders_have_no_parses(cell):
    assert parse(cell) == ((), ((cell, "placeholder"),))


@pytest.mark.parametrize(
    ("cell", "written", "asides"),
    [
        ("J%C3%BCrgen%20M\\u00fcller", ["J%C3%BCrgen", "M\\u00fcller"], []),
        ("Ren{\\'e} M{\\\"u}ller", ["Ren{\\'e}", 'M{\\"u}ller'], []),
        ("1.SMITH/JOHNMR", ["JOHN", "SMITH", "MR"], []),
        ("P<GBRSMITH<<JOHN<<<<", ["JOHN", "SMITH"], [("P<GBR", "document")]),
        ("P4VEL M_LLER", ["P4VEL", "M_LLER"], []),
        ("ｶ)ﾔﾏﾄﾃｸﾉ", ["ｶ)", "ﾔﾏﾄ", "ﾃｸﾉ"], []),
        ("Baby Boy Smith", ["Smith"], [("Baby Boy", "placeholder")]),
    ],
)
def test_words_keep_the_users_spelling(cell, written, asides):
    found = parse(cell)
    assert [word.written for word in found.parses[0].words] == written
    assert list(found.asides) == asides


def test_the_chinese_words_of_the_glossary_are_segmented():
    folder = Path(__file__).parents[2] / "tools/builders/lists/glossary"
    text = "".join(path.read_text("utf-8") for path in folder.glob("chinese*.txt"))
    words = set(re.findall("[一-鿿]{2,}", text)) - lexicon().flags.keys()
    assert len(words) > 400
    assert [word for word in words if split_word(f"华岚{word}", True) != ["华岚", word]] == []
