"""Tables of cells and their expected parses. The cases are model-labelled.

A parse is written as its words. `|` separates parses, and `~` starts a partial one. A word with a
role is followed by `:` and the role's first letter (`o` for a patronymic). Then come `*` for a
family name, `^` for capitals and `-` for a hyphen to the next word.
"""

import pytest

from namecli.name_model.parsing import (
    CAPITALS,
    FAMILY,
    HYPHEN,
    ORGANISATION,
    PARTIAL,
    PERSON,
    Role,
    parse,
)
from namecli.runtime.errors import OptionError

ROLES = {role: f":{role.name[0].lower()}" for role in Role} | {Role.WORD: "", Role.PATRONYMIC: ":o"}
FLAGS = {FAMILY: "*", CAPITALS: "^", HYPHEN: "-"}


def show_word(word):
    return word.text + ROLES[word.role] + "".join(s for f, s in FLAGS.items() if word.flags & f)


def show(cell, kind):
    return " | ".join(
        ("~" if parsed.flags & PARTIAL else "") + " ".join(map(show_word, parsed.words))
        for parsed in parse(cell, kind).parses
    )


def table(text):
    return [tuple(line.split(" => ")) for line in text.splitlines() if line]


PEOPLE = r"""
SMITH, John => john smith*
LOPEZ MENDEZ, Ana Isabel => ana isabel lopez* mendez*
BERG, Anna van der => anna van:p der:p berg*
AL-TIKRITI, Ali 'Abd => ali abd al:p*- tikriti*
Smith, John, Jr. => john smith* jr:s
Smith, Jr., John => john smith* jr:s
Smith Jr., John => john smith* jr:s
Smith, Dr. John => dr:t john smith*
Dr. Smith, John => dr:t john smith*
Doctor, John => john doctor* | doctor:t john
Garcia Lopez, J.-P. => j:i- p:i garcia* lopez*
GARCIA LOPEZ, Don => don garcia* lopez*

Prof. Dr.-Ing. Klaus Reuter => prof:t dr:t ing:t klaus reuter
His Excellency Ambassador John Baker => his:t excellency:t ambassador:t john baker
Brigadier General Samir Haddad => brigadier:t general:t samir haddad
The Rt Hon John Smith => the:t rt:t hon:t john smith
Major John Baker => major:t john baker
Col (Retd) John Smith => col:t john smith retd:t
Gen. Patton => gen:t patton
Gen Hoshino => gen hoshino
Sr. Juan Lopez => sr:t juan lopez
Mr. King => mr:t king
Lord => lord
Dr => dr
Alice Lord => alice lord
Amir Sheikh => amir sheikh
Md Fazle Rabbi Khan => md fazle rabbi khan
Ma. Teresa Abad => ma teresa abad
Tan Wee Beng => tan wee beng
John Smith Mr => john smith mr:t
John Smith DR => john smith dr:t | d:i- r:i john* smith*
د. أحمد حسن => د:t احمد حسن
นางสาวมาลี ศรีสุข => นางสาว:t มาลี ศรีสุข
คุณากร ใจงาม => คุณากร ใจงาม
王先生 => 王 先生:t
林さん => 林 サン:t
ハッサン => ハッサン

Alan J. Reyes, MD => alan j:i reyes md:t
Alan Reyes, M. D. => alan reyes md:t | m:i d:i alan* reyes*
Alan Reyes Ph.D. => alan reyes phd:t
Alan Reyes MD PhD => alan reyes md:t phd:t
ALAN REYES MBA => alan reyes mba:t | alan reyes mba
Smith, John, MD => john smith* md:t
Susan Miller, RN, BSN, CCRN => susan miller rn:t bsn:t ccrn:t
Denise Harlow, CPPM => denise harlow cppm:t | c:i- p:i- p:i- m:i denise* harlow*
Ann Lee, AGACNP-C, XYZ => ann lee agacnp:t c:t xyz:t
Peter Lomax CPA => peter lomax cpa:t
Alan Reyes, Sales Manager => alan reyes sales:t manager:t
Alan Reyes (CEO) => alan reyes ceo:t
The Estate of Harold Finch (deceased) => the:t estate:t of:t harold finch deceased:t
John Smith et al => john smith et:t al:t

Walter Pruitt Jnr => walter pruitt jr:s
Walter Pruitt Junior => walter pruitt jr:s
Walter Pruitt 3rd => walter pruitt iii:s
Smith II => smith ii:s
Junior Walker => junior walker
Agostinho Neto => agostinho neto

Harlow JRT => j:i- r:i- t:i harlow*
Lomax ED => e:i- d:i lomax* | lomax ed
de la Vega RM => r:i- m:i de:p* la:p* vega*
JC Dumoulin => j:i- c:i dumoulin
J.R.R. Tolkien => j:i r:i r:i tolkien
M. D. Smith => m:i d:i smith
के.वी. कामत => के वी कामत
Краснов С.В. => с:i в:i краснов*
Иванов A.B. => а:i в:i иванов*
Smith JR => j:i- r:i smith*
Smith, JR => smith jr:s | j:i- r:i smith*
MS Dhoni => ms:t dhoni | m:i- s:i dhoni
Wei LI => wei li
Andrew NG => andrew ng
Maria DOS SANTOS => maria dos:p santos
Wm Harlow => wm harlow
Maria G. => maria g:i

Ludwig van Beethoven => ludwig van:p beethoven
Jo van der Berg => jo van:p der:p berg
Ben Smith => ben smith
Thanh Van Le => thanh van le
Nguyen Van Nam => nguyen van nam
Muqtada as-Sadr => muqtada as:p- sadr
Mary Ash Smith => mary ash smith
Jose Ortega y Gasset => jose ortega y:p gasset
John Y Smith => john y:i smith
Ravi s/o Kumar => ravi so:p kumar
Ilham Heydar oglu Aliyev => ilham heydar oglu:p aliyev
محمد بن سلمان العلي => محمد بن:p سلمان العلي

Sergei Vladimirovich Krasnov => sergei vladimirovich:o krasnov
Щеглов Юрий Петрович => щеглов юрий петрович:o
Ivanova Olga Sergeevna => ivanova olga sergeevna:o
Petr Maksimovich => petr maksimovich
John Gavin Malkovich => john gavin malkovich

William "Bill" Smith => ~william smith | ~bill smith
Chester 'Chip' Granville => ~chester granville | ~chip granville
Edward (Ed) Smith => ~edward smith | ~ed smith
Smith, William “Bill” => ~william smith* | ~bill smith*
Mary Smith (Jones) => ~mary smith | ~jones smith | ~mary jones
John (Smith) => ~john | ~john smith
Muhammad 'Ala' Hasan => muhammad ala hasan
Tolkien, J. (John Ronald) => ~j:i tolkien* | ~john ronald tolkien*

Mr and Mrs John Smith => mr:t mrs:t john smith
Lord and Lady Ashby Finch => lord:t lady:t ashby finch
Mr. & Mrs. Neil & Paula Ashby => ~mr:t mrs:t neil ashby | ~paula ashby
Neil R. and Paula T. Ashby => ~neil r:i ashby | ~paula t:i ashby
Ashby, Neil and Paula Jane => ~neil ashby* | ~paula jane | ~paula jane ashby*
John or Mary van der Berg => ~john van:p der:p berg | ~mary van:p der:p berg
John, Ann, Jo and Peter Smith => ~john smith | ~ann smith | ~jo smith | ~peter smith
Jo, Sue & Tom Fox => ~jo fox | ~sue fox | ~tom fox | ~sue jo* | ~tom fox jo*
FOX, Sue & Tom Hill => ~sue fox* | ~tom hill | ~tom hill fox*
John Smith and Mary Jones => ~john smith | ~mary jones
Mary Ann and John Smith => ~mary ann | ~mary ann smith | ~john smith
Mr John Smith and Mrs Smith => ~mr:t john smith | ~mrs:t smith
SMITH JOHN & MARY => ~smith john | ~mary john | ~smith mary
Juan y Maria Lopez => ~juan lopez | ~maria lopez | juan y:p maria lopez
Ashby & Finch => ashby finch

John Baker a/k/a Tom Wilson => ~john baker | ~tom wilson
John Baker aka Jack => ~john baker | ~jack baker | ~jack
Clara Voss geb. Lindner => ~clara voss | ~clara lindner
Clara Voss, née van Dijk => ~clara voss | ~clara van:p dijk
Voss, Clara (née Lindner) => ~clara voss* | ~clara lindner*
Mary Smith (formerly Jones) => ~mary smith | ~mary jones
Max Born => max born
Paul Aka Kouame => paul aka kouame
Mohd Alias bin Ahmad => mohd alias bin:p ahmad
김민준 Kim Minjun => ~민준 김* | ~kim minjun

Finch, Harold, 1901-1974 => harold finch* 1901:y 1974:y
John Smith (b. 1950) => john smith 1950:y
John Smith DOB 12/03/1980 => john smith 1980:y
John Smith, March 12, 1980 => john smith 1980:y
Theresa May 1956 => theresa may 1956:y
Wei Wang 0001 => wei wang | wei wang 1:n

"Ashby, Neil" <nashby@example.org> => neil ashby*
neil_ashby77@example.com => neil ashby
FNU Sutrisno => sutrisno
Jos? Mu?oz => jos_ mu_oz
Wi1son 0liver => wi_son oliver

王建国 => 建国 王* | 国 王建* | 王建国
井上 麻里奈 => 麻里奈 井上*
花瀬あさみ => 瀬アサミ 花* | アサミ 花瀬* | 花瀬アサミ
佐々木希 => 木希 佐々* | 希 佐々木* | 佐々木希
克里斯·雷莫 => 克里斯 雷莫
ヘレ・トーニング＝シュミット => ヘレ トーニング- シュミット
김민준 => 민준 김*
김 민준 => 민준 김*
남궁민수 => 민수 남궁*
마이클 => 이클 마* | 마이클
빌 폴크스 => 빌 폴크스
ג'ו רוגן => ג׳ו רוגן
Đặng Văn Đức => đặng văn đức
Ọlá Adébáyọ̀ => ola adebayo

ジャッキー・チャン => ジャッキー チャン
Пан Ги Мун => пан ги мун
Сергей И. Петров => сергей и:i петров
Иван и Мария Петровы => ~иван петровы | ~мария петровы | иван и:i мария петровы
KHAN, Rabbi => khan rabbi:t | rabbi khan*
Smith, Mr => smith mr:t
"""

