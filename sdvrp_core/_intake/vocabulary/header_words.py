"""What offices call the tables and columns, in English, French, German, Italian and Spanish.

Earlier words win over later ones. A word with "?" counts only if the cells beneath it fit, and
"~" stands for a header that is nothing but a unit, such as "Tonnes". A word with "*" gives way to
every other header for its column.
"""

from sdvrp_core._intake.cells.grid import word_set

SHEETS = {
    "Orders": "orders, order, deliveries, demand, commandes, commande, livraisons, aufträge,"
    "auftrag, bestellungen, lieferungen, auftragsliste, ordini, consegne, pedidos, entregas",
    "Customers": "customers, customer, clients, sites, chantiers, kunden, baustellen, kundenliste,"
    "clienti, cantieri, clientes, obras",
    "Trucks": "trucks, truck, vehicles, fleet, lorries, camions, véhicules, flotte, lkw, lkws,"
    "lastwagen, fahrzeuge, fuhrpark, camion, veicoli, automezzi, mezzi, flotta, camiones,"
    "vehículos, flota",
    "Depots": "depots, depot, terminals, standorte, ladestellen, depositi, depósitos, almacenes",
    "Drivers": "drivers, driver, chauffeurs, conducteurs, fahrer, chauffeure, autisti, conducenti,"
    "conductores, choferes",
    "Stock": "stock, stocks, inventory, bestand, bestände, lagerbestand, lager, scorte, giacenze,"
    "magazzino, existencias, inventario",
    "Products": "products, product, produits, articles, produkte, artikel, prodotti, productos",
    "Handling": "handling, manutention, umschlag, ladezeiten, movimentazione, manipulación",
    "Tasks": "tasks, task, maintenance, tâches, aufgaben, wartung, compiti, attività, tareas",
    "Travel": "travel, distances, distance, matrix, times, trajets, parcours, matrice, fahrzeiten,"
    "distanzen, entfernungen, strecken, percorrenze, percorsi, viaggi, tragitti, distanze, tempi,"
    "trayectos, viajes, distancias, tiempos, matriz",
    "Settings": "settings, parameters, options, paramètres, réglages, einstellungen, parameter,"
    "impostazioni, parametri, ajustes, parámetros, configuración",
    "Trips": "trips, plan, tours, tournées, voyages, touren, fahrten, viaggi, giri, viajes, rutas",
}
# Sheets that talk about the tables without holding one.
ABOUT = (
    "guide, read me, help, info, notes, cover, instructions, legend, aide, notice, mode d'emploi,"
    "anleitung, hilfe, deckblatt, hinweise, guida, istruzioni, note, ayuda, portada, notas"
)
FILLERS = (
    "the, of, in, per, a, de, du, des, d, la, le, l, en, par, au, der, pro, je, di, del, della,"
    "dell, al, el, por, ordered, commandée, bestellt, bestellte, ordinata, pedida"
)
QUALIFIERS = (
    "net, netto, neto, nette, total, approx, ca, env, circa, required, optional, max, truck, trip,"
    "item, position, load, day, jour, tag, average, planned, decimal"
)
WEEKDAYS = word_set(
    "mon, tue, wed, thu, fri, sat, sun, mo, di, mi, do, fr, sa, so, lu, ma, me, je, ve, monday,"
    "tuesday, wednesday, thursday, friday, saturday, sunday, weekend, holiday, lundi, mardi,"
    "mercredi, jeudi, vendredi, samedi, dimanche, férié, montag, dienstag, mittwoch, donnerstag,"
    "freitag, samstag, sonntag, wochenende, feiertag, lunedì, martedì, mercoledì, giovedì, venerdì,"
    "sabato, domenica, lune, marte, miércole, jueve, vierne, sábado, domingo, festivo"
)
# Odoo heads a line's columns "Order Lines/Product".
LINES = (
    "order lines, order line, stock moves, operations, auftragspositionen, auftragszeilen,"
    "lignes de la commande, lignes de commande, righe ordine, righe d'ordine, líneas del pedido"
)

