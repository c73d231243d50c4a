"""What order systems and fleet lists call the state of a row, in five languages."""

_AWAY = (
    "sick, ill, sick leave, leave, on leave, holiday, vacation, off, day off, off duty, away,"
    "absent, unavailable, inactive, retired, krank, urlaub, ferien, abwesend, inaktiv, malade,"
    "congé, congés, vacances, absente, indisponible, inactif, malato, malattia, ferie, assente,"
    "inattivo, enfermo, vacaciones, ausente, inactivo, baja"
)
REASONS = {
    "Orders": {
        "cancelled": "cxl, canc, entfällt,"
        "cancelled, canceled, cancel, cancellation, void, voided, deleted, rejected,"
        "refused, declined, withdrawn, storniert, storno, abgesagt, abgebrochen, annulliert,"
        "gelöscht, abgelehnt, annulé, annulée, refusé, refusée, rejeté, rejetée, supprimé,"
        "supprimée, annullato, annullata, cancellato, cancellata, stornato, rifiutato, respinto,"
        "cancelado, cancelada, anulado, anulada, rechazado",
        "delivered": "received by customer,"
        "delivered, shipped, dispatched, completed, complete, done, closed, finished,"
        "fulfilled, invoiced, billed, fully processed, completely processed, geliefert, beliefert,"
        "ausgeliefert, versandt, versendet, erledigt, abgeschlossen, geschlossen, fakturiert,"
        "verrechnet, vollständig bearbeitet, livré, livrée, expédié, expédiée, terminé, terminée,"
        "soldé, soldée, clôturé, clôturée, fait, facturé, facturée, entièrement traité, consegnato,"
        "consegnata, spedito, spedita, evaso, evasa, completato, completata, concluso, chiuso,"
        "chiusa, fatturato, entregado, entregada, servido, enviado, completado, cerrado, facturado",
        "blocked": "blocked, block, hold, held, suspended, postponed, stopped, credit hold,"
        "on credit hold,"
        "credit block, liefersperre, kreditsperre, zurückgestellt, verschoben, blockiert, bloqué,"
        "bloquée, suspendu, suspendue, reporté, reportée, bloccato, sospeso, sospesa, rinviato,"
        "bloqueado, retenido, aplazado",
        "non-order": "quote, quotation, quotation sent, offer, inquiry, blanket order, return,"
        "returns, return order, credit memo, comment, resource, G/L account, charge (item),"
        "angebot, angebot gesendet, offerte, anfrage, rahmenauftrag, retoure, reklamation,"
        "gutschrift,"
        "bemerkung, ressource, sachkonto, zu-/abschlag (artikel), devis, devis envoyé, offre,"
        "retour, avoir, commentaire, compte général, frais annexes, preventivo, preventivo inviato,"
        "offerta, reso, nota di credito, commento, risorsa, conto C/G, addebito (articolo),"
        "presupuesto, oferta, devolución",
    },
    "Trucks": {
        "unavailable": "workshop, shop, garage, repair, repairs, maintenance, servicing, broken,"
        "breakdown, down, defect, defective, out of service, out of order, off road, off the road,"
        "off, vor, oos, unavailable, inactive, absent, sold, retired, scrapped, blocked,"
        "inspection, werkstatt, reparatur, wartung, defekt, panne, ausser betrieb, ausser dienst,"
        "inaktiv, abwesend, verkauft, abgemeldet, stillgelegt, gesperrt, atelier, réparation,"
        "entretien,"
        "hors service, indisponible, inactif, immobilisé, vendu, officina, riparazione,"
        "manutenzione, guasto, fuori servizio, fermo, inattivo, indisponibile, venduto, taller,"
        "reparación, mantenimiento, averiado, fuera de servicio, inactivo, baja"
    },
    "Drivers": {"unavailable": _AWAY},
    "Depots": {
        "closed": "closed, shut, shut down, down, inactive, unavailable, out of service, blocked,"
        "maintenance, mothballed, geschlossen, stillgelegt, ausser betrieb, inaktiv, gesperrt,"
        "wartung, revision, fermé, fermée, hors service, inactif, chiuso, chiusa, fuori servizio,"
        "inattivo, cerrado, cerrada, inactivo"
    },
}
OPEN = {
    "Depots": "open, active, available, ok, yes, operating, operational, running, in service,"
    "in use, own, owned, rented, leased, offen, geöffnet, aktiv, ja, betrieb, ouvert, ouverte,"
    "actif, oui, en service, aperto, aperta, attivo, sì, abierto, abierta, activo",
    "Orders": "open, new, active, ok, yes, confirmed, released, approved, accepted, ready, planned,"
    "scheduled, booked, pending, ordered, firm, normal, urgent, order, sale, sales order, item,"
    "progress, process, processing, being processed, unplanned, undelivered, to deliver, to ship,"
    "to do, to plan, ready to ship, ready for delivery, not relevant, offen, neu, aktiv, ja,"
    "bestätigt, freigegeben, bereit, geplant, disponiert, erfasst, bestellt, dringend, bearbeitung,"
    "arbeit, auftrag, verkaufsauftrag, artikel, zu liefern, ouvert, ouverte, nouveau, nouvelle,"
    "oui, confirmé, confirmée, validé, validée, lancé, lancée, prêt, prête, planifié, planifiée,"
    "awaiting shipping, awaiting shipment, awaiting delivery, awaiting dispatch, backordered,"
    "pending fulfillment, pending delivery, pending shipment, to deliver and bill, entered,"
    "unfulfilled, unshipped, outstanding, backlog, created, placed, received, eingeplant, angelegt,"
    "lieferbereit, versandbereit, fix, créé, créée, enregistré, enregistrée, inserito, creato,"
    "pendiente de servir, en attente, in attesa, ausstehend, assigned, allocated, loaded,"
    "reserved, waiting,"
    "cours, à livrer, à traiter, commande, bon de commande, commande client, article, aperto,"
    "aperta, nuovo, attivo, sì, confermato, confermata, rilasciato, pronto, pianificato, corso,"
    "inevaso, da consegnare, da evadere, da spedire, ordine, ordine di vendita, articolo, abierto,"
    "nuevo, confirmado, lanzado, pendiente, listo, pedido, pedido de venta",
    "Trucks": "active, available, ok, yes, ready, free, idle, operational, running, in service,"
    "in use, on duty, on road, standby, spare, reserve, own, owned, rented, hired, leased,"
    "subcontractor, subcontracted, external, contractor, fremd, extern, sous-traitant, externe,"
    "roadworthy, valid, passed, fahrbereit, angemeldet, zugelassen, gültig, valide, valido,"
    "registered, aktiv, verfügbar, ja, bereit, einsatzbereit, frei, betrieb, einsatz, eigen,"
    "gemietet, actif, disponible, oui, prêt, libre, en service, opérationnel, propre, loué, attivo,"
    "disponibile, sì, pronto, libero, in servizio, operativo, proprio, noleggiato, activo,"
    "en servicio, back from workshop, back from the workshop, back from repair, out of workshop,"
    "zurück aus werkstatt, zurück aus der werkstatt, aus der werkstatt zurück, retour d'atelier,"
    "de retour de l'atelier, rientrato dall'officina",
    "Drivers": "active, available, ok, yes, ready, present, working, on duty, standby, employed,"
    "employee, permanent, temporary, agency, full time, part time, own, external, aktiv, verfügbar,"
    "ja, anwesend, im dienst, vollzeit, teilzeit, actif, disponible, oui, en service, attivo,"
    "disponibile, sì, presente, in servizio, activo",
}
NOT = "not, no, nothing, nicht, nichts, kein, keine, non, pas, rien, aucun, niente, nessun, sin"
SOON = "be, being, awaiting, wird, être"
BEGUN = (
    "processed, started, picked, packed, loaded, checked, performed, bearbeitet, begonnen,"
    "kommissioniert, geprüft, traité, traitée, elaborato, tratado"
)
PARTLY = (
    "partial, partially, partly, teilweise, teilgeliefert, teillieferung, partiel, partielle,"
    "partiellement, parziale, parzialmente, parcial, parcialmente"
)
# Words that add nothing to a state.
IDLE = (
    "yet, been, encore, ancora, de,"
    "in, on, at, the, is, by, under, fully, completely, already, everything, all, customer, im,"
    "der, vom, durch, kunde, kunden, voll, vollständig, komplett, alles, bereits, en, au, par, le,"
    "client, entièrement, totalement, déjà, dal, cliente, completamente, interamente, totalmente"
)

