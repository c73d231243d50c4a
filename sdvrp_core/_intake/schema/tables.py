"""The one declaration of every table and column. Reading, the template and the manual follow it."""

from dataclasses import replace
from functools import partial

from sdvrp_core._intake.schema.column import Column, Table

_Key = partial(Column, kind="name", required=True)
_Minutes = partial(Column, kind="duration", allowed=(0, 1440), usual=(2, 300))
_Hours = partial(_Minutes, allowed=(0, 2880), usual=(30, 1440), whole=True)
_Mass = partial(Column, kind="mass", required=True, whole=True)
_Factor = partial(Column, kind="number", default="1", allowed=(0, 20), usual=(0.2, 5))
_Gap = partial(_Minutes, usual=(1, 1440), whole=True)
_Bays = partial(Column, "bays", "bays")
_Money = partial(Column, kind="money", allowed=(0, 1e9), usual=(0.01, 1e7))

PLACE = (
    Column("lat", "degrees", "Latitude, such as 46.657.", allowed=(-90, 90)),
    Column("lon", "degrees", "Longitude, such as 6.546.", allowed=(-180, 180)),
    Column("postcode", "text", "Finds the place when there are no coordinates."),
    Column("town", "text", "Finds the place, alone or with the postcode."),
    Column("country", "text", "Tells equal postcodes and towns apart, such as CH or France."),
)
_WINDOW = (
    Column("earliest", "clock", "Unloading starts at this time or later."),
    Column("latest", "clock", "Unloading starts at this time or earlier."),
    Column("closed", "spans", "No unloading starts in these spans, such as a lunch break."),
)
_BARS = (
    Column("barred_customers", "names", "Customers that it may not serve."),
    Column("barred_products", "names", "Products that it may not carry."),
)
DENSITY = Column(
    "density",
    "density",
    "Turns its m³ or litres into kg.",
    default="the setting density",
    allowed=(10, 25_000),
    usual=(50, 8000),
)
_UNLOAD = _Minutes("unload_min", meaning="Time to unload one truck.", default="35")
# An order list that says where its customers are needs no Customers table.
CUSTOMER_DETAILS = (*PLACE, _UNLOAD)

