"""Compare: equal and shared memory in two to eight series, and a screen of many."""

from lmcore.core.errors import InputError
from lmcore.ui.pages.compare import many, pair
from lmcore.ui.shared import shell
from lmcore.ui.shared.text import show_error

shell.plain_page("Compare")
try:
    if pair.MODE.get() == "screen":
        many.page()
    else:
        pair.page(shell.shared_series(uses=("m", "q", "level"), has_own_sliders=True))
except InputError as error:
    show_error(error)
