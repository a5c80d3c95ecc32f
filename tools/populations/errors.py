"""The mistakes and variations that enter a name or a number when it is recorded."""

import random
from datetime import date

from anyascii import anyascii

from tools.populations.sampling import alternatives

NICKNAMES = alternatives("""James/Jim/Jimmy, John/Jack/Johnny/Jon, Robert/Bob/Rob/Bobby,
    Michael/Mike, William/Bill/Will/Billy, David/Dave, Richard/Rick/Dick/Rich, Joseph/Joe/Joey,
    Charles/Chuck/Charlie, Thomas/Tom/Tommy, Christopher/Chris, Daniel/Dan/Danny, Donald/Don,
    Kenneth/Ken/Kenny, Steven/Steve/Stephen, Stephen/Steve/Steven, Edward/Ed/Eddie/Ted, Ronald/Ron,
    Anthony/Tony, Matthew/Matt, Timothy/Tim, Jeffrey/Jeff, Andrew/Andy/Drew, Raymond/Ray,
    Gregory/Greg, Joshua/Josh, Walter/Walt, Patrick/Pat, Peter/Pete, Harold/Hal/Harry, Douglas/Doug,
    Henry/Hank/Harry, Arthur/Art, Albert/Al, Jonathan/Jon, Gerald/Jerry, Samuel/Sam, Lawrence/Larry,
    Nicholas/Nick, Benjamin/Ben, Eugene/Gene, Russell/Russ, Philip/Phil, Phillip/Phil, Jacob/Jake,
    Alexander/Alex, Zachary/Zach, Frederick/Fred, Theodore/Ted, Francis/Frank, Leonard/Len,
    Patricia/Pat/Patty/Trish, Barbara/Barb, Elizabeth/Liz/Beth/Betty/Betsy, Jennifer/Jen/Jenny,
    Susan/Sue/Susie, Margaret/Peggy/Maggie/Meg, Dorothy/Dot/Dottie, Sandra/Sandy, Kimberly/Kim,
    Deborah/Debbie/Deb/Debra, Jessica/Jess, Cynthia/Cindy, Angela/Angie, Melissa/Missy,
    Rebecca/Becky, Virginia/Ginny, Kathleen/Kathy, Pamela/Pam, Amanda/Mandy, Stephanie/Steph,
    Christine/Chris/Tina, Catherine/Cathy/Kate, Katherine/Kathy/Katie/Kate, Frances/Fran,
    Judith/Judy, Theresa/Terri, Teresa/Terri, Christina/Tina, Jacqueline/Jackie, Victoria/Vicky,
    Samantha/Sam, Abigail/Abby, Sarah/Sara/Sally, Mary/Molly, Ann/Annie/Anne, José/Pepe,
    Francisco/Paco/Frank, Guadalupe/Lupe, Guillermo/Memo, Alejandro/Alex, Jesús/Chuy,
    Mohammed/Muhammad/Mohamed/Mohammad, Ahmed/Ahmad, Yusuf/Yousef, Aisha/Ayesha, Rajesh/Raj""")
_SOUNDS = alternatives("""ph/f, f/ph, ck/k, c/k, k/c, ee/ea/ie, ea/ee/e, ie/y/ei, ei/ie, y/ie/i/ey,
    i/y/e, ll/l, l/ll, tt/t, t/tt/d, nn/n, n/nn, mm/m, rr/r, ss/s, s/z/ss, z/s, son/sen, sen/son,
    er/ar/or, an/en/on, en/an/in, ou/ow/o, ow/ou, ai/ay/a, ay/ey/ai, au/aw/o, th/t, ch/sh/k, gh/g,
    mc/mac, oo/u, v/b, ks/x, ey/y/ay, el/le/al, o/oe/a, e/a/i""")
_SHAPES = alternatives("""m/rn/nn, rn/m, l/i/1/t, i/l, e/c/o, c/e, o/0/a, a/o, u/n/v, n/u/r, h/b/k,
    b/h, d/cl, g/q/y, t/f/l, s/5, w/vv""")
_HANDWRITING = alternatives("""m/n/in, n/u/r/m, u/n/a, a/o/u, o/a/e, e/i/c, i/e, l/t/b, t/l, r/n/s,
    h/k/b, g/y, w/m, s/l, f/t, j/i""")