STATUS = "status, statut"
# As a whole header: short for it, its field in SAP, or the word in a further language.
STATUS_CODES = "stat, sts, gbstk, gbsta, lfstk, lfsta, stav, situação, durum, tila, статус"
# These have other meanings too, such as a state of the USA, so the cells must bear them out.
MAYBE_STATUS = "state, stato, estado, situación, état, zustand, condition, type, typ, tipo, art"
# Beside these words, it is still the status of the row itself.
OWN = (
    "order, line, item, overall, delivery, shipping, shipment, document, processing, rejection,"
    "sales, truck, vehicle, lines, of, auftrags, auftrag, positions, gesamt, liefer, gesamtliefer,"
    "beleg, absage, bearbeitungs, auftragspositionen, fahrzeug, lkw, de, la, du, commande, ligne,"
    "livraison, global, véhicule, camion, ordine, riga, consegna, documento, globale, di, della,"
    "dell, del, veicolo, mezzo, pedido, entrega"
)
DRIVER = "driver, fahrer, chauffeur, autista, conductor"
# The state of an invoice does not say whether the goods have gone.
PAPERWORK = "invoic|billing|payment|rechnung|faktura|zahlung|factur|paiement|fattura|pagament"
PAPERWORK += "|^(e?mail|edi|print|sync)stat"
# Nor do the terms on which an order could be cancelled.
PAPERWORK += "|(cancel|storn).*(polic|terms|period|frist|bedingung)|(condi|delai|politi).*ann?ul"
# SAP's code for a return. Under another header, RE may be "released" or a province.
ORDER_TYPE = "(sales)?(order|doc|document|so)?type?|(auftrags|verkaufsbeleg|beleg|v|au)art|saty"
ORDER_TYPE += "|(type|tipo).*(commande|doc|ordine|pedido).*"
RETURN_CODE = r"|^[yz]?re\d?$"
# A bare "Block" is part of a building or a site, unless such a code or reason stands beneath it.
BLOCK_CODE = r"^(0\d|z\w)$|[ck]r[eé]dit|hold|block|sperr|stop|pay|deliv"
# The status of these matters only where it says "closed" or the like. Folded, "fuel" is "ful".
OTHERS = "custom|kunde|client|driver|fahrer|chauffeur|autista|stock|^ful(?!l|f)|tank|insur|owner"
OTHERS += "|pric|silo|tyre|tire|reifen|clean|wash|reinig|track|gps"
# Above yes and no, a header with these stems raises a question about the no, or about the yes.
GO = "confirmed|bestatigt|confirmee?$|confermat|released|freigegeben|approved"
GO += "|^(use|usetoday|deliver|ship|plan|include|liefern|livrer|consegnare)$"
STOP = "cancel|storn|annul|reject|block|sperr|unavail|notavail|inactiv|inaktiv|exclude|skip"
STOP += "|^hold(?!er|ing)|(on|credit|order)hold|absent|abwesen|downtime|ausfall|indispon|postpon"
STOP += "|reschedul|verschob|reporte?au|rinviat|disposal|disposed|deregist|abgemeld|decommis"
STOP += "|^anul|^(canx|ann|erl|gesp|soldee)$|^(fecha)?(de)?baja$"
# So do these, if they are said of the row or of what it NEEDS, and not of a crane or the like.
THERE = "avail|verfugb|disponib|activ|aktiv"
NEEDS = (
    "for, to, dispatch, planning, trailer, stock, material, product, goods, ware, now, currently"
)
# Words around a flag's header that add nothing to it.
FLAG_FILLERS = "is, flag, flg, ind, indicator, kz, kennzeichen, yn, y, n, today, heute, oggi, hoy"
# Anything but a no beneath these leaves the row out: a yes, a reason or a date.
NOTE_HEADERS = {
    "Orders": {
        "cancelled": "cancelled, canceled, is cancelled, cancelled on, cancellation, rejected,"
        "cancellation date, cancellation reason, cancel reason, rejection, rejection reason, rj,"
        "reason for rejection, deleted, deletion flag, deletion indicator, storniert, storno,"
        "canc, lökz,"
        "storniert am, stornogrund, abgesagt, absage, absagegrund, gelöscht, löschkennzeichen,"
        "annulé, annulée, annulation, motif de refus, motif d'annulation, annullato, annullata,"
        "motivo del rifiuto, causa del rifiuto, anulado, cancelado, motivo de rechazo",
        "delivered": "delivered, delivered on, date delivered, shipped, shipped on, geliefert,"
        "actual gi date, actual ship date, ist wa datum, despatched on, dispatched on, pod date,"
        "actual delivery date, actual goods issue date, geliefert am, livré, livrée, consegnato,"
        "consegnato il, entregado",
        "blocked": "blocked, delivery block, on hold, gesperrt, sperre, liefersperre, bloqué,"
        "blocage de livraison, bloccato, blocco consegna, bloqueado, bloqueo de entrega",
    },
    "Trucks": {
        "unavailable": "out of service, off road, unavailable, not available, inactive, blocked,"
        "in workshop, in repair, in maintenance, under maintenance, ausser betrieb, defekt,"
        "in werkstatt, nicht verfügbar, inaktiv, gesperrt, hors service, en panne, indisponible,"
        "fuori servizio, in officina, fuera de servicio"
    },
    "Drivers": {"unavailable": "absent, absent today, abwesend, absente, assente, ausente"},
    "Depots": {},
}
# These count only above yes and no: "Workshop" may as well name one.
FLAG_HEADERS = {
    "Orders": {
        "cancelled": "cancel, void",
        "delivered": "closed, done, completed, fulfilled, dispatched, completely shipped,"
        "fully delivered, delivery completed, erledigt, abgeschlossen, komplett geliefert,"
        "terminé, soldé, entièrement expédiée, evaso, chiuso, completamente spedito",
        "blocked": "hold, credit hold, postponed",
    },
    "Trucks": {
        "unavailable": "vor, oos,"
        "workshop, repair, maintenance, broken, sold, werkstatt, reparatur, wartung,"
        "atelier, panne, officina, guasto, taller"
    },
    "Drivers": {"unavailable": _AWAY},
    "Depots": {
        "closed": "closed, inactive, out of service, geschlossen, inaktiv, ausser betrieb, fermé,"
        "hors service, chiuso, cerrado"
    },
}
ACTIVE_HEADERS = (
    "is available, roadworthy, fahrbereit,"
    "open, offen, active, is active, available, available today, availability, in service,"
    "operational, in use,"
    "aktiv, verfügbar, verfügbarkeit, einsatzbereit, in betrieb, im einsatz, actif, disponible,"
    "disponibilité, en service, attivo, disponibile, disponibilità, in servizio, activo"
)
# In any other column, such as one of remarks, these raise a question.
ALARMS = {
    "Orders": r"(?m)cancel|\bstorn|\bann?ull?[aeéio]|\babgesagt|\brejected|\bon hold|\bpostponed"
    r"|\bverschoben|do not (deliver|ship)|nicht liefern|ne pas livrer|non consegnare|already deliv"
    r"|geannul|\bzruš|отмен|скасов|\biptal|makuler|peruu?te?t|töröl|取消|^(cxl|cnl|void(ed)?)$"
    r"|^(blocked|gesperrt|entfällt)$|called off by|customer collects"
    r"|^(exw|ex works|pick[ -]?up|collect(ion|ed)?|(selbst)?abhol(ung|er)|enlèvement|ritiro)$",
    "Trucks": r"(?m)off.(the )?road$|off (the )?road ?[-,:;(]|^(at )?(mot|tüv)( today| heute)?$"
    r"|breakdown|\brepairs?\b"
    r"|workshop|werkstatt|atelier|officina|\btaller|\bin repair|reparatur|defekt|\bpanne"
    r"|broken|guasto|out of service|hors service|fuori servizio|unavailable|not available|inactive"
    r"|immobilisé|abgemeldet|(motor|getriebe)schaden"
    r"|nicht verfügbar|indisponible|\b(sick|krank|malade|malato|enfermo)\b",
    "Depots": r"(?m)^(shut ?down|out of service|closed today|stillgelegt|hors service)$",
    "Drivers": r"\b(sick|krank|malade|malato|enfermo|on leave|on holiday|im urlaub|en congé)\b",
}
# So do these, but not under a header of TERMS, where they say who pays the carriage.
DELIVERED = r"|^(delivered|shipped|geliefert|livrée?|consegnat[oa]|entregad[oa])$"
TERMS = "term(?!in)|basis|bedingung|condi|franc|frank|resa|porto"
# These say nothing against their own row.
ASIDE = (
    r"annule et remplace|(replaces|replacement for|ersetzt|ersatz für|remplace|sostituisce)"
    r"( the| den| la commande| ordine)? (cancel|storn|annul)\w*|^radio (is )?(broken|defekt)$"
    r"|back from (the )?workshop (in|last|since) \w+$"
    r"|do not deliver (before|after) (calling|noon|\d\d?(:\d\d|h| ?[ap]m|$))"
)