ORGANISATIONS = r"""
Acme Company => acme co:l
Acme Co., Ltd. => acme co:l ltd:l
Acme, Inc. => acme inc:l
Norvex G.m.b.H. & Co. KG => norvex gmbh:l and:f co:l kg:l
Norvex AB & Co => norvex ab:l and:f co:l
Norvex Limited Liability Company => norvex llc:l
ООО "Норвекс" => llc:l норвекс
Общество с ограниченной ответственностью «Норвекс» => llc:l норвекс
Cojim, S.A. DE C.V. => cojim sacv:l
Cojim S. de R.L. de C.V. => cojim srlcv:l
Norvex S. A. => norvex sa:l
Norvex Sp. z o.o. => norvex spzoo:l
Norvex S.à r.l. => norvex sarl:l
Norvex S.p.A. => norvex spa:l
Norvex A/S => norvex as:l
Norvex (Pty) Ltd => norvex ltd:l ltd:l
PT Bank Talmar Tbk => pt:l bank talmar tbk:l
(주)한빛전자 => ltd:l 한빛 전자
㈱タルマ => ltd:l タルマ
山田工業株式会社 => 山田 工業 ltd:l
北方技术有限公司 => 北方 技术 ltd:l
Công ty TNHH Việt Long => llc:l việt long

Prof. Dr.-Ing. Reuter Institut => prof:t dr:t ing:t reuter institut
Dr. Talmar Foods => dr talmar foods
Day Spa Retreat => day spa retreat
Co-operative Bank => co- operative bank
Corporation for Public Radio => corporation for:f public radio
The Limited Inc => the:f limited inc:l
Limited => limited
Unknown Worlds => unknown worlds

M/V Ocean Star II => mv:l ocean star 2:n
MT Ocean => mt:l ocean | mt^ ocean
M/T Ocean => mt:l ocean
Mt Talmar Hospital => mt:l talmar hospital | mt talmar hospital
Mt. Talmar => mt talmar
Norvex Fund I LP => norvex fund 1:n lp:l
Phase I Trials => phase i:i trials
First National Bank => 1:n national bank
Century Twenty-One => century 21:n
1,000 Friends of Talmar => 1000:n friends of:f talmar
Studios 1,2,300 => studios 1:n 2:n 300:n
Fund 007 => fund 7:n
UMR8131 => umr- 8131:n
3M Canada => 3m^ canada

I.B.M. => ibm^
K-L-M Company => klm^ co:l
AT&T Inc. => att^ inc:l
A and B Plumbing => ab^ plumbing
ESRI => esri^
ABC Logistics => abc^ logistics
ABC LOGISTICS => abc logistics
Ashby + Finch => ashby and:f finch
FUTBOL Y CORAZON => futbol y:f corazon
University of Talmar, Dept. of Law => university of:f talmar dept of:f law

Acme LLC dba Talmar Foods => acme llc:l dba:f talmar foods | ~acme llc:l | ~talmar foods
Acme (formerly Talmar Ltd) => acme formerly:f talmar ltd:l | ~acme | ~talmar ltd:l
Health Canada / Santé Canada => health canada sante canada | ~health canada | ~sante canada
Tropical Research Centre (TRC) => tropical research centre trc^ | ~tropical research centre | ~trc^
Norvex (Canada) Inc. => norvex canada inc:l | ~norvex inc:l
AO Ship Repair 'Zvezda Plus' => jsc:l ship repair zvezda plus | ~zvezda plus
Paul Aka Kouame => paul aka kouame
https://www.norvex.com/about => norvex
Norvex.com, Inc. => norvex inc:l
info@norvex.co.uk => norvex

Norvex Bank Corp /NEW/ => norvex bank corp:l new^ | ~norvex bank corp:l
Norvex (USA) => norvex usa^ | ~norvex
Norvex (UK) Ltd => norvex uk^ ltd:l | ~norvex ltd:l
TALMAR RELIEF MOVEMENT (TRM) => talmar relief movement trm | ~talmar relief movement | ~trm
"""


