"""Synthetic lists in the layouts of order systems. Each holds the same two open orders."""

import pytest

from tests.intake.made_files import with_orders

# Sold to Béton Bex and shipped elsewhere; then a rejected, a delivered and a later line.
SAP = """
4100231;10;01.03.2027;7001;Béton Bex;7101;Alpha;Lime;84,000;56,000;TO;9.240,00;15.03.2027;;{1}
4100232;10;02.03.2027;7001;Béton Bex;7102;Gamma;CEM I;28,000;28,000;TO;3.080,00;15.03.2027;;{0}
4100233;10;15.03.2027;7002;Gamma;7102;Gamma;Lime;28,000;28,000;TO;3.080,00;15.03.2027;02;{0}
4100234;10;15.03.2027;7002;Gamma;7102;Gamma;Lime;28,000;0,000;TO;3.080,00;15.03.2027;;{2}
4100235;10;15.03.2027;7002;Gamma;7102;Gamma;Lime;28,000;28,000;TO;3.080,00;16.03.2027;;{0}"""
CENTRAL = """
{0};S-1;10000;C1;Béton Bex;Alpha;{1};1900;Lime;84;TO;1000;9240.00;56;2027-03-15;2027-03-01
{0};S-2;10000;C2;Gamma;;{1};1910;CEM I;28;TO;1000;3080.00;28;2027-03-15;2027-03-02
{0};S-2;20000;C2;Gamma;;;;Ring first;0;;0;0.00;0;2027-03-15;2027-03-02
{2};Q-1;10000;C2;Gamma;;{1};1900;Lime;28;TO;1000;3080.00;28;2027-03-15;2027-03-15
{0};S-3;10000;C2;Gamma;;{1};1900;Lime;28;TO;1000;3080.00;28;2027-03-16;2027-03-15"""
ODOO = """
S00011;2027-03-01 09:12:00;Béton Bex;Béton Bex, Alpha;2027-03-15;{0};6160.00;Lime;56.0;t
S00012;2027-03-02 10:00:00;Gamma;Gamma;2027-03-15;{0};3080.00;CEM I;28.0;t
S00013;2027-03-15 11:00:00;Gamma;Gamma;2027-03-15;{1};6160.00;Lime;28.0;t
;;;;;;;CEM I;28.0;t
S00014;2027-03-15 12:00:00;Gamma;Gamma;2027-03-15;{2};3080.00;Lime;28.0;t"""
LISTS = {
    "SAP, English": "Sales Document;Item;Document Date;Sold-To Party;Name 1;Ship-To Party;Name 1;"
    "Material;Order Quantity;Open quantity;Sales Unit;Net Value;Delivery Date;Reason for Rejection;"
    "Overall Status" + SAP.format("Not yet processed", "Partially processed", "Completed"),
    "SAP, German": "Verkaufsbeleg;Pos;Belegdatum;AuftrGeber;Name 1;Warenempf.;Name 1;Material;"
    "AuftrMenge;Offene Mng;ME;Nettowert;Lieferdatum;Absagegrund;Gesamtstatus"
    + SAP.format("Offen", "In Bearbeitung", "Erledigt"),
    "SAP, French": "Document de vente;Poste;Date du document;Donneur d'ordre;Nom 1;Réceptionnaire;"
    "Nom 1;Article;Quantité commandée;Quantité ouverte;UQ;Valeur nette;Date de livraison;"
    "Motif de refus;Statut global" + SAP.format("Non traité", "En cours", "Terminé"),
    "SAP, Italian": "Documento di vendita;Posizione;Data documento;Committente;Nome 1;"
    "Destinatario merci;Nome 1;Materiale;Quantità ordinata;Quantità aperta;UM;Valore netto;"
    "Data consegna;Motivo del rifiuto;Stato globale" + SAP.format("Aperto", "In corso", "Concluso"),
    "Central, English": "Document Type;Document No.;Line No.;Sell-to Customer No.;"
    "Sell-to Customer Name;Ship-to Name;Type;No.;Description;Quantity;Unit of Measure Code;"
    "Net Weight;Line Amount Excl. VAT;Outstanding Quantity;Shipment Date;Order Date"
    + CENTRAL.format("Order", "Item", "Quote"),
    "Central, German": "Belegart;Belegnr.;Zeilennr.;Verk. an Deb.-Nr.;Verk. an Name;Lief. an Name;"
    "Art;Nr.;Beschreibung;Menge;Einheitencode;Nettogewicht;Zeilenbetrag ohne MwSt.;"
    "Restauftragsmenge;Warenausg.-Datum;Auftragsdatum"
    + CENTRAL.format("Auftrag", "Artikel", "Angebot"),
    "Central, French": "Type document;N° document;N° ligne;N° donneur d'ordre;"
    "Nom du donneur d'ordre;Nom du destinataire;Type;N°;Désignation;Quantité;Code unité;Poids net;"
    "Montant ligne HT;Quantité restante;Date d'expédition;Date commande"
    + CENTRAL.format("Commande", "Article", "Devis"),
    "Central, Italian": "Tipo di documento;Nr. documento;Nr. riga;Vendere a - Nr. cliente;"
    "Vendere a - Nome cliente;Spedire a - Nome;Tipo;Nr.;Descrizione;Quantità;"
    "Cod. unità di misura;Peso netto;Importo riga IVA esclusa;Quantità inevasa;Data spedizione;"
    "Data ordine" + CENTRAL.format("Ordine", "Articolo", "Offerta"),
    "Odoo, English": "Order Reference;Order Date;Customer;Delivery Address;Delivery Date;Status;"
    "Total;Order Lines/Product;Order Lines/Quantity;Order Lines/Unit of Measure"
    + ODOO.format("Sales Order", "Cancelled", "Quotation Sent"),
    "Odoo, German": "Auftragsreferenz;Auftragsdatum;Kunde;Lieferadresse;Lieferdatum;Status;Gesamt;"
    "Auftragspositionen/Produkt;Auftragspositionen/Menge;Auftragspositionen/Maßeinheit"
    + ODOO.format("Verkaufsauftrag", "Abgebrochen", "Angebot"),
    "Odoo, French": "Référence commande;Date de la commande;Client;Adresse de livraison;"
    "Date de livraison;Statut;Total;Lignes de la commande/Article;Lignes de la commande/Quantité;"
    "Lignes de la commande/Unité de mesure" + ODOO.format("Bon de commande", "Annulé", "Devis"),
    "Odoo, Italian": "Riferimento ordine;Data ordine;Cliente;Indirizzo di consegna;Data consegna;"
    "Stato;Totale;Righe ordine/Prodotto;Righe ordine/Quantità;Righe ordine/Unità di misura"
    + ODOO.format("Ordine di vendita", "Annullato", "Preventivo"),
}


@pytest.mark.parametrize("name", LISTS)
def test_an_export_is_read_without_a_question(name):
    orders = with_orders(LISTS[name], date="2027-03-15").require().orders
    assert [(o.customer, o.product, o.quantity_kg) for o in orders] == [
        ("Alpha", "Lime", 56_000),
        ("Gamma", "CEM I", 28_000),
    ]
    assert orders[0].order.partition("/")[0] in ("4100231", "S-1", "S00011")
