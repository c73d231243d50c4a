"""The words around a header's noun: "Ship-to City", "Restmenge", "Date de livraison confirmée".

They say whose, or at which stage, a value is, and so which of several columns is meant.
"""

from collections.abc import Set
from functools import cache, lru_cache
from typing import Literal

from sdvrp_core._intake.cells.grid import word_set, words
from sdvrp_core._intake.vocabulary import header_words

Tag = Literal[
    # How a party or a document is given, and whose a name or a place is:
    "name", "number", "reference", "document",
    "ship_to", "site", "address", "buyer", "payer", "customer",
    # The stage of a date or a quantity, and what a weight covers:
    "delivery", "ship", "load", "wanted", "confirmed", "moved",
    "open", "done", "gross", "total", "base", "each",
    # Not from these words, but from the rules in `columns/`:
    "doubted",  # only its cells speak for its role, so the user is asked
    "appointed",  # single times, taken for the earliest
    "answered",  # a status, since the user has left a row out for a word in it
    "days",  # a status that holds weekdays, or dates
]  # fmt: skip
Tags = frozenset[Tag]
_WORDS: dict[Tag, str] = {
    "name": "name, name 1, nom, nom 1, nome, nome 1, nombre, bezeichnung, description, désignation,"
    "descrizione, descripción, beschreibung, kurztext, text, desc, display name",
    "number": "number, nummer, numero, num, no, nr, n, id, code, cod, codice, codigo",
    "reference": "ref, reference, referenz, riferimento",
    "ship_to": "ship to, ship to party, ship to pt, deliver to, consignee, recipient,"
    "goods recipient, partner shipping, lief an, lieferung an, empfänger, warenempfänger,"
    "warenempf, destinataire, réceptionnaire, réceptionnaire de marchandises, réceptionn,"
    "client livré, livré à, livrer à, destinatario, destinatario merci, destinatario merce,"
    "dest, dest merci, spedire a, consegnare a, destinatario de mercancías, envío a",
    "site": "site, job site, construction site, chantier, baustelle, baustellen, cantiere, obra",
    "address": "delivery address, shipping address, ship to address, ship address, site address,"
    "delivery location, delivery point, delivery place, destination, unloading point,"
    "lieferadresse, lieferanschrift, lief an adresse, abladestelle, entladestelle, abladeort,"
    "adresse de livraison, adresse destinataire, lieu de livraison, point de livraison,"
    "indirizzo di consegna, indirizzo di spedizione, luogo di consegna, destinazione,"
    "dirección de entrega, dirección de envío, destino",
    "buyer": "sold to, sold to party, sold to pt, sell to, buyer, ordering party, partner,"
    "auftraggeber, auftr geber, auftr geb, auftraggeb, besteller, verk an, verkauf an,"
    "donneur d'ordre, donn ordre, acheteur, committente, vendere a, solicitante, venta a",
    "payer": "bill to, bill to party, invoice to, invoice address, billing address, payer, rech an,"
    "regulierer, rechnungsempfänger, rechnungsadresse, payeur, client facturé,"
    "adresse de facturation, fatturare a, pagatore, indirizzo di fatturazione, pagador",
    "customer": "customer, kunde, kunden, client, cliente",
    "document": "document, doc, sales document, sales doc, sd document, sd doc, origin doc,"
    "source document, so, beleg, verkaufsbeleg, verkaufsb, vertriebsbeleg, vertr beleg,"
    "verkaufsauftrag, kundenauftrag, document de vente, doc vente, document commercial,"
    "commande client, documento, documento di vendita, doc vendita, ordine di vendita,"
    "ordine cliente, documento de ventas",
    "delivery": "delivery, deliv, dlv, deliver, liefer, lief, lieferung, anliefer, anlieferung,"
    "livraison, livr, consegna, cons, entrega",
    "ship": "ship, shipping, shipment, versand, expédition, spedizione, envío",
    "load": "dispatch, despatch, loading, load, goods issue, gi, goods movement, warenausgang,"
    "warenausgangs, warenausg, wa, lade, verlade, préparation, chargement, sortie de marchandises,"
    "carico, uscita merci, carga",
    "moved": "rescheduled, rescheduled to, postponed to, moved to, verschoben, verschoben auf,"
    "reporté au, reportée au, rinviato al, posticipato al, aplazado al",
    "wanted": "requested, request, req, reqd, required, desired, need by, planned, plan, scheduled,"
    "schedule line, expected, wunsch, gewünscht, gewünschtes, gewünschter, geplant, geplantes,"
    "geplante, geplanter, gepl, erwartetes, demandée, souhaitée, prévue, planifiée, richiesta,"
    "prevista, pianificata, programmata, solicitada",
    "confirmed": "backorder, backordered,"
    "confirmed, confirm, conf, promised, committed, commitment, revised, new,"
    "bestätigt, bestätigte, bestätigtes, bestätigter, bestä, zugesagt, zugesagtes, zugesagter,"
    "neu, neues, neuer, confirmée, promise, nouvelle, confermata, promessa, confirmada",
    "open": "open, outstanding, remaining, remainder, balance, backlog, undelivered, unshipped,"
    "pending, unfulfilled, bal, o/s, to go, still to go, ral, davon offen, noch offen,"
    "restant à livrer,"
    "left, to ship, to deliver, to be delivered, offen, offene, offenes, rest, zu liefern,"
    "zu liefernde, noch zu liefern, ouverte, ouvert, restante, restant, reste, reliquat, solde,"
    "à livrer, à expédier, en cours, aperta, residua, residuo, inevasa, inevaso, rimanente,"
    "da spedire, da consegnare, da evadere, pendiente, pdte, pendiente de servir",
    "done": "cancelled, canceled, storniert, stornierte, annulée, annullata,"
    "delivered to date, delivered so far, shipped to date, shipped so far, davon geliefert,"
    "bisher geliefert, déjà livré, già consegnato, già consegnata, ya entregado, entregado,"
    "servida,"
    "already shipped, dispatched, despatched, fulfilled, ausgeliefert, ausgelieferte,"
    "delivered, shipped, already delivered, geliefert, gelieferte, gel, bereits geliefert,"
    "livrée, livré, déjà livrée, expédiée, consegnata, consegnato, spedita, evasa, entregada",
    "gross": "gross, brutto, brut, lordo, bruto",
    "total": "total, totale, gesamt, net, netto, cumulative, line",
    "base": "base, basis",
    "each": "unit, each, per piece, per bag, per load, per trip, per truck, stück, einzel,"
    "pro fuhre, pro fahrt, unitaire, par voyage, unitario, per viaggio",
}
_FILLERS = word_set(header_words.FILLERS)
SHIP_TO: Tags = frozenset(("ship_to", "site", "address", "delivery", "ship"))
NAMING: Tags = frozenset(("name", "number", "reference"))
_PLACE = SHIP_TO | NAMING | {"buyer", "customer"}
_FITTING: dict[str, Set[str]] = {
    "customer": SHIP_TO | NAMING | {"buyer", "payer"},
    "order": NAMING | {"document", "delivery"},
    "line": frozenset(("number", "document")),
    "quantity_kg": {"delivery", "ship", "load", "wanted", "confirmed", "moved", "open", "done"}
    | {"gross", "total", "base", "each"},
    "unit": frozenset(("number", "base")),
    "date": frozenset(("delivery", "ship", "load", "wanted", "confirmed", "moved")),
    **dict.fromkeys(("postcode", "town", "country", "postcode_town"), _PLACE),
    **dict.fromkeys(("lat", "lon", "coordinates"), _PLACE - NAMING),
}
# What a header means that is nothing but such words, like "Ship-to Name" or "Outstanding".
_ALONE = {
    **dict.fromkeys(("ship_to", "site", "address", "buyer", "payer"), "customer"),
    "document": "order",
    "open": "quantity_kg",
    "done": "quantity_kg",
}


