"""The worked example in the layouts that planners use. Each must give the very same figures."""

import re

import pytest

from tests.model.files.sheets import (
    CLEAN,
    COSTS,
    CUSTOMERS,
    PLACED,
    SITES,
    figures,
    read,
    refusal,
    unplaced,
    write_csv,
    write_xlsx,
)

LONG = "North|Ash|10\nNorth|Birch|12\nNorth|Cedar|14\nSouth|Ash|20\nSouth|Birch|15\nSouth|Cedar|9"


def body(table):
    return table[table.index("\n") :]


def beside(*tables, gap="||"):
    blocks = [table.split("\n") for table in tables]
    blanks = ["|" * max(line.count("|") for line in block) for block in blocks]
    return "\n".join(
        gap.join(
            (line := block[k] if k < len(block) else "") + blank[line.count("|") :]
            for block, blank in zip(blocks, blanks, strict=True)
        )
        for k in range(max(map(len, blocks)))
    )


CHANGED = {
    "titles, gaps, totals and notes": {
        "sites": "Depot review\nExported:|2027-01-05\n\n|Depot|Fixed "
        "cost|Capacity|Tolerance\n|North|100|50|20\n\n"
        "|South|120|40|10\n|Total|220|90|30\n\n|* from the 2026 budget\nSource: finance",
        "costs": "Cost per year\n\n|Ash|Birch|Cedar|Total\nNorth|10|12|14|36\nSouth|20|15|9|44\n"
        "Total|30|27|23|80\nPrices as of March",
    },
    "subtotals and a total with no label": {
        "customers": "name|low|likely|high\nAsh|10|20|30\nBirch|10|20|25\nTotal "
        "west|20|40|55\nCedar|5|15|20\n"
        "Subtotal|5|15|20\n|25|55|75"
    },
    "a total on top": {"customers": "name|low|likely|high\nTotal|25|55|75" + body(CUSTOMERS)},
    "headings repeated": {
        "customers": CUSTOMERS.replace("Cedar", "\nname|demand_low|demand|demand_high\nCedar")
    },
    "grouped headings": {"customers": "Customer|Demand (t)||\n|Low|Likely|High" + body(CUSTOMERS)},
    "a group over the headings": {"customers": "|Demand||\nShop|Min|Mode|Max" + body(CUSTOMERS)},
    "a line of units": {
        "sites": "Site|Fixed cost|Capacity|Tolerance\n|EUR|pallets|%\nNorth|100|50|40\nSouth|120|40|25"
    },
    "an empty column": {
        "sites": "Site||Fixed cost||Supply|Extra capacity\nNorth||100||50|20\nSouth||120||40|10"
    },
    "units in cells": {
        "sites": "Plant|Opening cost|Max capacity|Tolerance\nNorth|€ 100,00|50 t|40 %\nSouth|€ 120,00|40 "
        "t|25 %"
    },
    "names after the figures": {
        "sites": "North|South|Site\n100|120|Fixed cost\n50|40|Capacity\n20|10|Tolerance",
        "costs": "Cedar|Birch|Ash|site\n14|12|10|North\n9|15|20|South",
    },
    "other matrices beside the costs": {
        "Distances": "Cost study\n" + COSTS.replace("1", "7"),
        "A lead times": COSTS.replace("1", "8"),
    },
    "decoys": {
        "sites": "No.|Region|Depot name|Variable cost|Capacity used|Min capacity|Annual fixed "
        "cost|Capacity|Tol.\n"
        "1|N|North|1|2|3|100|50|20\n2|S|South|1|2|3|120|40|10",
        "customers": "Store|Current depot|Cost|Demand last year|Demand (low)|Demand|Demand (high)\n"
        "Ash|South|5|1|10|20|30\nBirch|South|5|1|10|20|25\nCedar|South|5|1|5|15|20",
        "Flows": "|Ash|Birch|Cedar\nNorth|1|1|0\nSouth|0|0|1",
    },
    "camel case": {"sites": "FacilityID|FixedCost|maxCapacity|CapacityTolerance" + body(SITES)},
    "costs keyed by code": {
        "sites": "ID|Name|Fixed cost|Capacity|Tolerance\nW1|North|100|50|20\nW2|South|120|40|10",
        "customers": "Customer ID|Customer "
        "name|Low|Demand|High\n001|Ash|10|20|30\n002|Birch|10|20|25\n003|Cedar|5|15|20",
        "costs": "|1|2|3\nW2|20|15|9\nW1|10|12|14",
    },
    "numbers as names": {
        "sites": "Site|Fixed cost|Capacity|Tolerance\n1|100|50|20\n2|120|40|10",
        "customers": "Customer|Low|Demand|High\n1|10|20|30\n2|10|20|25\n3|5|15|20",
        "costs": "Transport costs\ni \\ j|1.0|2.0\n1|10|20\n2|12|15\n3|14|9",
    },
    "a matrix with more labels": {
        "costs": "||Customers||\nRegion|Depot|Ash|Birch|Cedar|Remark\nN|North|10|12|14|new\nS|South|20|15|9|"
    },
    "a matrix of every place": {
        "costs": "From/To|North|South|Ash|Birch|Cedar\nNorth|0|1|10|12|14\nSouth|1|0|20|15|9\nAsh|1|1|0|1|1\n"
        "Birch|1|1|1|0|1\nCedar|1|1|1|1|0"
    },
    "headings around the names": {
        "costs": "Shop|Cost from North|cost_south\nAsh|10|20\nBirch|12|15\nCedar|14|9"
    },
    "long, from and to": {"costs": "From|To|Freight (€)\n" + LONG + "\nTotal||80"},
    "long, each name once": {
        "costs": "Depot|Shop|Cost\nNorth|Ash|10\n|Birch|12\n|Cedar|14\nSouth|Ash|20\n|Birch|15\n|Cedar|9"
    },
    "long, among other figures": {
        "costs": "From|To|Days|Cost per km|Unit cost\n" + re.sub(r"\|(?=\d)", "|2|3|", LONG)
    },
    "long, beside another cost": {
        "costs": "From|To|Handling cost|Shipping cost\n" + re.sub(r"\|(?=\d)", "|2|", LONG)
    },
    "titles of groups": {"customers": CUSTOMERS.replace("Ash", "West\nAsh").replace("Cedar", "East\nCedar")},
    "pivot tables": {
        "customers": "Year|(All)\n\nRow Labels|Sum of Low|Sum of Demand|Sum of High"
        + f"{body(CUSTOMERS)}\nGrand Total|25|55|75",
        "costs": "Sum of Cost|Column Labels\nRow Labels|Ash|Birch|Cedar" + body(COSTS),
    },
    "percentiles": {"customers": "Shop|Demand P10|Demand P50|Demand P90" + body(CUSTOMERS)},
    "initials": {"customers": "Shop|Demand L|Demand M|Demand H" + body(CUSTOMERS)},
    "a state that is no status": {
        "sites": "Fábrica|Estado|Custo de implantação|Volume máximo|Sobrecarga permitida (%)\n"
        "North|AM|100|50|40\nSouth|RS|120|40|25"
    },
    "long, unknown headings": {"costs": "a|b|c\n" + LONG},
    "long, no headings": {"costs": LONG},
    "long, with distances": {
        "costs": "Origin|Destination|Cost|Distance (km)\n" + LONG.replace("\n", "|5\n") + "|5"
    },
}
WHOLE = {
    "stacked": {"Sheet1": f"Sites\n{SITES}\n\nCustomers\n{CUSTOMERS}\n\n\nCosts\n{COSTS}"},
    "stacked with no titles": {"Sheet1": f"{SITES}\n\n{COSTS.removeprefix('site')}\n\n{CUSTOMERS}"},
    "stacked with no gaps": {"Assignment 3": f"{SITES}\n{CUSTOMERS}\nShipping costs\n{COSTS}"},
    "side by side": {"Data": "Network study\n\n" + beside(SITES, CUSTOMERS, COSTS.removeprefix("site"))},
    "side by side and stacked": {"Data": beside("Plants\n" + SITES, "Shops\n" + CUSTOMERS) + f"\n\n{COSTS}"},
    "the textbook's tableau": {
        "Model": "Inputs\n|Demand city|||\nSupply city|Ash|Birch|Cedar|Fixed cost ($)|Capacity|Tolerance\n"
        "North|10|12|14|100|50|20\nSouth|20|15|9|120|40|10\nMin demand|10|10|5\nDemand|20|20|15|||\n"
        "Max demand|30|25|20\n\nDecision variables\n|Ash|Birch|Cedar\nNorth|1|1|1\nSouth|0|0|0"
    },
    "a total in the tableau's corner": {
        "Model": "|Ash|Birch|Cedar|Fixed cost|Tolerance|Supply\nNorth|10|12|14|100|20|50\n"
        "South|20|15|9|120|10|40\nLow|10|10|5\nDemand|20|20|15|||90\nHigh|30|25|20"
    },
    "side by side with no gap": {
        "Data": beside(SITES.replace("name", "Plant"), CUSTOMERS.replace("name", "Shop"), gap="|"),
        "Costs": COSTS,
    },
    "the tableau turned": {
        "Model": "|North|South|Low|Demand|High\nAsh|10|20|10|20|30\nBirch|12|15|10|20|25\n"
        "Cedar|14|9|5|15|20\n\nFixed cost|100|120\nSupply|50|40\nTolerance|20|10"
    },
    "costs among the customers' columns": {
        "Depots": SITES,
        "Shops": "Shop|Population|Low|Demand|High|North|South\nAsh|9|10|20|30|10|20\nBirch|9|10|20|25|12|15\n"
        "Cedar|9|5|15|20|14|9",
    },
    "one list of places": {
        "Nodes": "Name|Type|Fixed cost|Capacity|Tolerance|Low|Demand|High\nNorth|Warehouse|100|50|20\n"
        "Ash|Store||||10|20|30\nSouth|Warehouse|120|40|10\nBirch|Store||||10|20|25\nCedar|Store||||5|15|20",
        "Arcs": "from|to|cost\n" + LONG,
    },
    "a sheet for each figure": {
        "Capacity": "Plant|Value\nNorth|50\nSouth|40",
        "Fixed costs": "Plant|Cost\nSouth|120\nNorth|100",
        "Flexibility": "Plant|Tolerance\nSouth|10\nNorth|20",
        "Demand": CUSTOMERS,
        "Shipping": COSTS,
    },
    "one flat list": {
        "Data": "Depot|Customer|Cost|Fixed cost|Capacity|Tolerance|Low|Demand|High\n"
        + "\n".join(
            f"{s.split('|')[0]}|{c.split('|')[0]}|{cost}|{s.split('|', 1)[1]}|{c.split('|', 1)[1]}"
            for s, costs in zip(SITES.split()[1:], ((10, 12, 14), (20, 15, 9)), strict=True)
            for c, cost in zip(CUSTOMERS.split()[1:], costs, strict=True)
        )
    },
    "a flat list that gives the fixed cost first": {
        "Data": "Depot|Fixed cost|Capacity|Tolerance|Customer|Low|Demand|High|Trip cost\n"
        + "\n".join(
            f"{site}|{customer}|{cost}"
            for site, costs in zip(SITES.split()[1:], ((10, 12, 14), (20, 15, 9)), strict=True)
            for customer, cost in zip(CUSTOMERS.split()[1:], costs, strict=True)
        )
    },
    "an old copy first": {
        "Depots (old)": SITES.replace("100", "1"),
        "Depots": SITES,
        "Shops": CUSTOMERS,
        "Costs": COSTS,
    },
    "a tableau with headings broken over two lines": {
        "Model": "To|Ash|Birch|Cedar|Weekly|Fixed weekly|Weekly\nFrom||||capacity|cost|tolerance\n"
        "North|10|12|14|50|100|20\nSouth|20|15|9|40|120|10\nLow|10|10|5\nDemand|20|20|15\nHigh|30|25|20"
    },
    "across, with units": {
        "A": "Depots\n\n|Unit|North|South\nFixed cost|EUR|100|120\nCapacity|t|50|40\nTolerance|t|20|10",
        "B": "Name|Ash|Birch|Cedar|Total\nRegion|W|W|E\nLow|10|10|5|25\nLikely|20|20|15|55\nHigh|30|25|20|75",
        "C": COSTS,
    },
    "German": {
        "Läger": "Lagername|Fixkosten pro Jahr|Lagerkapazität|Toleranz" + body(SITES),
        "Filialen": "Filiale|Mindestbedarf|Jahresbedarf|Höchstbedarf" + body(CUSTOMERS),
        "Transportkosten": "Von|Nach|Kosten\n" + LONG,
    },
    "French": {
        "Dépôts": "Nom de l'entrepôt|Coûts d'ouverture|Capacité|Tolérance" + body(SITES),
        "Magasins": "Magasin|Demande basse|Demande la plus probable|Demande haute" + body(CUSTOMERS),
        "Coûts": COSTS,
    },
    "Spanish": {
        "Hoja1": "Almacén|Costo fijo|Capacidad|Tolerancia" + body(SITES),
        "Hoja2": "Tienda|Demanda mínima|Demanda|Demanda máxima" + body(CUSTOMERS),
        "Hoja3": "Origen|Destino|Coste de transporte\n" + LONG,
    },
    "Italian": {
        "Magazzini": "Nome magazzino|Costi fissi annui|Capacità|Tolleranza" + body(SITES),
        "Clienti": "Punto vendita|Domanda minima|Domanda prevista|Domanda massima" + body(CUSTOMERS),
        "Foglio3": "Origine|Destinazione|Costo di trasporto\n" + LONG,
    },
    "Dutch": {
        "Blad1": "Magazijn|Vaste kosten per jaar|Opslagcapaciteit|Tolerantie"
        + body(SITES)
        + "\nTotaal|220|90|30",
        "Blad2": "Klantnaam|Vraag laag|Verwachte vraag|Vraag hoog" + body(CUSTOMERS),
        "Blad3": "Van|Naar|Transportkosten\n" + LONG,
    },
    "Polish": {
        "Magazyny": "Nazwa magazynu|Koszty stałe (zł)|Pojemność|Tolerancja"
        + body(SITES)
        + "\nRazem|220|90|30",
        "Odbiorcy": "Odbiorca|Popyt minimalny|Popyt|Popyt maksymalny" + body(CUSTOMERS),
        "Koszty transportu": COSTS,
    },
    "Turkish": {
        "Sayfa1": "DEPO ADI|Yıllık sabit maliyet|KAPASİTE|Ek kapasite" + body(SITES),
        "Sayfa2": "Müşteri|En düşük talep|Talep miktarı|En yüksek talep" + body(CUSTOMERS),
        "Sayfa3": "Depo|Müşteri|Taşıma maliyeti\n" + LONG,
    },
    "Russian": {
        "Лист1": "Название склада|Постоянные затраты, руб.|Мощность|Допуск"
        + body(SITES)
        + "\nИтого|220|90|30",
        "Лист2": "Клиент|Спрос мин.|Спрос|Максимальный спрос" + body(CUSTOMERS),
        "Стоимость перевозки": COSTS,
    },
    "Chinese": {
        "表1": "配送中心|年固定费用（元）|最大容量|容差" + body(SITES) + "\n合计|220|90|30",
        "表2": "客戶名稱|最低需求量|需求量|最高需求量" + body(CUSTOMERS),
        "表3": "起点|终点|运输成本\n" + LONG,
    },
    "Japanese": {
        "拠点": "倉庫名|年間固定費|処理能力|許容量" + body(SITES) + "\n合計|220|90|30",
        "シート2": "納品先|最小需要|需要量|最大需要" + body(CUSTOMERS),
        "輸送コスト": COSTS,
    },
    "a tableau with headings in its middle": {
        "Sheet1": "Exercise 4\n\nCustomer i|Ash|Birch|Cedar\nLow|10|10|5\nDemand di|20|20|15\nHigh|30|25|20\n"
        "Facility j|cij|||Fixed cost fj|Capacity|Tolerance\nNorth|10|12|14|100|50|20\nSouth|20|15|9|120|40|10"
    },
    "that tableau turned": {
        "Sheet1": "Plant|North|South\nFixed cost|100|120\nCapacity|50|40\nTolerance|20|10\n"
        "Market|Shipping cost||Low|Demand|High\nAsh|10|20|10|20|30\nBirch|12|15|10|20|25\nCedar|14|9|5|15|20"
    },
    "a tableau with the demands on top": {
        "Sheet1": "|Ash|Birch|Cedar|Fixed cost|Capacity|Tolerance\nLow|10|10|5\nDemand|20|20|15\n"
        "High|30|25|20\n"
        "North|10|12|14|100|50|20\nSouth|20|15|9|120|40|10"
    },
    "Portuguese": {
        "Armazéns": "Centro de distribuição|Custo fixo (R$)|Capacidade|Tolerância" + body(SITES),
        "Lojas": "Loja|Procura mínima|Procura|Procura máxima" + body(CUSTOMERS),
        "Fretes": COSTS,
    },
}
LAYOUTS = {name: CLEAN | tables for name, tables in CHANGED.items()} | WHOLE


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_worked_example(tmp_path, layout, write):
    # A spreadsheet pads every line of a CSV file to the same length.
    tables = {name: beside(text) for name, text in LAYOUTS[layout].items()}
    problem = read(write(tmp_path, tables))[0].problem
    assert figures(problem) == figures(unplaced())
    assert not any(customer.site for customer in problem.customers)
    if layout != "numbers as names":
        assert [*problem.site_index, *problem.customer_index] == ["North", "South", "Ash", "Birch", "Cedar"]


