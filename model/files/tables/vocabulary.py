"""The usual words for tables and columns in English, German, French, Spanish and Portuguese.

Patterns are matched against `words`: lower case, no accents, no punctuation. `\\w*` admits German compounds.
"""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from model.data.cells import MONEY
from model.data.rows import FILE_COLUMNS

# How well a heading names a field.
LOOSE, PARTLY, FULLY, EXACTLY = 1, 2, 3, 4

_ENTITIES = {
    "sites": r"sites?|facilit(?:y|ies)|plants?|depots?|warehouses?|whs?e?|hubs?|dcs?|factor(?:y|ies)"
    r"|suppliers?"
    r"|supply (?:points?|nodes?|city|regions?)"
    r"|(?:distribution |service |fulfil?ment )?cent(?:er|re)s?|candidates?|sources?|origins?|from"
    r"|technicians?"
    r"|\w*standort(?:e|en)?|\w*lager|werke?|fabrik(?:en)?|\w*zentr(?:um|en)|von|quellen?"
    r"|entrepots?|usines?|plateformes?|origines?|depart|almacen(?:es)?|plantas?|bodegas?|depositos?|fabricas?"
    r"|centros?(?: distribu\w+)?|instalacion(?:es)?|sitios?|origen(?:es)?|armaze(?:m|ns)|instalac(?:ao|oes)"
    r"|orige(?:m|ns)|cds?",
    "customers": r"customers?|cust|clients?|shops?|stores?|outlets?|retailers?|markets?|destinations?|dest|to"
    r"|demand (?:points?|nodes?|zones?|city|regions?)|consumers?|dealers?|estates?|kunden?|filialen?"
    r"|abnehmer|markte?"
    r"|ziele?"
    r"|nach|magasins?|boutiques?|points? vente|arrivee|clientes?|tiendas?|destinos?|mercados?|lojas?",
}
_NAME = (
    r"names?|label|bezeichnung|noms?|libelle|nombres?|nomes?"
    r"|row labels|zeilenbeschriftungen|etiquettes lignes|etiquetas fila|rotulos linha"  # of a pivot table
)
_CODE = r"ids?|codes?|no|nr|n|num|number|nummer|numero|key|ref|codigo|cod|kennung|identifiant"
_CODE += r"|zip|postcode|plz"
_PLACE = (
    r"locations?|city|cities|towns?|places?|nodes?|points?|zones?|regions?|districts?|orte?|stadt|villes?|lieux?"
    r"|communes?|ciudad(?:es)?|ubicacion(?:es)?|municipios?|localidad(?:es?)?|cidades?|loca(?:l|is)"
)
_COST = r"costs?|\w*kosten\w*|couts?|frais|cost[eo]s?|custos?"
_DEMAND = r"\w*demands?|\w*bedarfe?|\w*nachfrage|demandes?|besoins?|demandas?|procura"
_CAPACITY = r"(?:max|total)?capacit(?:y|ies|es?)|\w*kapazita?e?t(?:en)?|capacidad(?:es?)?"
_AMOUNT = r"quantity|qty|volumen?|\w*menge|quantite|cantidad|quantidade|pallets|units|tonnes|tons"
_NEED = (
    rf"{_AMOUNT}|orders?|sales|forecast|requirements?|required|need|consumption|load|weight|visits|absatz"
    r"|verbrauch|prognose|commandes?|ventes|prevision|pedidos?|ventas|vendas|consumo|dem|population"
)
_LOW = r"low(?:er|est)?|lo|p10|mini?|minim\w+|mindest\w*|pessimist\w*"
_LOW += r"|niedrig\w*|unter\w+|bas(?:se)?|ba(?:j|ix)[ao]"
_HIGH = r"high(?:e(?:r|st))?|hi|p90|maxi?|maxim\w+|spitze\w*|upper|peak|optimist\w*"
_HIGH += r"|hoch|hochst\w*|ober\w+|haute?|alt[ao]"
_LIKELY = (
    r"(?:most |plus |mas |mais )?(?:likely|probable|provavel)|wahrscheinlich\w*|expected|erwartet\w*|mode"
    r"|p50"
)
_SUPPLY = r"supply|angebot|offre|oferta"
_EXTRA = r"extra|additional|overtime|overflow|flex\w*|stretch|surge|supplementaire|adicional"
_OVERLOAD = (
    r"overload|buffer|puffer|slack|uberlast\w*|surcapacite|surcharge|depassement|sobrecarga|holgura|folga"
)
_ALLOWED = r"allow\w+|permitted|max\w*|erlaubt\w*|zulassig\w*|autorisee?|permitid[ao]|pct|percent"
_CARRIAGE = r"transport\w*|shipping|freight|delivery|service|serving|assignment|livraison|envio|entrega"
_AXIS = r"(?:(?:coord\w*|koord\w*|pos\w*|loc\w*) ?)?{0}(?: ?(?:coord\w*|koord\w*|pos\w*))?"

