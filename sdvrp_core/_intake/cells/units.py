"""The units that each kind of amount may come in."""

from sdvrp_core._intake.cells.grid import folded, word_set

# Each kind's first unit is the one that a day is stored in.
FACTORS: dict[str, dict[str, float]] = {
    "mass": {"kg": 1, "t": 1000},
    "duration": {"min": 1, "h": 60, "s": 1 / 60},
    "distance": {"km": 1, "m": 0.001, "miles": 1.609344},
    "emission": {"kg/km": 1, "g/km": 0.001},
    "number": {"": 1, "%": 0.01},
    "money": {"": 1},
    "speed": {"km/h": 1},
}
FOREIGN = "foreign"  # a real unit that would take a density or a guess to convert
CURRENCIES = "CHF, EUR, USD, GBP, Fr, SFr, Euro, Euros, Francs, Franken"

_WORDS = {
    "mass": {
        "kg": "kg, kgs, kgm, kilo, kilos, kilogram, kilograms, kilogramm, kilogramme, kilogrammes,"
        "chili, chilogrammi, kilogramos",
        "t": "t, to, tn, tm, mt, tne, ton, tons, tonne, tonnes, tonnen, tonnellata, tonnellate,"
        "tonelada, toneladas, tonnage, tonnes métriques, metric tons",
        FOREIGN: "lb, lbs, pounds, m3, cbm, l, litres, liters, liter, litri, litros, g, q, qli, dt,"
        "quintali, kt, bags, sacs, säcke, sack, sacchi, sacos, pallets, palettes, paletten, pcs,"
        "pieces, stk, stück, loads, trucks, fuhren, voyages, short tons, 100 kg, 1000 t",
    },
    "duration": {
        "min": "min, mins, mn, m, minute, minutes, minuten, minuti, minuto, minutos",
        "h": "h, hr, hrs, hour, hours, std, stunde, stunden, heure, heures, ora, ore, hora, horas,"
        "h:mm, hh:mm, h:min, hh:mm:ss, h:mm:ss",
        "s": "s, sec, secs, sek, seconds, sekunden, secondes, secondi, segundos",
        FOREIGN: "days, tage, jours, giorni, días, mm:ss",
    },
    "distance": {
        "km": "km, kms, kilometres, kilometers, kilometer, chilometri, kilómetros",
        "m": "m, metres, meters, meter, metri, metros",
        "miles": "mi, miles, meilen, miglia, millas",
    },
    "emission": {"kg/km": "kg, kg/km, kg per km", "g/km": "g, g/km, g per km"},
    "number": {"%": "%, percent, prozent", "": "x"},
    "money": {"": CURRENCIES},
    "speed": {"km/h": "km/h, kph"},
}
UNIT_WORDS: dict[str, dict[str, str]] = {
    kind: {word: unit for unit, spellings in units.items() for word in word_set(spellings)}
    for kind, units in _WORDS.items()
}
SPOKEN = {"t": "tonnes", "h": "hours", "min": "minutes", "s": "seconds", "m": "metres"}


def unit_named(kind: str, text: str) -> str | None:
    """The unit that this text names, FOREIGN, or None."""
    if kind == "duration" and text == "'":
        return "min"
    return UNIT_WORDS.get(kind, {}).get(folded(text))


def base_unit(kind: str) -> str:
    return next(iter(FACTORS.get(kind, {""})))
