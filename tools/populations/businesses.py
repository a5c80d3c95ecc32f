"""A business directory merged from several sources. Each branch of a chain is its own entity."""

import random
from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from tools.populations import errors, formats
from tools.populations.naming import GROUPS, family_name, given_name
from tools.populations.places import Address, Region, Town
from tools.populations.sampling import Weighted, alternatives, listed, zipf
from tools.populations.tables import OneList, Record

# Each category, and the words that name its businesses.
_TRADES = alternatives("""Restaurant/Grill/Pizza/Cafe/Kitchen/Restaurant/Bar and Grill/Diner,
    Health/Medical Center/Family Practice/Pediatrics/Physical Therapy/Medical Associates,
    Retail/Market/Boutique/Hardware/Furniture/Jewelers/Food Mart,
    Automotive/Auto Repair/Motors/Tire,
    Contractor/Construction/Plumbing and Heating/Electric/Roofing, Beauty/Salon/Nails/Barber Shop,
    Legal/Law Firm/Law Group/and Associates, Finance/Insurance Agency/Financial Services/Bank,
    Real Estate/Realty/Properties/Property Management, Dentist/Dental/Family Dentistry,
    Education/Academy/Learning Center/Elementary School/University, Pharmacy/Pharmacy/Drug,
    Industry/Manufacturing/Industries/International/Technologies/Brothers, Hotel/Inn/Suites""")
_CATEGORY = zipf(_TRADES, 4)
_OTHER_LABELS = alternatives("""Restaurant/Restaurants/Food & Dining, Health/Doctors/Medical,
    Retail/Shopping, Automotive/Auto Services, Contractor/Home Services, Beauty/Personal Care,
    Legal/Attorneys, Finance/Financial Services, Real Estate/Realtors, Dentist/Health,
    Education/Schools, Pharmacy/Health/Retail, Industry/Manufacturers, Hotel/Lodging""")
_BRANDS = zipf(
    listed("""American, First, Quality, Golden, Premier, Advanced, United, National, Royal, Star,
        Sunrise, Liberty, Eagle, Summit, Heritage, Pioneer, Blue Ridge, Tri-County, A-1, ABC, Elite,
        Saint Mary's, Green Valley, Apex, Cornerstone, New Hope, Four Seasons, Red Oak, Metro,
        Lucky"""),
    8,
)
_FORMS = alternatives("""Inc/Inc./Incorporated, LLC/L.L.C., Company/Co/Co., Corporation/Corp/Corp.,
    LLP/L.L.P., Ltd/Ltd./Limited""")
_FORM = Weighted({"": 40, "Inc": 24, "LLC": 24, "Company": 5, "Corporation": 4, "LLP": 2, "Ltd": 1})
_SHORT = alternatives("""and/&/&/+, Center/Ctr/Centre, Associates/Assoc/Assocs,
    Services/Svcs/Service, International/Intl/Int'l, Manufacturing/Mfg, Management/Mgmt,
    Brothers/Bros/Bros., Medical/Med, National/Natl, Saint/St/St., University/Univ, Insurance/Ins,
    Construction/Const, First/1st, Technologies/Tech, Elementary/Elem, American/Amer,
    Restaurant/Rest, Mount/Mt, Auto/Automotive""")
_LISTINGS = Weighted({1: 62, 2: 23, 3: 9, 4: 4, 6: 2})


class _Site(NamedTuple):
    name: str
    category: str
    address: Address
    phone: str
    branch: str = ""
    """What some sources add to the name of a chain."""
    switchboard: str = ""


def company_name(town: Town, rng: random.Random, category: str = "") -> str:
    group = GROUPS(rng)
    family, other = family_name(group, rng), family_name("white", rng)
    owner = given_name(rng.choice("MF"), 1965, group, rng)
    start = rng.choice(
        (
            *(family, other, f"{family}'s", f"{family} and {other}", f"{owner}'s"),
            *(f"{owner} {family}", f"{owner[0]} and {other[0]}", town.name, _BRANDS(rng)),
            f"{_BRANDS(rng)} {other}",
            other[:4] + rng.choice(("tek", "co", "ex", "ora", "ix", "well")),
        )
    )
    return f"{start} {rng.choice(_TRADES[category or _CATEGORY(rng)])} {_FORM(rng)}".strip()