def key_of(said: tuple[str, ...]) -> str:
    """The words as they are looked up: run together, without articles."""
    return "".join(word for word in said if word not in _FILLERS) or "".join(said)


@cache
def keys_of(phrase: str) -> tuple[str, str]:
    """Under which a phrase of the vocabulary is found: without its articles, and with them."""
    said = words(phrase)
    return key_of(said), "".join(said)


_TAGS = {
    key: tag
    for tag, phrases in _WORDS.items()
    for one in phrases.split(",")
    for key in keys_of(one)
}


@lru_cache(maxsize=4096)
def peeled(key: str, depth: int = 3) -> tuple[tuple[str, Tags], ...]:
    """Each way to take such words off the ends: what is left, and what they said."""
    found = []
    for size in range(min(len(key), 30), 0, -1):
        for end, rest in ((key[:size], key[size:]), (key[-size:], key[:-size])):
            if tag := _TAGS.get(end):
                found.append((rest, frozenset([tag])))
                deeper = peeled(rest, depth - 1) if depth > 1 else ()
                found += [(stem, tags | {tag}) for stem, tags in deeper]
    return tuple(dict.fromkeys(found))


def fits(table: str, column: str, kind: str, tags: Tags) -> bool:
    """Whether the column is still itself with these words. An "Order date" is no date to plan."""
    if table == "Orders" or (
        table == "Customers" and not (column == "customer" and "address" in tags)
    ):
        return tags <= _FITTING.get(column, NAMING if kind == "name" else set())
    return kind == "name" and tags <= NAMING


def meant_alone(tags: Tags) -> str | None:
    if tags in ({"delivery", "name"}, {"ship", "name"}):
        return "customer"
    return next((column for tag, column in _ALONE.items() if tag in tags), None)