# For each field: words that name it even among others, and words that may name it when they stand alone.
_FIELDS = {
    "fixed_cost": (
        rf"(?:fixed|fixe?|opening|open|set ?up|operating) ?(?:\w+ )?(?:{_COST}|charges?)"
        rf"|(?:{_COST}) (?:\w+ )?"
        r"(?:fix[eo]s?|fijos?|ouverture|apertura|abertura|open(?:ing)?)|(?:eroffnungs|betriebs|standort)kosten"
        r"|charges fixes",
        rf"fixed|fix|{_COST}|rent|lease|overheads?|miete|loyer|alquiler|aluguel|invest\w+|capex"
        r"|build(?:ing)?|constru\w+|instal+a\w+|implanta\w+|establishment",
    ),
    "capacity": (
        _CAPACITY,
        rf"(?:(?:{_HIGH}) )?(?:cap|kap|throughput|output|durchsatz|storage|produ[ck]tion\w*|{_SUPPLY}"
        rf"|available|{_AMOUNT})(?: (?:{_HIGH}))?",
    ),
    "tolerance": (
        rf"\w*toleran(?:ces?|z|cias?)|(?:{_EXTRA}|{_OVERLOAD}) (?:{_CAPACITY})|zusatzkapazitat"
        rf"|(?:{_CAPACITY}) (?:{_EXTRA}|{_OVERLOAD})",
        rf"(?:(?:{_ALLOWED}) )*(?:tol|{_EXTRA}|{_OVERLOAD}|spielraum|marge[nm]?|δq|delta q)"
        rf"(?: (?:{_ALLOWED}))*",
    ),
    "status": (r"status|statut", r"etat|estado|situacao|rule"),
    "demand": (
        rf"(?:(?:{_LIKELY}) )?(?:{_DEMAND})(?: (?:{_LIKELY}))?|{_LIKELY}",
        rf"{_NEED}|mid|medium|base(?: case)?|mittel|avg|average|mean",
    ),
    "x": (_AXIS.format("x") + "|easting|rechtswert", ""),
    "y": (_AXIS.format("y") + "|northing|hochwert", ""),
    "lat": (r"lat|latitude?|breitengrad|geogr\w* breite", "breite"),
    "lon": (r"lon|lng|longitude?|la?e?ngengrad|geogr\w* lange|long$", "lange"),
    "coordinates": (r"coordinates|gps|koordinaten|coordonnees|coordenadas", r"lat (?:long?|lng)"),
    "site": (
        r"pinned(?: to)?(?: site)?|pin to|must be served by|fixed site|fester standort|site impose",
        "pin",
    ),
    "cost": (
        rf"(?:(?:{_CARRIAGE}) )?(?:{_COST})(?: (?:{_CARRIAGE}))?",
        rf"{_CARRIAGE}|price|rate|freight|tarif+a?|preis|fracht|prix|precio|preco|flete|frete",
    ),
    "distance": (
        r"distances?|dist|\w*entfernung(?:en)?|distanz(?:en)?|distancias?|strecke",
        "road|km|miles?|mi",
    ),
}
_PATTERNS = {
    field: (re.compile(rf"\b(?:{strong})\b"), re.compile(rf"(?:{loose})(?: (?:{loose}))?"))
    for field, (strong, loose) in _FIELDS.items()
}
_FILLER = re.compile(
    r"\b(?:annual\w*|annuel\w*|anual|yearly|monthly|weekly|daily|jahrlich\w*|total|in|en|em|per|pro|par|por|year"
    rf"|yr|month|week|day|jahr|an|ano|mes|deg\w*|(?:19|20)\d\d|{MONEY}|{'|'.join(_ENTITIES.values())}"
    r"|suma?|somme|summe|soma)\b"
)
PER_DISTANCE = re.compile(rf"\b(?:per|pro|par|por|je|{_COST}|rate) (?:\w+ )?(?:km|miles?)$")
# A heading with one of these is about a field without being it.
_SOMETHING_ELSE = re.compile(
    r"\b(?:used|unused|utili[sz]\w+|remaining|left|free|growth|change|share|index|rank|std|sd|dev\w*|variance"
    r"|variable|last|previous|prior|old|vorjahr|served|met|unmet|type|class|category|unit$|notes?|comments?|date"
    r"|auslastung|factor|ratio|(?:per|pro|par|por) (?:km|mile))\b"
)
_TOPICS = {
    "forbidden": r"forbidden|verboten\w*|interdit\w*|prohibid\w+|proibid\w+",
    "results": r"^results?",
    "costs": rf"{_COST}|freight|tarif+[ae]?s?|prices?|rates|fracht\w*|preise?|prix|precios?|fletes?|fretes?",
    "distances": r"dist|\w*distan[czt]\w+|\w*entfernung\w*|km|kilomet\w+|miles?|mileage",
    "other": r"results?|solutions?|assign\w*|alloc\w+|flows?|shipments?|volumes?|quantit\w+|decisions?|output"
    r"|ergebnis\w*|losung|zuordnung|mengen|resulta\w+|affectations?|flux|solucion|asignacion\w*|solucao"
    r"|times?|minutes|hours|fahrzeit\w*|co2|emissions?",
}
_TOTAL = r"(?:grand |sub ?|sous )?tot(?:als?|aux|ales|ais)|\w*summe|(?:ins)?gesamt|suma?|somme|soma"
TOTAL = re.compile(rf"(?:{_TOTAL})(?: general| geral)?|average|mean|durchschnitt|mittelwert|moyenne|promedio")
MENTIONS_TOTAL = re.compile(rf"\b(?:{_TOTAL})\b")
# The labels along the edge of a cost matrix, whose corner may hold the total of the other edge.
EDGE = re.compile(rf"(?:total )?(?:{_DEMAND}|{_CAPACITY}|{_SUPPLY}|fixed costs?)")
# What stands around a name in a heading such as "Cost from Lyon (€)".
AROUND_A_NAME = re.compile(
    rf"^(?:(?:{_COST}|dist\w*|km)[ _])(?:(?:from|to|von|nach|de|vers|desde|para)[ _])?|[ _](?:{_COST}|km)$"
    rf"| ?\((?:{MONEY}|km|mi|miles)\)$"
)
_STATUSES = {
    "may": r"may(?: open)?|optional|candidat[eo]?|potential|possible|proposed|planned|consider|new"
    r"|kann|kandidat|neu|peut|puede|pode",
    "must": r"must(?: be)?(?: open)?|required|mandatory|forced?(?: open)?|keep(?: open)?|muss|pflicht|doit"
    r"|obligato(?:ire|rio)|debe|deve|obrigatorio",
    "closed": r"closed?|must not(?: open)?|must close|excluded?|geschlossen|gesperrt|ferme|cerrado|fechado",
}
GUIDE_SHEET = "Read me"
SETTINGS_HEADINGS = ("Setting", "Value", "Meaning")
# These say how a site is today, not what the plan must do with it.
OPEN_TODAY = (
    r"open|existing|current|active|operational|owned|leased|offen|bestehend|bestand|aktiv|ouvert|existant"
    r"|acti(?:f|v[ao])|abierto|existente|aberto|ativ[ao]"
)
SUPERSEDED = re.compile(
    r"\b(?:old|previous|backup|copy|archived?|draft|alt|kopie|ancien(?:ne)?s?|copie|antigu?[ao]s?|copia)\b"
)