_CUSTOMER = (
    "customer, client, kunde, kunden, cliente, ship to, consignee, recipient, destinataire,"
    "empfänger, warenempfänger, destinatario, site, delivery site, chantier, baustelle, cantiere,"
    "obra, raison sociale, ragione sociale"
)
_DEPOT = "depot, deposito, terminal, lager, ladestelle, warehouse, almacén, magazzino"
_NAME = ", name, nom, nome, nombre, bezeichnung, id, no, nr, n, number, nummer, numero, code"
_MINUTES = "minutes, duration, durée, dauer, durata, duración, ~, time, temps, zeit, tempo, tiempo"
_QUANTITY = (
    "quantity, qty, quantité, qté, menge, quantità, qtà, cantidad, cant, weight, net weight, poids,"
    "poids net, gewicht, nettogewicht, peso, peso netto, peso neto, ~"
)

COLUMNS = {
    "order": "order, commande, cde, auftrag, auftrags, bestellung, bestell, ordine, pedido, orden,"
    "sales order, po, delivery note, lieferschein",
    "Orders.order": "no, nr, n, id, number, nummer, numero, ref, reference, referenz, riferimento,"
    "*vbeln, *docnum",
    "customer": _CUSTOMER,
    "Orders.customer": "debitor, deb, *account name, *intitulé client, *cust, *cardname,"
    "*cardcode, *kunnr",
    "Customers.customer": _NAME,
    "product": "product, produit, produkt, prodotto, producto, article, artikel, articolo,"
    "material, materiale, matériau, item, goods, sorte, ware, cement, ciment, zement, cemento,"
    "cement type, zementsorte, type de ciment",
    "Orders.product": "*arktx, *maktx, *matnr",
    "Products.product": _NAME,
    "quantity_kg": _QUANTITY,
    "Orders.quantity_kg": "order quantity, order qty, bestellmenge, liefermenge, auftragsmenge,"
    "quantité d'ordre, quantité commande, quantità ordine, cantidad pedido, demand, amount,"
    "auftr menge, mng, mg, product uom qty, ?ordered, ?bestellt, ?commandé,"
    "?ordinato, *kwmeng, *lfimg, *qty ord, *ord qty, *net tons, *net tonnes, *net kg, *net lbs,"
    "*net wt, *wt, *tonnage, *mass, *masse",
    "Stock.quantity_kg": "stock, bestand, lagerbestand, giacenza, scorta, existencias, available,"
    "disponible, verfügbar, disponibile, amount",
    "exact": "exact, exacte, exakt, genau, esatto, esatta, exacto, exacta, exact quantity,"
    "quantité exacte, exakte menge, genaue menge, quantità esatta, cantidad exacta",
    "date": "delivery date, date de livraison, date livraison, lieferdatum, liefertag,"
    "delivery date time, fecha y hora de entrega,"
    "data consegna, fecha entrega, date, datum, data, fecha, ?liefertermin, ?day, ?jour, ?tag,"
    "?giorno, ?día, ?termin, ?dat, ?dt, ?f, *wuliefdat, ?goods issue, ?warenausgang, ?deliver on,"
    "?ship on",
    "earliest": "earliest, earliest time, earliest delivery, not before, window start, time from,"
    "au plus tôt, pas avant, heure début, frühestens, früheste, früheste zeit, zeitfenster von,"
    "zeit von, non prima, al più presto, dalle, dalle ore, no antes, más temprano, lo más temprano,"
    "lieferbeginn,"
    "hora inicio, opens, ouverture, apertura, ?from, ?de, ?dès, ?von, ?ab, ?da, ?desde, ?start",
    "latest": "latest, latest time, latest delivery, not after, window end, time to, deadline,"
    "au plus tard, pas après, heure fin, spätestens, späteste, späteste zeit, zeitfenster bis,"
    "zeit bis, non dopo, al più tardi, entro, alle, alle ore, no después, más tarde, lo más tarde,"
    "a más tardar, hora fin, closes, fermeture, chiusura, cierre, ?to, ?until, ?à, ?jusqu'à, ?bis,"
    "?hasta, ?end, lieferende",
    "closed": "closed, ?closed times, ?closed hours, ?lunch, ?lunch break, ?break, ?breaks, ?fermé,"
    "?heures de fermeture, ?pause, ?pauses, ?pause de midi, ?geschlossen, ?sperrzeit, ?sperrzeiten,"
    "?mittagspause, ?pausen, ?chiuso, ?pausa, ?pausa pranzo, ?cerrado, ?descanso",
    "finish_by": "finish by, ?finished by, ?done by, ?complete by, ?terminé avant, ?fini avant,"
    "?terminer avant, ?fin au plus tard, ?fertig bis, ?spätestes ende, ?finito entro,"
    "?finire entro, ?terminare entro, ?terminado antes, ?terminar antes",
    "min_gap_min": "min gap, minimum gap, ?min interval, ?minimum interval, ?écart min,"
    "?écart minimal, ?écart minimum, ?intervalle min, ?intervalle minimal, ?intervalle minimum,"
    "?mindestabstand, ?min abstand, ?minimaler abstand, ?intervallo minimo, ?intervalo mínimo",
    "max_gap_min": "max gap, maximum gap, ?max interval, ?maximum interval, ?écart max,"
    "?écart maximal, ?écart maximum, ?intervalle max, ?intervalle maximal, ?intervalle maximum,"
    "?höchstabstand, ?maximalabstand, ?max abstand, ?maximaler abstand, ?intervallo massimo,"
    "?intervalo máximo",
    "bays": "bays, number of bays, trucks at once, ?docks, ?quais, ?nombre de quais, ?rampen,"
    "?anzahl rampen, ?buchten, ?baie, ?banchine, ?muelles, ?bahías",
    "Depots.bays": "loading bays, ?loading points, ?postes de chargement, ?quais de chargement,"
    "?ladeplätze, ?ladebuchten, ?laderampen, ?ladespuren, ?baie di carico, ?punti di carico,"
    "?muelles de carga, ?puntos de carga",
    "Customers.bays": "unloading bays, ?unloading points, ?postes de déchargement,"
    "?quais de déchargement, ?entladeplätze, ?abladeplätze, ?baie di scarico, ?punti di scarico,"
    "?muelles de descarga, ?puntos de descarga",
    "latest_start": "latest start, ?latest start time, ?start by, ?début au plus tard,"
    "?départ au plus tard, ?spätester beginn, ?spätester start, ?späteste abfahrt, ?inizio entro,"
    "?inizio al più tardi, ?partenza entro, ?inicio más tardío, ?inicio a más tardar",
    "home": "home, home depot, home base, base, based at, dépôt d'attache, site d'attache,"
    "heimat, heimatdepot, heimatstandort, heimatwerk, stammwerk, basis, deposito di appartenenza,"
    "sede, depósito base",
    "products": "products, makes, produits, produkte, sortiment, prodotti, productos",
    "priority": "priority, prio, priorité, priorität, priorità, prioridad, ?urgent, ?dringend",
    "lat": "lat, latitude, breite, breitengrad, latitudine, latitud, gps lat, ?y",
    "lon": "lon, lng, long, longitude, länge, längengrad, longitudine, longitud, gps lon, ?x",
    "postcode": "postcode, postal code, zip, zip code, code postal, cp, npa, plz, postleitzahl,"
    "cap, codice postale, código postal",
    "town": "town, city, ville, localité, commune, lieu, ort, stadt, ortschaft, lieferort, città,"
    "località, comune, luogo, ciudad, localidad, población, municipio, place",
    "street": "street, street address, strasse, strasse nr, rue, calle",
    "country": "country, country code, pays, land, paese, nazione, país",
    "unload_min": "unload, unloading, unloading time, unload time, service time, déchargement,"
    "temps de déchargement, durée de déchargement, entladen, entladung, entladezeit, abladezeit,"
    "ablad, scarico, tempo di scarico, descarga, tiempo de descarga",
    "load_min": "load, loading, loading time, load time, chargement, temps de chargement,"
    "durée de chargement, laden, beladen, beladung, ladezeit, beladezeit, carico, tempo di carico,"
    "carga, tiempo de carga",
    "truck": "truck, vehicle, lorry, camion, véhicule, lkw, lastwagen, fahrzeug, veicolo,"
    "automezzo, mezzo, vehículo, plate, licence plate, immatriculation, plaque, kennzeichen,"
    "targa, matrícula",
    "Trucks.truck": _NAME + ", *fleet no, *fleet number, *unit no, *unit number, *unit id,"
    "*registration, *reg, *tractor, *tanker, *kfz, *power unit",
    "capacity_kg": "capacity, payload, load capacity, max load, capacité, charge utile, kapazität,"
    "nutzlast, ladekapazität, capacità, portata, capacidad, carga útil, ~,"
    "*max payload, *payload capacity, *carrying capacity, *zuladung, *cu",
    "available_min": "available, availability, available time, working time, working, shift length,"
    "disponible, disponibilité, temps disponible, temps de travail, travail, verfügbar,"
    "verfügbarkeit, verfügbare zeit, verfügbare, arbeitszeit, einsatzzeit, disponibile,"
    "disponibili, disponibilità, tempo disponibile, disponibilidad, disponibles,"
    "tiempo disponible, jornada, ~",
    "start": "start, start time, shift start, début, heure de début, départ, heure de départ,"
    "beginn, startzeit, arbeitsbeginn, abfahrt, inizio, ora di inizio, partenza, inicio,"
    "hora de inicio, salida, ?available from, ?shift begin, ?schichtbeginn, ?dienstbeginn,"
    "?début de service, ?inizio turno, ?from, ?von, ?clock in, ?on duty from, ?shift from,"
    "?earliest start, ?depart, ?departure, ?sign on, ?prise de service, ?entrada, ?hora de entrada",
    "rail": "rail, rail truck, train, ferroviaire, bahn, schiene, ferrovia, ferroviario, treno,"
    "ferrocarril, tren",
    "rented": "rented, hired, rental, external, loué, externe, gemietet, miete, mietfahrzeug,"
    "fremd, extern, noleggiato, noleggio, a noleggio, alquilado, alquiler, ?location",
    "absent": "absent, absent today, absente, abwesend, assente, ausente",
    "driver": "driver, chauffeur, conducteur, fahrer, autista, conducente, conductor, chofer",
    "Drivers.driver": _NAME,
    "type": "type, truck type, vehicle type, typ, fahrzeugtyp, lkw typ, tipo, type de camion,"
    "type de véhicule, tipo di veicolo, tipo de camión, tipo de vehículo",
    "drive_factor": "drive factor, driving factor, facteur de conduite, facteur de trajet,"
    "fahrfaktor, fahrzeitfaktor, fattore di guida, factor de conducción",
    "handling_factor": "handling factor, facteur de manutention, umschlagfaktor, ladefaktor,"
    "fattore di movimentazione, factor de manipulación",
    "Products.handling_factor": "factor, facteur, faktor, fattore",
    "density": "density, bulk density, densité, masse volumique, dichte, schüttdichte, rohdichte,"
    "densità, peso specifico, densidad",
    "preloaded": "preloaded, preload, preloaded product, préchargé, préchargement, vorgeladen,"
    "vorbeladen, vorladung, precaricato, precarico, precargado, precarga",
    "first_order": "first order, première commande, erster auftrag, erste bestellung, erstauftrag,"
    "primo ordine, primer pedido",
    "barred_customers": "barred customers, excluded customers, forbidden customers,"
    "banned customers, clients interdits, clients exclus, gesperrte kunden, verbotene kunden,"
    "ausgeschlossene kunden, clienti vietati, clienti esclusi, clientes prohibidos,"
    "clientes excluidos, clientes vetados",
    "barred_products": "barred products, excluded products, forbidden products, banned products,"
    "produits interdits, produits exclus, gesperrte produkte, verbotene produkte, prodotti vietati,"
    "ausgeschlossene produkte, prodotti esclusi, productos prohibidos, productos excluidos,"
    "productos vetados",
    "cost_per_hour": "cost per hour, cost/h, hourly cost, hourly rate, coût horaire,"
    "coût par heure, coût/h, kosten pro stunde, kosten/h, stundensatz, costo orario, costo/ora,"
    "costo/h, coste por hora, costo por hora, coste/h, CHF/h, EUR/h",
    "cost_per_km": "cost per km, coût par km, kosten pro km, kilometersatz, costo al km,"
    "coste por km, CHF/km, EUR/km, USD/km, GBP/km, rate per km, cost USD/km, rate USD/km",
    "fixed_cost": "fixed cost, fixed costs, coût fixe, coûts fixes, frais fixes, fixkosten,"
    "costo fisso, costi fissi, coste fijo, costo fijo",
    "co2_kg_per_km": "co2, co2 per km, emissions, émissions co2, co2 emissions, emissionen,"
    "co2 ausstoss, emissioni, emisiones",
    "depot": _DEPOT,
    "Depots.depot": "site, standort, location" + _NAME + ", *plant, *factory, *works, *werk,"
    "*usine, *stabilimento, *planta",
    "Trips.depot": "loads at, loading depot, lieu de chargement, ladeort",
    "load_at": "?loading starts, ?début chargement, ?ladebeginn, ?inizio carico, ?inicio carga",
    "unload_at": "?unloading starts, ?début déchargement, ?entladebeginn, ?inizio scarico,"
    "?inicio descarga",
    "kind": "kind, type, genre, art, typ, tipo, depot type, category, catégorie, kategorie, clase",
    "trucks": "trucks, truck, vehicles, allowed trucks, camions, véhicules, camions autorisés, lkw,"
    "lkws, fahrzeuge, lastwagen, erlaubte fahrzeuge, camion, veicoli, camiones, vehículos",
    "location": "location, place, lieu, ort, standort, luogo, lugar, ubicación,"
    "{_CUSTOMER},{_DEPOT}",
    "minutes": _MINUTES,
    "Travel.minutes": "travel time, driving time, drive time, travel, temps de trajet, trajet,"
    "temps de parcours, fahrzeit, fahrtzeit, tempo di percorrenza, tempo di viaggio,"
    "tiempo de viaje",
    "task": "task, activity, tâche, activité, aufgabe, tätigkeit, compito, attività, tarea,"
    "actividad",
    "when": "when, quand, moment, wann, zeitpunkt, uhrzeit, quando, cuándo, momento, at, start",
    "from": "from, origin, de, depuis, départ, origine, von, start, da, partenza, desde, origen,"
    "depot",
    "to": "to, destination, à, vers, arrivée, nach, ziel, bis, destinazione, arrivo, hasta,"
    "destino, customer, client, kunde, cliente",
    "km": "km, distance, distanz, entfernung, strecke, distanza, distancia, ~",
    "name": "name, setting, parameter, key, nom, paramètre, réglage, einstellung, nome, parametro,"
    "impostazione, nombre, ajuste",
    "value": "value, valeur, wert, valore, valor",
    "plan": "plan, variant, variante, piano",
    "position": "position, pos, sequence, seq, trip, stop, rang, voyage, reihenfolge, fahrt,"
    "posizione, sequenza, viaggio, posición, secuencia, viaje",
    # Columns that no day stores: see `roles`.
    "line": "sales order line,"
    "line, order line, line item, order item, sales document item, document item, itm, posnr,"
    "position, pos, zeile, zeilen, auftragsposition, ligne, poste, riga, posizione, línea",
    "delivered": "?delivered",
    "Orders.count": "?count, ?loads, ?number of loads, ?truckloads, ?trips, ?fuhren, ?anzahl,"
    "?anzahl fuhren, ?voyages, ?nombre de voyages, ?viaggi, ?carichi, ?viajes",
    "Trucks.count": "?count, ?quantity, ?qty, ?units, ?how many, ?trucks, ?vehicles, ?fleet size,"
    "?number of trucks, ?no of trucks, ?number of vehicles, ?no of vehicles, ?number available,"
    "?trucks available, ?available trucks, ?vehicles available, ?num vehicles, ?num trucks,"
    "?truck count, ?vehicle count, ?stückzahl, ?stk, ?bestand, ?effectif, ?in fleet, ?n mezzi,"
    "?anzahl, ?anz, ?stück, ?menge, ?anzahl fahrzeuge, ?anzahl lkw, ?quantité, ?qté, ?nb,"
    "?nb de camions,"
    "?nombre de camions, ?nombre de véhicules, ?quantità, ?qtà, ?numero di mezzi,"
    "?numero di veicoli, ?numero di camion, ?cantidad, ?unidades",
    "end": "?end, ?end time, ?shift end, ?end of shift, ?finish, ?finish time, ?until, ?back by,"
    "?available until, ?available to, ?return by, ?latest return, ?ende, ?endzeit, ?schichtende,"
    "?arbeitsende, ?dienstende, ?feierabend, ?bis, ?verfügbar bis, ?fin, ?heure de fin,"
    "?fin de service, ?retour, ?fine, ?ora di fine, ?fine turno, ?rientro, ?hora de fin,"
    "?sign off, ?clock out, ?shift to, ?shift until, ?knock off, ?latest end, ?off duty",
    "shift": "?shift, ?shift times, ?schicht, ?horaire, ?horaires, ?turno, ?orario, ?horario",
    # Columns that stand for others: see `roles` too.
    "unit": "unit, uom, unité, einheit, me, mengeneinheit, unità, um, unidad, unit of measure,"
    "sales unit, su, sales uom, order unit, quantity unit, qty unit, product uom, bun, weight unit,"
    "ud, einh, order uom, uom code, unit code, capacity unit, capacity uom, payload unit,"
    "weight uom, wun, einheiten, masseinheit, verkaufsmengeneinheit, vme, vrkme,"
    "bme, gewichtseinheit, unité de mesure, udm, unité de vente, unité de quantité, uq, uv,"
    "unité de poids, unità di misura, unità di vendita, unità di peso, unidad de medida",
    "coordinates": "coordinates, gps, lat lon, lat lng, lat long, latitude longitude, coordonnées,"
    "koordinaten, coordinate, coordenadas",
    "window": "window, time window, delivery window, créneau, fenêtre, plage horaire, zeitfenster,"
    "lieferfenster, fascia oraria, finestra, franja horaria, ventana",
    "Orders.window": "?delivery time, ?delivery hours, ?time slot, ?slot, ?heure de livraison,"
    "?lieferzeit, ?orario di consegna, ?horario de entrega, ?time, ?zeit, ?uhrzeit, ?horaire,"
    "?horaires, ?horario, ?orario, ?receiving hours, ?opening hours, ?öffnungszeiten",
    "Depots.window": "opening hours, loading hours, öffnungszeiten, ladezeiten, horaires,"
    "heures d'ouverture, orari di apertura, horario",
    "postcode_town": "postcode town, zip city, npa localité, npa lieu, cp ville, plz ort,"
    "cap località, cap città, cp ciudad",
}
