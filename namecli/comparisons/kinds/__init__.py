"""The kinds of column. A new one is a file here, a line below, and a rule in `detection.py`."""

from typing import TYPE_CHECKING

from namecli.runtime.registry import Entry, Registry

if TYPE_CHECKING:
    from namecli.comparisons.kinds.base import Kind

KINDS: "Registry[type[Kind]]" = Registry(
    "kind of column",
    __name__,
    Entry("given", "name_parts:GivenNames", "A given name, a nickname or an initial."),
    Entry("middle", "name_parts:MiddleNames", "A middle name or its initial."),
    Entry("family", "name_parts:FamilyNames", "A family name."),
    Entry("suffix", "name_parts:Suffixes", "Jr., Sr. or III."),
    Entry("organisation", "organisations:Organisations", "An organisation's name."),
    Entry("relative", "relatives:Relatives", "The name of a parent, a spouse or another person."),
    Entry("address", "addresses:Addresses", "A house number and a street."),
    Entry("postcode", "postcodes:Postcodes", "A postcode of any country."),
    Entry("place", "places:Places", "A town, a district or a region."),
    Entry("date", "dates:Dates", "A date of birth, in any spelling, or a part of one."),
    Entry("number", "numbers:Numbers", "An age, or another number that may drift."),
    Entry("sex", "sexes:Sexes", "Sex or gender."),
    Entry("identifier", "identifiers:Identifiers", "A passport, patient or registration number."),
    Entry("phone", "phones:Phones", "A phone number."),
    Entry("email", "emails:Emails", "An e-mail address."),
    Entry("country", "countries:Countries", "A country or a nationality."),
    Entry("set", "sets:Sets", "Several values, of which the shared part counts."),
    Entry("text", "text:Text", "Anything else."),
)
