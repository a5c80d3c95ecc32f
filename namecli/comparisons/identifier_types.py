"""The abbreviations that stand before an identifier and give its type, as in `IMO 9000003`."""

ABBREVIATIONS = (
    r"IMO|MMSI|INN|OGRN(?:IP)?|KPP|OKPO|TIN|BIN|UNP|VAT|SSN|NI[EFT]|RUC|RFC|RIF|CURP|CUIT|DNI"
    r"|ISIN|USCC|LEI|BIK|CNIC|SWIFT|BIC"
)
"""Alternatives of a regular expression."""