ORDERS = Table(
    "Orders",
    "What the customers want on the day. A large order takes several trips.",
    (
        Column("order", "name", "The order's own number.", default="numbered"),
        _Key("customer", meaning="Who receives it."),
        Column("product", "name", "What is delivered.", default="one unnamed product"),
        _Mass("quantity_kg", meaning="How much.", allowed=(1, 1e7), usual=(200, 1e6)),
        Column("exact", "flag", "One trip brings exactly this quantity.", default="no"),
        Column("date", "date", "The day of delivery, in a file that covers several."),
        *_WINDOW,
        Column("finish_by", "clock", "The last unloading has ended by this time."),
        _Gap("min_gap_min", meaning="Least time from the end of one unloading to the next."),
        _Gap("max_gap_min", meaning="Most time from the end of one unloading to the next."),
        Column(
            "priority",
            "priority",
            "If not all can be served, a higher number goes first.",
            default="0",
            allowed=(-1e6, 1e6),
        ),
        Column("street", "text", "Street and number, for the run sheet.", default="the customer's"),
        *(
            replace(column, meaning="As in Customers, for a customer not listed there.", default="")
            for column in CUSTOMER_DETAILS
        ),
    ),
    required=True,
)
CUSTOMERS = Table(
    "Customers",
    "The delivery sites. Not needed if the orders give each customer's place.",
    (
        _Key("customer", meaning="The site's name or number."),
        *CUSTOMER_DETAILS,
        *_WINDOW,
        _Bays("How many trucks can unload at once.", default="the setting site_bays"),
        Column("street", "text", "Street and number. It is printed, but finds no place."),
    ),
    required=True,
)
TRUCKS = Table(
    "Trucks",
    "The fleet of the day.",
    (
        _Key("truck", meaning="The truck's name or number."),
        _Mass("capacity_kg", meaning="A full load.", allowed=(100, 2e5), usual=(500, 1e5)),
        _Hours("available_min", meaning="It is back this long after its start.", default="540"),
        Column("start", "clock", "When its day begins.", default="06:00"),
        Column("latest_start", "clock", "Its day may begin as late as this.", default="its start"),
        Column("home", "name", "The depot where it starts and ends.", default="the first factory"),
        Column("rail", "flag", "It can load at rail depots.", default="no"),
        Column("rented", "flag", "It is hired, and used only where that pays.", default="no"),
        Column("absent", "flag", "It is in the fleet, but not there on this day.", default="no"),
        Column("driver", "name", "Who drives it."),
        Column("type", "name", "A kind of truck that has its own rows in Travel."),
        _Factor("drive_factor", meaning="Multiplies its driving times.", allowed=(0.05, 20)),
        _Factor("handling_factor", meaning="Multiplies its loading and unloading times."),
        Column("preloaded", "name", "The product that it already holds for its first trip."),
        Column("first_order", "name", "The order that its first trip must serve."),
        *_BARS,
        _Money("cost_per_hour", meaning="Cost of an hour on the job."),
        _Money("cost_per_km", kind="mileage", meaning="Cost of a kilometre."),
        _Money("fixed_cost", meaning="Cost of using it at all on the day."),
        Column("co2_kg_per_km", "emission", "CO2 emitted.", allowed=(0, 50), usual=(0.01, 5)),
    ),
    required=True,
)
DEPOTS = Table(
    "Depots",
    "Where trucks load or live: at least one factory, and any rail depots and yards.",
    (
        _Key("depot", meaning="The depot's name."),
        Column("kind", "kind", "At a yard, trucks live but cannot load.", required=True),
        *PLACE,
        _Minutes("load_min", meaning="Time to load one truck.", default="20"),
        Column("products", "names", "What a factory makes.", default="all"),
        _Bays("How many trucks can load at once.", default="no limit"),
        Column("earliest", "clock", "Loading starts at this time or later."),
        Column("latest", "clock", "Loading starts at this time or earlier."),
        Column("closed", "spans", "No loading starts in these spans."),
    ),
    required=True,
)
DRIVERS = Table(
    "Drivers",
    "Drivers' hours and restrictions, on top of those of their truck.",
    (
        _Key("driver", meaning="The driver's name or number."),
        _Hours("available_min", meaning="The longest day.", default="the truck's"),
        Column("trucks", "names", "The trucks that they may drive.", default="any"),
        Column("barred_customers", "names", "Customers that they may not serve."),
        Column("barred_products", "names", "Products that they may not carry."),
    ),
)
STOCK = Table(
    "Stock",
    "What the rail depots hold. They have nothing else, and a factory never runs out.",
    (
        _Key("depot", meaning="A rail depot."),
        _Key("product", meaning="What it holds."),
        _Mass("quantity_kg", meaning="How much.", allowed=(0, 1e9), usual=(1000, 1e7)),
    ),
)
PRODUCTS = Table(
    "Products",
    "Products that are slower or quicker to handle, or are ordered by volume.",
    (
        _Key("product", meaning="The product's name."),
        _Factor("handling_factor", meaning="Multiplies its loading and unloading times."),
        DENSITY,
    ),
)
HANDLING = Table(
    "Handling",
    "Loading or unloading times that replace the computed ones. The most specific row wins.",
    (
        _Key("location", meaning="A depot or a customer."),
        Column("truck", "name", "The truck that the row is for.", default="any"),
        Column("product", "name", "The product that the row is for.", default="any"),
        _Minutes("minutes", meaning="Time to load or unload there.", required=True),
    ),
)
TASKS = Table(
    "Tasks",
    "Other work that keeps a truck at its home.",
    (
        _Key("truck", meaning="The truck."),
        Column("task", "text", "What is done, such as Maintenance.", default="Task"),
        _Minutes("minutes", meaning="Its length.", required=True, usual=(5, 1440), whole=True),
        Column("when", "when", "The start or the end of its day, or a time.", default="start"),
    ),
)
TRAVEL = Table(
    "Travel",
    "Driving times. One direction serves for both, and pairs not listed come from coordinates.",
    (
        _Key("from", meaning="A depot or a customer.", attribute="origin"),
        _Key("to", meaning="A customer or a depot.", attribute="destination"),
        _Minutes(
            "minutes", meaning="Driving time.", required=True, allowed=(0, 1e5), usual=(2, 900)
        ),
        Column("km", "distance", "Length of the road.", allowed=(0, 20_000), usual=(0.01, 999)),
        Column("type", "name", "A truck type: it replaces the general row and the drive_factor."),
    ),
)
SETTINGS_TABLE = Table(
    "Settings",
    "Settings that differ from their defaults.",
    (
        Column("name", "text", "The setting.", required=True),
        Column("value", "value", "Its value.", required=True),
    ),
)
_DAY = (ORDERS, CUSTOMERS, TRUCKS, DEPOTS, DRIVERS, STOCK, PRODUCTS, HANDLING, TASKS, TRAVEL)
TABLES = {table.name: table for table in (*_DAY, SETTINGS_TABLE)}

# A plan made by hand. It is read like a day's tables, but is no part of a day.
TRIPS = Table(
    "Trips",
    "A plan made by hand, with one row for each trip.",
    (
        Column("plan", "text", "Tells several plans in one file apart."),
        _Key("truck", meaning="The truck."),
        Column("position", "number", "The trip's place in the truck's day.", default="row order"),
        _Key("order", meaning="The order that the trip serves."),
        Column("depot", "name", "Where it loads.", default="the nearest factory"),
        Column("load_at", "moment", "When loading starts.", default="worked out"),
        Column("unload_at", "moment", "When unloading starts.", default="worked out"),
    ),
)