_KEYBOARD = "qwertyuiop", "asdfghjkl", "zxcvbnm"
_NEIGHBOURS = {
    key: keys[max(0, at - 1) : at] + keys[at + 1 : at + 2]
    for keys in _KEYBOARD
    for at, key in enumerate(keys)
}


def typo(word: str, rng: random.Random) -> str:
    """One slip of the fingers, which rarely hits the first letter."""
    if len(word) < 3:
        return word
    at = rng.randrange(0 if rng.random() < 0.2 else 1, len(word))
    start, letter, end = word[:at], word[at], word[at + 1 :]
    near = rng.choice(_NEIGHBOURS.get(letter.lower(), letter))
    middle = rng.choice((near, near, "", "", letter + near, letter * 2, None, None))
    return start + end[:1] + letter + end[1:] if middle is None else start + middle + end


def _rewritten(word: str, rules: dict[str, list[str]], rng: random.Random) -> str:
    lower = word.lower()
    if not (found := [old for old in rules if old in lower]):
        return word
    old = rng.choices(found, [len(old) ** 3 for old in found])[0]
    at = rng.choice((lower.find, lower.rfind))(old)
    new = rng.choice(rules[old])
    return word[:at] + (new.title() if word[at].isupper() else new) + word[at + len(old) :]


def misheard(word: str, rng: random.Random) -> str:
    return _rewritten(word, _SOUNDS, rng)


def misread(word: str, rng: random.Random) -> str:
    """As a transcriber of old handwriting might have it."""
    return _rewritten(word, _HANDWRITING, rng)


def misspelt(word: str, rate: float, rng: random.Random) -> str:
    """With the given probability, a typing, hearing or OCR error, and sometimes more than one."""
    while rng.random() < rate:
        chance, rate = rng.random(), 0.15
        if chance < 0.55:
            word = typo(word, rng)
        else:
            word = _rewritten(word, _SOUNDS if chance < 0.9 else _SHAPES, rng)
    return word


def nickname(given: str, rate: float, rng: random.Random) -> str:
    return rng.choice(NICKNAMES[given]) if given in NICKNAMES and rng.random() < rate else given


def simplified(name: str, rng: random.Random) -> str:
    """Often drops a name's accents, its punctuation, or one half of a double name."""
    if name.isascii() and name.isalpha():
        return name
    if rng.random() < 0.75:
        name = anyascii(name)
    chance, parts = rng.random(), name.replace("-", " ").split()
    if chance < 0.2 and len(parts) == 2 and len(parts[0]) > 3:
        return parts[chance < 0.07]
    if chance < 0.45:
        return rng.choice((" ", " ", "-", "")).join(parts).replace("'", rng.choice(("", " ")))
    return name


def wrong_digits(digits: str, rate: float, rng: random.Random) -> str:
    """With the given probability, one digit is changed or two are transposed."""
    if rng.random() >= rate or not digits:
        return digits
    at = rng.randrange(len(digits))
    if at and rng.random() < 0.35:
        return digits[: at - 1] + digits[at] + digits[at - 1] + digits[at + 1 :]
    return f"{digits[:at]}{rng.randrange(10)}{digits[at + 1 :]}"


def wrong_date(day: date, rate: float, rng: random.Random) -> date:
    if rng.random() >= rate:
        return day
    year, month, number = day.year, day.month, day.day
    parts = rng.choice(
        [
            (year + rng.choice((-10, -2, -1, -1, 1, 1, 2)), month, number),
            (year, rng.randint(1, 12), number),
            (year, month, int(wrong_digits(f"{number:02}", 1, rng))),
            (year, number, month),
            (year, 1, 1),
        ]
    )
    try:
        return date(*parts)
    except ValueError:
        return date(year, month, rng.randint(1, 28))


def missing(cell: str, rate: float, rng: random.Random, *placeholders: str) -> str:
    """With the given probability, a blank or, one time in five, a placeholder."""
    if rng.random() >= rate:
        return cell
    return rng.choice(placeholders) if placeholders and rng.random() < 0.2 else ""