class NameHeading(NamedTuple):
    kind: str | None  # sites or customers, where the heading says
    rank: int  # a name, then the bare "Depot", then a code, then a town


def fold(text: str) -> str:
    """Without the differences that people do not mean: case, accents and spacing."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.replace("’", "'"))
        text = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(text.casefold().split())


def words(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200].replace("º", " "))
    return " ".join(w for w in re.split(r"[\W_]+", fold(spaced)) if w not in _LINKS)


_LINKS = frozenset(("", "of", "the", "de", "du", "des", "del", "do", "da", "d", "der"))


def _outside_brackets(text: str) -> str:
    return words(re.sub(r"\([^)]*\)|\[[^]]*]", " ", text))


@cache
def _declared_headings() -> dict[str, tuple[str, int]]:
    """A column that has no patterns here is known by the words of its declaration."""
    known: dict[str, tuple[str, int]] = {}
    for columns in FILE_COLUMNS.values():
        for key, field in columns.items():
            if key not in _PATTERNS and key not in ("name", "demand_low", "demand_high"):
                known |= {words(heading): (key, FULLY) for heading in (field.label, *field.headings)}
                known[words(key)] = key, EXACTLY
    return known


@lru_cache(maxsize=4096)
def field_scores(heading: str) -> dict[str, int]:
    """The fields that a heading may name, and how well."""
    whole, outside = words(heading), _outside_brackets(heading)
    core = " ".join(_FILLER.sub(" ", outside).split())
    if declared := _declared_headings().get(whole):
        return dict([declared])
    if _SOMETHING_ELSE.search(outside):
        return {}
    scores = {}
    for field, (strong, loose) in _PATTERNS.items():
        if whole == field.replace("_", " "):
            scores[field] = EXACTLY
        elif strong.fullmatch(core) or strong.fullmatch(outside):
            scores[field] = FULLY
        elif field not in ("x", "y", "status", "site") and strong.search(outside):
            scores[field] = PARTLY
        elif core and loose.fullmatch(core):
            scores[field] = LOOSE
    if scores.get("fixed_cost", 0) > LOOSE:  # it is no pair's cost
        scores.pop("cost", None)
    if scores.get("cost") == PARTLY:  # "Capacity cost" and "Overload cost" are sums of money
        scores = {field: score for field, score in scores.items() if field in ("cost", "fixed_cost")}
    if "tolerance" in scores:
        return {} if "demand" in scores else {"tolerance": scores["tolerance"]}
    if "capacity" in scores and re.search(rf"\b(?:{_LOW})\b", outside):
        del scores["capacity"]
    if scores.get("lat") == scores.get("lon") == PARTLY:
        return {"coordinates": FULLY} if re.search(r"\blat.* l[on]", outside) else {}
    if end := _range_end(whole, core, "demand" in scores):  # among sites, "Max volume" is a capacity
        return end | {"capacity": LOOSE} if scores.get("capacity") == LOOSE else end
    return scores


def _range_end(whole: str, core: str, is_demand: bool) -> dict[str, int]:
    for field, end in (("demand_low", _LOW), ("demand_high", _HIGH)):
        if re.fullmatch(rf"(?:{_DEMAND}) {field[7]}", core):  # "Demand L" and "Demand H"
            return {field: FULLY}
        rest = re.sub(rf"\b(?:{end})\b", "", core).strip()
        if re.search(rf"\b(?:{end})\b", whole if is_demand else core) and (
            is_demand or re.fullmatch(rf"|{_NEED}|{_DEMAND}|estimate|case|bound|scenario|value", rest)
        ):
            return {field: EXACTLY if whole == field.replace("_", " ") else FULLY}
    return {}


@lru_cache(maxsize=4096)
def name_heading(heading: str) -> NameHeading | None:
    """What a heading says of a column of names, if it is the heading of one."""
    text = "id" if heading == "#" else _outside_brackets(heading)
    for kind, entity in (*_ENTITIES.items(), (None, _PLACE), (None, "")):
        shape = rf"(?:(?:{_NAME}|{_CODE}) )?(?:(?:{entity})(?: (?:{entity}|{_PLACE}))?) ?(?:{_NAME}|{_CODE})?"
        if text and re.fullmatch(shape, text):
            if re.search(rf"^(?:{_NAME})\b|(?:{_NAME})$", text):
                return NameHeading(kind, 1 if entity is _PLACE else 4)
            bare = re.fullmatch(rf"(?:{entity})(?: (?:{entity}|{_PLACE}))?", text)
            return NameHeading(kind, (3 if kind else 1) if bare else 2)
    return None


def heading_fields(heading: str) -> set[str]:
    """What a text is beyond doubt the heading of. "Plant 1" and "Demand Street" are names."""
    fields = {field for field, score in field_scores(heading).items() if score != PARTLY}
    return fields | {"name"} if name_heading(heading) else fields


def stands_alone(heading: str) -> bool:
    """Whether a heading needs no help from the one above it. "Low" and "2027" do."""
    return bool(heading_fields(heading) - {"demand_low", "demand_high"})


def names_an_axis(upper: str, lower: str) -> bool:
    """Whether it is "Customers" over their names, and not "Customer" over "ID"."""
    return name_heading(upper) is not None and name_heading(lower) is None


def kinds_in(text: str) -> list[str]:
    """Sites and customers, in the order in which a title or a matrix's corner mentions them."""
    spoken = words(text)
    found = {
        kind: re.search(rf"\b(?:{entity})(?:liste?|daten)?\b", spoken) for kind, entity in _ENTITIES.items()
    }
    return [kind for _, kind in sorted((match.start(), kind) for kind, match in found.items() if match)]


def status_of(text: str) -> str | None:
    return next((status for status, says in _STATUSES.items() if re.fullmatch(says, words(text))), None)


def topics_of(text: str) -> list[str]:
    """What a title says that a table of pairs holds, the likeliest first."""
    spoken = words(text)
    return [topic for topic, says in _TOPICS.items() if re.search(rf"\b(?:{says})\b", spoken)]


def topic_of(text: str) -> str | None:
    return next(iter(topics_of(text)), None)
