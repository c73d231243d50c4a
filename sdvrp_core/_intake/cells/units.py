"""The units that each kind of amount may come in."""

import re

from sdvrp_core._intake.cells.grid import folded, word_set

_POUND, _MILE = 0.45359237, 1.609344
_CUBIC_FOOT = 28.316846592  # litres
TON = "ton"  # neither metric, short nor long, until the setting of that name says which
TONS = {"metric": 1000, "short": 2000 * _POUND, "long": 2240 * _POUND}
LITRES = {
    "m³": 1000,
    "l": 1,
    "yd³": 27 * _CUBIC_FOOT,
    "ft³": _CUBIC_FOOT,
    "US gal": 3.785411784,
    "UK gal": 4.54609,
}
# Each kind's first unit is the one that a day is stored in. The second is the one that numbers
# with no unit may also be in.
FACTORS: dict[str, dict[str, float]] = {
    "mass": {
        "kg": 1,
        "t": 1000,
        "lb": _POUND,
        "short tons": TONS["short"],
        "long tons": TONS["long"],
        "quintals": 100,
        TON: TONS["metric"],
        **LITRES,
    },
    "density": {
        "kg/m³": 1,
        "t/m³": 1000,
        "lb/ft³": 1000 * _POUND / LITRES["ft³"],
        "lb/yd³": 1000 * _POUND / LITRES["yd³"],
    },
    "duration": {"min": 1, "h": 60, "s": 1 / 60},
    "distance": {"km": 1, "m": 0.001, "miles": _MILE},
    "length": {"m": 1, "cm": 0.01, "ft": 0.3048},
    "emission": {
        "kg/km": 1,
        "g/km": 0.001,
        "kg/mile": 1 / _MILE,
        "g/mile": 0.001 / _MILE,
        "lb/mile": _POUND / _MILE,
        "kg/100 km": 0.01,
    },
    "number": {"": 1, "%": 0.01},
    "money": {"": 1},
    "mileage": {
        "per km": 1,
        "per mile": 1 / _MILE,
        "per 100 km": 0.01,
        "cents per km": 0.01,
        "cents per mile": 0.01 / _MILE,
    },
    "speed": {"km/h": 1, "mph": _MILE},
}
FOREIGN = "foreign"  # a real unit that it would take a guess to convert
CURRENCIES = "CHF, EUR, USD, GBP, CAD, AUD, Fr, SFr, Euro, Euros, Francs, Franken"
CURRENCY = re.compile(
    rf"(?:US)?[€$£]|(?<![a-z])({CURRENCIES.replace(', ', '|')})(?![a-z])\.?", re.IGNORECASE
)
_MINUTES = "min, mins, mn, minute, minutes, minuten, minuti, minuto, minutos"