@pytest.mark.parametrize(("cell", "expected"), table(PEOPLE))
def test_people(cell, expected):
    assert show(cell, "person") == expected


@pytest.mark.parametrize(("cell", "expected"), table(ORGANISATIONS))
def test_organisations(cell, expected):
    assert show(cell, "organisation") == expected


@pytest.mark.parametrize(
    ("cell", "plain"),
    [
        ("Wanda Ert\u2060mann\ufeff", "Wanda Ertmann"),
        ("\u202aWanda\u00a0Ertmann\u202c 🌸", "Wanda Ertmann"),
        ("Ｗａｎｄａ\u3000Ｅｒｔｍａｎｎ", "Wanda Ertmann"),
        ("Niall O´Dwyer", "NIALL O'DWYER"),
        ("JiÅ™Ã\xad DvoÅ™Ã¡k", "Jiří Dvořák"),
        ("JosÃƒÂ© Mu&amp;ntilde;oz", "Jose Munoz"),
        ("Ð˜Ð²Ð°Ð½ ÐŸÐµÑ‚Ñ€Ð¾Ð²", "Иван Петров"),
        ("Олег Петров".encode().decode("cp1251"), "Олег Петров"),
        ("René Müller".encode().decode("mac_roman"), "Rene Muller"),
        ("王建国".encode().decode("latin1"), "王建国"),
        ("J&UUML;RGEN&NBSP;O&#39;BRIEN", "Jurgen OBrien"),
        ("<b>Anna</b> Berg", "Anna Berg"),
        ("\x1b[01;31m\x1b[KAnna\x1b[m\x1b[K Berg", "Anna Berg"),
        ("Cepгeй Kpacнoв", "Сергей Краснов"),
        ("НENRY ВAХTER", "Henry Baxter"),
        ("Har0ld F1nch", "Harold Finch"),
        ("Ser9ei Bu9rov", "Sergei Bugrov"),
        ("0лег Воро6ьев", "Олег Воробьев"),
        ("Пётр Семёнов", "Петр Семенов"),
        ("ΝΙΚΟΣ ΠΑΠΠΑΣ", "Νίκος Παππάς"),
        ("أحمد إبراهيم", "احمد ابراهيم"),
        ("علي كريمي", "علی کریمی"),
        ("فاطمة ١٩٨٠", "فاطمه 1980"),
        ("やまだ たろう", "ﾔﾏﾀﾞ ﾀﾛｳ"),
        ("Tra\u0302\u0300n Thi\u0323 Lan", "TRẦN THỊ LAN"),
        ("김 민 준", "김민준"),
    ],
)
def test_spellings_that_parse_alike(cell, plain):
    assert show(cell, "auto") == show(plain, "auto")


