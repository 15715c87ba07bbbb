"""CSV that Excel opens rightly."""

BYTE_ORDER_MARK = "\ufeff"


def for_excel(csv: str) -> str:
    """Start CSV with the byte-order mark. Without it Excel assumes the local code page, and garbles accents."""
    return BYTE_ORDER_MARK + csv.removeprefix(BYTE_ORDER_MARK)