# The three-letter codes are those of UN/ECE Recommendation 20, which order systems export.
_WORDS = {
    "mass": {
        "kg": "kg, kgs, kgm, kilo, kilos, kilogram, kilograms, kilogramm, kilogramme, kilogrammes,"
        "chili, chilogrammi, kilogramos",
        "t": "t, to, tm, mt, tne, tonne, tonnes, tonnen, tonnellata, tonnellate, tonelada,"
        "toneladas, tonnes métriques, metric ton, metric tons, metric tonne, metric tonnes,"
        "tons metric, ton metric",
        TON: "ton, tons, tn, tonnage",
        "lb": "lb, lbs, lbr, pound, pounds, libras, libbre",
        "quintals": "dtn, qli, ql, quintale, quintali, dezitonnen",
        "short tons": "short ton, short tons, us ton, us tons, ton us, tons us, ton short,"
        "tons short, sh tn, stn, ston",
        "long tons": "long ton, long tons, uk ton, uk tons, ton uk, tons uk, ton long, tons long,"
        "imperial ton, imperial tons, ltn, lton",
        "m³": "m3, cbm, mtq, mc, cu m, cubic metre, cubic metres, cubic meter, cubic meters,"
        "kubikmeter, mètres cubes, metri cubi, metros cúbicos",
        "l": "l, ltr, litre, litres, liter, liters, litri, litro, litros",
        "yd³": "yd3, ydq, cy, cu yd, cu yds, cubic yard, cubic yards",
        "ft³": "ft3, ftq, cu ft, cubic foot, cubic feet",
        "US gal": "us gal, gal us, gll, us gallon, us gallons",
        "UK gal": "uk gal, gal uk, gli, imp gal, imperial gallon, imperial gallons",
        # ST is pieces or short tons, LT litres or long tons, and DT 100 kg or dry tons.
        FOREIGN: "st, lt, gal, gallons, cwt, g, q, dt, kt, bag, bags, sac, sacs,"
        "säcke, sack, sacchi, sacos, pal, pallet, pallets, palettes, paletten, pc, pcs, ea, each,"
        "piece, pieces, units, stk, stück, loads, trucks, fuhren, voyages, 100 kg, 1000 t, 1000 lb,"
        "1000 lbs, 1000 l",
    },
    "density": {
        "kg/m³": "kg/m3, kg per m3, g/l",
        "t/m³": "t/m3, t per m3, to/m3, kg/l, kg per l, kg/dm3, g/cm3, g/ml",
        "lb/ft³": "lb/ft3, lbs/ft3, lb/cu ft, pcf",
        "lb/yd³": "lb/yd3, lbs/yd3, lb/cu yd, lb/cy",
    },
    "duration": {
        "min": f"{_MINUTES}, m",
        "h": "h, hr, hrs, hour, hours, std, stunde, stunden, heure, heures, ora, ore, hora, horas,"
        "h:mm, hh:mm, h:min, hh:mm:ss, h:mm:ss",
        "s": "s, sec, secs, sek, seconds, sekunden, secondes, secondi, segundos",
        FOREIGN: "days, tage, jours, giorni, días, mm:ss",
    },
    "clock": {"min": _MINUTES, "HH:MM": "h:min, hh:min, am/pm", "am": "am", "pm": "pm"},
    "window": {"min": _MINUTES, "HH:MM": "h:min, hh:min"},
    "distance": {
        "km": "km, kms, kilometres, kilometers, kilometer, chilometri, kilómetros",
        "m": "m, metres, meters, meter, metri, metros",
        "miles": "mi, mile, miles, meilen, miglia, millas",
    },
    "length": {"m": "m, metres, meters, meter, metri, metros", "cm": "cm", "ft": "ft, feet"},
    "emission": {
        "kg/km": "kg, kg/km, kg per km",
        "g/km": "g, g/km, g per km",
        "kg/mile": "kg/mi, kg/mile, kg per mile",
        "g/mile": "g/mi, g/mile, g per mile",
        "lb/mile": "lb/mi, lb/mile, lbs/mile, lb per mile, lbs per mile",
    },
    "number": {"%": "%, percent, prozent", "": "x"},
    "money": {"": CURRENCIES},
    "mileage": {
        "per km": f"km, per km, {CURRENCIES}",
        "per mile": "mi, mile, per mi, per mile",
        "per 100 km": "100 km, per 100 km",
    },
    "speed": {"km/h": "km/h, kph", "mph": "mph"},
}
UNIT_WORDS: dict[str, dict[str, str]] = {
    kind: {word: unit for unit, spellings in units.items() for word in word_set(spellings)}
    for kind, units in _WORDS.items()
}
SPOKEN = {"t": "tonnes", "h": "hours", "min": "minutes", "s": "seconds", "m": "metres"}


class Nominal(float):
    """The kg of a ton that is taken for metric, or of a volume that is taken for water.

    That is near enough to judge a number by. The true weight needs the day's settings and products.
    """

    unit: str

    def __new__(cls, kg: float, unit: str) -> "Nominal":
        self = super().__new__(cls, kg)
        self.unit = unit
        return self

    @property
    def amount(self) -> float:
        return round(self / FACTORS["mass"][self.unit], 9)


def unit_named(kind: str, text: str) -> str | None:
    """The unit that this text names, FOREIGN, or None."""
    if kind == "duration" and text == "'":
        return "min"
    return UNIT_WORDS.get(kind, {}).get(folded(text.replace("(s)", "")))


def base_unit(kind: str) -> str:
    return next(iter(FACTORS.get(kind, {""})))