@pytest.mark.parametrize(
    "cell",
    [
        *("", " ", "-", "...", "🌸", "???? ??????", "N/A", "n/a", "#N/A", "N.N.", "NULL", "(null)"),
        *("Unknown Unknown", "UNKNOWN, Unknown", "FNU LNU", "Not provided", "TBD", "None None"),
        *("unbekannt", "Sin nombre", "нет данных", "غير معروف", "不明", "미상"),
    ],
)
@pytest.mark.parametrize("kind", ["auto", "person", "organisation"])
def test_placeholders_have_no_parses(cell, kind):
    assert parse(cell, kind).parses == ()


@pytest.mark.parametrize(
    "cell",
    ["Na", "NA", "Na Na", "Li Na", "Nil", "Null", "Ann Null", "Test", "Nan", "John Doe", "X"],
)
def test_names_that_look_like_placeholders_are_names(cell):
    assert show(cell, "person").replace(":i", "") == cell.lower()


@pytest.mark.parametrize(
    ("cell", "flags"),
    [
        ("John Smith", [PERSON | ORGANISATION]),
        ("John A. Smith-Jones", [PERSON | ORGANISATION]),
        ("Smith, John", [PERSON, ORGANISATION]),
        ("Prof. Dr.-Ing. Klaus Reuter", [PERSON | ORGANISATION]),
        ("Acme Ltd", [ORGANISATION]),
        ("M/V Ocean Star", [ORGANISATION]),
        ("Maria Sa", [PERSON, ORGANISATION]),
        ("Anna Co", [PERSON, ORGANISATION]),
        ("Joan Company", [PERSON, ORGANISATION]),
        ("Harlow, S. A.", [PERSON, ORGANISATION]),
        ("Harlow, P.L.C.", [PERSON, ORGANISATION]),
    ],
)
def test_which_grammars_parse_a_cell(cell, flags):
    assert [parsed.flags for parsed in parse(cell).parses] == flags