def typed_company(name: str, rng: random.Random) -> str:
    if rng.random() < 0.7:
        name = name.replace("Political Action Committee", "PAC")
    words, form = name.split(), ""
    if words[-1] in _FORMS:
        form = words.pop()
        form = rng.choice((form, form, "", "", rng.choice(_FORMS[form])))
    if (chance := rng.random()) < 0.07 and len(words) > 2 and "and" not in words[-2:]:
        words.pop()
    elif chance > 0.97:
        words.insert(0, "The")
    elif chance > 0.96 and len(words) > 2:
        words = ["".join(word[0] for word in words if word != "and")]
    words = [rng.choice(_SHORT[w]) if w in _SHORT and rng.random() < 0.4 else w for w in words]
    name = errors.misspelt(" ".join(words), 0.05, rng)
    if rng.random() < 0.3:
        name = name.replace("'", "")
    return f"{name}{rng.choice((' ', ' ', ', '))}{form}" if form else name


def _sites(region: Region, rows: int, rng: random.Random) -> Iterator[_Site]:
    def chain() -> tuple[str, str, str]:
        category = _CATEGORY(rng)
        switchboard = f"800{rng.randrange(2_000_000, 10_000_000)}"
        return company_name(region.town(rng), rng, category), category, switchboard

    chains = zipf([chain() for _ in range(3 + rows // 80)], 3)
    while True:
        town, category = region.town(rng), _CATEGORY(rng)
        address = region.unit(town, "Suite") if rng.random() < 0.35 else region.building(town)
        phone = region.phone(town)
        if rng.random() < 0.18:
            name, category, switchboard = chains(rng)
            branch = f"#{rng.randrange(1, 3000)}", f"- {address.street.name}", f"of {town.name}"
            yield _Site(name, category, address, phone, rng.choice(branch), switchboard)
            continue
        name = company_name(town, rng, category)
        yield _Site(name, category, address, phone)
        if (chance := rng.random()) < 0.03:
            # The owner runs a second business from the same desk.
            category = _CATEGORY(rng)
            sister = f"{name.split()[0]} {rng.choice(_TRADES[category])} LLC"
            yield _Site(sister, category, address, phone)
        elif chance < 0.07:
            # Another business has taken over the premises.
            yield _Site(company_name(town, rng, category), category, address, region.phone(town))


def _cells(site: _Site, rng: random.Random) -> tuple[str, ...]:
    name = typed_company(site.name, rng)
    if site.branch and rng.random() < 0.35:
        name += f" {site.branch}"
    address = errors.missing(formats.typed_address(site.address, rng), 0.03, rng)
    town = formats.typed_town(site.address.street.town.name, rng)
    if rng.random() < 0.2:
        name, address, town = name.upper(), address.upper(), town.upper()
    phone = site.switchboard if site.switchboard and rng.random() < 0.15 else site.phone
    category = site.category if rng.random() < 0.65 else rng.choice(_OTHER_LABELS[site.category])
    phone = errors.missing(formats.typed_phone(phone, rng), 0.18, rng, "N/A")
    return name, address, town, phone, errors.missing(category, 0.12, rng, "Other")


def _records(rows: int, rng: random.Random) -> Iterator[Record]:
    region = Region(rows, rng)
    for entity, site in zip(count(), _sites(region, rows, rng)):
        town = site.address.street.town
        for i in range(_LISTINGS(rng)):
            if i and not site.branch and rng.random() < 0.05:
                site = site._replace(address=region.building(town))
            if i and rng.random() < 0.1:
                site = site._replace(phone=region.phone(town))
            yield entity, _cells(site, rng)


def directory(rows: int, rng: random.Random) -> OneList:
    return OneList(
        "business_name,address,city,phone,category", list(islice(_records(rows, rng), rows))
    )
