"""Small lists whose right answers are plain to see."""

import csv
import io

PEOPLE = """\
id,name,dob,address,postcode
a1,Ann Tremblett,1980-01-22,4 Elm Road,LS6 2AB
b1,Robert Okonkwo,1971-03-14,19 Mill Lane,M4 5JD
a2,Anne Tremblett,1980-01-22,4 Elm Rd,LS6 2AB
c1,Greta Lindqvist,1955-07-30,7 Quay Street,BS1 4DB
b2,Bob Okonkwo,1971-03-14,19 Mill Lane,M4 5JD
a3,Ann Tremblett,1980-01-22,,LS6 2AB
d1,Paolo Ferrante,1993-11-19,88 High Street,OX1 4BG
"""
CLUSTERS = ["1", "2", "1", "3", "2", "1", "4"]

REGISTER = """\
id,name,dob,postcode
r1,Ann Tremblett,1980-01-22,LS6 2AB
r2,Robert Okonkwo,1971-03-14,M4 5JD
r3,Greta Lindqvist,1955-07-30,BS1 4DB
r4,Paolo Ferrante,1993-11-19,OX1 4BG
r5,Paolo Ferrante,1964-02-25,OX1 4BG
"""
CENSUS = """\
id,name,dob,postcode
q1,Bob Okonkwo,1971-03-14,M4 5JD
q2,Hana Novakova,1988-05-17,G2 3BZ
q3,Paolo Ferrante,,OX1 4BG
q4,Anne Tremblett,1980-01-22,LS6 2AB
"""


def rows_of(text):
    return [*csv.DictReader(io.StringIO(text))]


def text_of(rows):
    file = io.StringIO()
    writer = csv.DictWriter(file, [*rows[0]], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return file.getvalue()


def without(column, text):
    return text_of([{k: v for k, v in row.items() if k != column} for row in rows_of(text)])


def groups(result, key="id"):
    """The ids in each cluster, in the order of the rows."""
    found = {}
    for row in result.rows:
        found.setdefault(row["cluster_id"], []).append(row[key])
    return [" ".join(ids) for ids in found.values()]