@pytest.mark.parametrize(
    ("cell", "written"),
    [
        ("O'Dwyer, Dr. Niall", ["Dr.", "Niall", "O'Dwyer"]),
        ("Anna&nbsp;K&ouml;hler", ["Anna", "K&ouml;hler"]),
        ("JosÃ©-MarÃ\xada Ã‰lodie", ["JosÃ©", "MarÃ\xada", "Ã‰lodie"]),
        ("Ð˜Ð²Ð°Ð½ ÐŸÐµÑ‚Ñ€Ð¾Ð²", ["Ð˜Ð²Ð°Ð½", "ÐŸÐµÑ‚Ñ€Ð¾Ð²"]),
        ("Рeter F1nch", ["Рeter", "F1nch"]),
        ("Tolkien J.R.R.", ["J.", "R.", "R.", "Tolkien"]),
        ("김민준님", ["민준", "김", "님"]),
        ("Acme S.A. de C.V.", ["Acme", "S.A. de C.V."]),
    ],
)
def test_words_keep_the_users_spelling(cell, written):
    assert [word.written for word in parse(cell).parses[0].words] == written


@pytest.mark.parametrize(
    ("cell", "asides"),
    [
        ("N/A", [("N/A", "placeholder")]),
        ("Harold NMN Finch", [("NMN", "placeholder")]),
        ("Neil &amp; Paula Ashby", [("&amp;", "connector")]),
        ("John Baker also known as Tom Wilson", [("also known as", "connector")]),
        ("john.smith@example.com", [("@example.com", "domain")]),
        ("Paula Finch <pf@example.com>", [("pf@example.com", "address")]),
        ("John Smith 12 March 1980", [("12 March", "date")]),
    ],
)
def test_asides(cell, asides):
    assert list(parse(cell, "person").asides) == asides


def test_an_unknown_kind_is_refused():
    with pytest.raises(OptionError, match="auto, person, organisation"):
        parse("John Smith", "vessel")