@pytest.mark.parametrize(
    "text",
    [
        "Customer i|Ash|Birch|Cedar\ndi|20|20|15\nFacility "
        "j|cij|||fj|Mj\nNorth|10|12|14|100|50\nSouth|20|15|9|120|40",
        "i \\ j|Ash|Birch|Cedar|fj|Mj\nNorth|10|12|14|100|50\nSouth|20|15|9|120|40\ndi|20|20|15||",
        "Plant|Ash|Birch|Cedar|fj|Mj\nNorth|10|12|14|100|50\nSouth|20|15|9|120|40\ndi|20|20|15||",
    ],
)
def test_the_symbols_of_a_tableau_are_asked_about_and_can_be_named(tmp_path, text):
    book = write_xlsx(tmp_path, {"Sheet1": text})
    problem = read(book, columns=(("fixed_cost", "fj"), ("capacity", "Mj"), ("demand", "di")))[0].problem
    columns = problem.columns
    assert (*columns.fixed_cost, *columns.capacity, *columns.likely) == (100, 120, 50, 40, 20, 20, 15)
    assert problem.costs == unplaced().costs
    assert "figures under “fj” and “Mj”" in refusal(book)


@pytest.mark.parametrize(
    ("titles", "names"),
    [
        (("Shops north", "Shops south"), ["Ash", "Birch"]),
        (("customers_1", "customers_2"), ["Ash", "Birch"]),
        (("Customers", "Customers 2"), ["Ash"]),
        (("Customers 2026", "Customers lost"), ["Ash"]),
    ],
)
def test_a_list_may_come_in_parts(tmp_path, titles, names):
    parts = {
        title: f"name|x|y|demand\n{name}|3|4|20" for title, name in zip(titles, ("Ash", "Birch"), strict=True)
    }
    assert read(write_xlsx(tmp_path, {"sites": PLACED["sites"]} | parts))[0].problem.names[1] == names
