"""Which of a sheet's columns plays which role, judged by header, unit and values.

`recognise.py` gives each column the role that it may play: by its header, then by the rules in
`hours.py`, `order_lists.py`, `places.py`, `fleets.py`, `status.py` and `units.py`. `weigh.py`
chooses one column for each role, as `party.py` and `quantity.py` judge, and says which or asks. It
may be worked out from several (`derived.py`). `unread.py` names the rest.
"""
