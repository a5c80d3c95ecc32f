"""The kind of a column, from the headers and the cells that real files have."""

import pytest

from namecli._native.core import Strings
from namecli.comparisons.detection import kind_of, sample_of

# The kind, some cells, and the headers under which they are of that kind. "" is no header.
COLUMNS = [
    ("date", "1962-11-23|1745-03-21|1701-12-30", "|dob|DateOfBirth|date_of_birth|Geburtsdatum"),
    ("date", "1745-03-21|1701-12-30", "|3|Status Date"),
    ("date", "1962|1745", "|birth_year|BIRTHYR|by|yob"),
    ("date", "11231962|01021970", "|TRANSACTION_DT|registr_dt"),
    ("date", "22973|30001", "Birthdate|fecha_nac|Дата рождения|出生日期|D.O.B.|data di nascita"),
    ("date", "621123|700304", "born|geboortedatum|Date de naissance"),
    ("number", "45|7|61", "AGE|age_at_year_end|Edad|Âge|mother_age"),
    ("sex", "M|F|F|U", "|gender_code|SEX"),
    ("sex", "1|2", "SEX|Geschlecht|Пол|性别"),
    ("sex", "0|1", "sex"),
    ("sex", "H|M", "Sexo|Género"),
    ("email", "ann@example.org", "|emailaddress1|E-mail Address|Courriel"),
    ("phone", "9195550100|3365550199", "|full_phone_number|mobilephone|telephone1|Company Phone"),
    ("phone", "612345678|912345678", "Teléfono|Móvil|Телефон"),
    ("postcode", "27514|2134", "zip_code|mail_zipcode|contbr_zip|ZIP5|Mailing Zip/Postal Code|PLZ"),
    ("postcode", "27514|2134", "address1_postalcode|Código postal|Code postal|postcode|birth_zip"),
    ("postcode", "275141234|02134", "ZIP_CODE"),
    ("postcode", "SW1A 1AA|LS1 4AB", "|enum_pc"),
    ("address", "12 Mill Lane|9 Oak Rd", "|res_street_address|mail_addr1|contributor_street_1"),
    ("address", "12 Mill Ln|9 Oak Rd", "Postal Address|address1_line1|Mailing Street|Street, City"),
    ("address", "Hauptstr. 12|Lindenweg 3", "|Straße|Anschrift|Адрес"),
    ("address", "12 rue de la Paix|C/ Mayor, 12", "|Adresse|Dirección"),
    ("address", "12|7|104", "street_number|house_num|Hausnummer"),
    ("address", "stanley street|pinkerton circuit", "address_1|street_name"),
    ("place", "Apt 4|Suite 200", "address_2|mail_addr2"),
    ("place", "Raleigh|Durham", "res_city_desc|county_desc|CITY|suburb|Address 1: City|Wohnort"),
    ("place", "Raleigh|Durham", "birth_place|birthplace|BPL|father_birthplace|Lieu de naissance"),
    ("place", "Raleigh|Durham", "employer_city|Postal City|Población|Город|MailingCity"),
    ("place", "NC|NC|NC|CA|TX", "|state_cd|contbr_st|birth_state|address1_stateorprovince"),
    ("place", "1|32|92", "county_id|precinct|ward"),
    ("country", "DE|CA|IN", "|Country of birth|Staatsangehörigkeit|Address 1: Country/Region"),
    ("country", "840|276", "country_code"),
    ("identifier", "1234567|7654321", "|soc_sec_id|voter_reg_num|State Voter ID|Company ID"),
    ("identifier", "123-45-6789|987-65-4321", "|SSN"),
    ("identifier", "9434765919|9434765870", "NHS number|Passport No|ИНН"),
    ("identifier", "C00401224|AA123456", "|CMTE_ID|ncid"),
    ("organisation", "Acme Ltd|Retired", "EMPLOYER|contbr_employer|Company Name|parent company"),
    ("relative", "Ann Lee|Bo Kim", "mother|Father's name|spouse_first_name|mother's maiden name"),
    ("family", "Lee|Kim", "maiden_name|Geburtsname|last_name"),
    ("given", "Ann|Bo", "first_name|given_name"),
    ("text", "Farmer|Clerk", "|OCCUPATION|father_occupation|mother tongue|company type"),
    ("text", "Mr.|Ms.|Mr|Mrs.|MS", "|Salutation|Title"),
    ("place", "(41.8781, -87.6298)|POINT (-87.6298 41.8781)", "|LOCATION"),
    ("place", "41.878113|41.902207", "Latitude|lng"),
    ("identifier", "4223|2450", "Account #|Member#"),
    ("organisation", "Joe's Pizza|Acme", "DBA|DOING BUSINESS AS NAME|Vendor Name"),
    ("text", "M|W|M|S", "Marital Status|MARST|Condition|race_code|Color"),
    ("text", "V1001|V-1962|C1970", "|Vendor"),
    ("date", "c1962|c1970", "born"),
    ("text", "Y|N", "|drivers_lic|Email Opt Out|Do Not Phone|has_address"),
    ("text", "No|No|No|Yes", "|citizenship"),
    ("text", "1250.00|25000.50", "|TRANSACTION_AMT"),
    ("text", "192.168.10.12|10.20.30.140", "|IP Address"),
    ("text", "18-25|41-65", "age_group"),
    ("text", "22973|30001", "|code"),
    ("text", "4223|2450|2010", ""),
    ("set", "Lee; Kim|Okafor; Varga; Dunn", "|coauthors"),
]


@pytest.mark.parametrize(("kind", "cells", "headers"), COLUMNS)
def test_real_headers(kind, cells, headers):
    found = {header: kind_of(cells.split("|"), header).name for header in headers.split("|")}
    assert found == dict.fromkeys(found, kind)


def test_a_few_odd_cells_do_not_change_the_kind():
    cells = Strings(["Iraqi"] * 101 + ["(1) Somali (2) Swedish", "see file", "stateless"])
    assert kind_of(sample_of(cells)).name == "country"
