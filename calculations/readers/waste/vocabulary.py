"""What the headings and labels of a waste table mean. Patterns match folded text."""

import re
from collections.abc import Mapping, Sequence

from calculations.readers.grid.folding import any_of, fold
from calculations.readers.grid.periods import named_month
from calculations.readers.waste.mass_units import UNIT_WORDS, measure_in, spelt, without_unit

YEAR = any_of(
    "years?|yr|yyyy|ano|anio|annee|jahr|yil|yili|yillar|nam|tahun|anno|jaar|rok|年 度|年|" + spelt("год ปี")
)
MONTH = any_of("months?|mon|mm|mes|mois|monat|ay|thang|bulan|月")
PERIOD = any_of("periode?|periodo|donem")
DAY = any_of("day|dd|dia|jour|gun|日")
QUARTER = any_of("quarters?|qtr|trimestres?|quartal|ceyrek|triwulan|quy|季 度")
FISCAL = any_of(
    "fiscale?|financial|fy|s?fy(?:e|ear)|tax year|budget year|exercice|ejercicio|exercicio|mali|tai chinh|"
    "geschaftsjahr|wirtschaftsjahr|anggaran|财 年|" + spelt("ปีงบประมาณ")
)
ENDING = any_of("end(?:ing|ed|s)?|to|ye|terminad[oa]|finalizad[oa]|clos")
STARTING = any_of("start(?:ing|s)?|beginning|commencing|from")
OPENING = any_of("open(?:ed|ing)?|start(?:ed)?|first|from|since|desde|inicio|apertura|abertura|ouverture|von")
CLOSING = any_of(
    "clos(?:ed?|ing|ure)|end(?:ed)?|last|to|until|hasta|ate|fin|cierre|clausura|encerramento|fermeture|bis"
)
DATE = any_of(
    "dates?|day|periode?|periodo|time|timestamp|datetime|data|dia|tanggal|fecha|datum|tarih|donem|日 期|时 间"
)
TOTAL = any_of(
    "totals?|subtotals?|totale?s?|sum|suma|soma|all|overall|ensemble|toplam|tong(?: cong)?|(?:ins)?gesamt|summe|"
    "jumlah|合 计|总 计|总 量|" + spelt("รวม")
)
STATISTIC = any_of("average|avg|mean|median|min|max|minimum|maximum|promedio|media|moyenne|ortalama|平 均")
COMMENT = any_of(
    "comments?|notes?|remarks?|sources?|references?|status|observaciones|fuente|fonte|"
    "aciklama|kaynak|ghi chu|备 注"
)
SERIAL = any_of("|no|nr|n|id|index|row|sr no|s no|sl no|sira no|stt|序 号")
NOT_TONNAGE = any_of(
    "population|inhabitants|"
    "trucks?|vehicles?|loads|trips|count|costs?|fees?|price|capacity|density|growth|methane|ch4|t?co2e?|rainfall"
)
WASTE = any_of(
    "wastes?|msw|solid|tonnage|amount|quantity|mass|weight|deposited|disposed|landfilled|received|annual|monthly|"
    "residuos?|dechets?|abfall|atik|atigi|atiklari|miktari|rac|thai|chat thai|khoi luong|sampah|垃 圾|量"
)
TICKET = any_of(
    "tickets?|dockets?|receipt|transaction|slip|boleta|vale|folio|vehicles?|trucks?|plate|registration|reg|rego|placa|"
    "patente|vehiculo|veiculo|camion|driver|time|hora"
)
TICKET_NUMBER = any_of(
    "(?:tickets?|dockets?|transaction|slip|boleta|folio) (?:no|nr|number|id)|ticket|docket|boleta|folio"
)
GROSS = any_of("gross|brut|bruto|brutto|毛 重")
TARE = any_of("tare|tara|dara|皮 重")
NET = any_of("nett?|neto|netto|liquido|净 重")
WASTE_TYPE = any_of(
    "types?|category|materials?|streams?|fraction|component|tipo|categoria|abfallart|jenis|类 别"
)
QUALIFIER = any_of(
    r"est|estim\w+|approx\w*|proje[c]?t\w+|proyectad\w+|forecast|planned|provisional|revised|corrected|adjusted|rounded|"
    r"(?:un)?audited|assumed|modell?ed|calculated|surveyed|dry|gross|[ie][nx]cl\w*|only|cell|phase|north|south|east|west|"
    r"raw|bulk|new|old|notes?|see|operator|council|owner|permit|survey|w ?w|"
    r"\w{3,}(?:al|ic|ed|ive|ary)"
)
# Most languages' word for a tonne starts so.
LIKE_TONNES = any_of(r"t[ou]n\w*|tani|тон\w*")
# Only English has a "ton" that is not metric.
NOT_ENGLISH = any_of(
    "ano|anio|mes|residuos?|yil|yillar|ay|atik|miktari?|birim|tahun|bulan|sampah|satuan|jaar|afval|rok|odpady"
)
UNIT = any_of("units?|uom|unidad(?:es)?|unidades?|unite|einheit|birim|satuan|单 位")
# Words that leave a figure what it is taken for: the wet waste that went into the site in its period.
_HARMLESS = any_of(
    "the|an?|as|at|to|in|into|on|of|for|per|from|is|are|each|de|del|do|da|dos|das|des|du|d|la|le|les|el|los|en|em|al|"
    "no|di|der|die|im|x|landfills?|sites?|dump(?:site|ed)?|facility|sanitary|municipal|domestic|household|refuse|garbage|"
    "trash|rubbish|mixed|general|accept(?:ed|ance)|intake|inputs?|incoming|inbound|in|delivered|deliveries|tipped|placed|"
    "buried|filled|deposits?|deposition|disposal|receipts|gate|weighbridge|scale|weighed|measured|actual|recorded|"
    "reported|wet|fresh|metric|calendar|history|historic(?:al)?|records?|report|table|sheet|summary|data|figures?|"
    "values?|amounts|quantities|qty|tonnages|weights|wt|rate|grand|rsu|rsd|solid[oe]s?|urbanos?|municipales|municipais|"
    "dispuest[oa]s?|depositad[oa]s?|recibid[oa]s?|ingresad[oa]s?|ingresos?|vertid[oa]s?|dispost[oa]s?|recebid[oa]s?|"
    "aterrad[oa]s?|disposicion|final|relleno|sanitario|sitio|vertedero|aterro|basura|lixo|desechos|cantidad|quantidade|peso|"
    "quantites?|poids|enfouie?s?|recue?s?|menagers|decharge|menge|abfallmenge|abfalle|gewicht|deponie(?:rt)?|rifiuti|"
    "massa|masse|stockee?s?|abgelagerte?|deponierte|jahresmenge|siedlungsabf(?:all|alle)|hausmull|luong|chon lap|"
    "sinh hoat|kati|miktar|depolanan|berat|masuk|tpa|生 活|填 埋|处 理|份|odpady|afval|"
    + spelt("отходы ขยะ ปริมาณขยะ ขยะมูลฝอย ปริมาณขยะมูลฝอย พ.ศ.")
)
_JOINING = any_of("and|or|y|e|et|und|ve|va|by|type|products?|类")
_TYPE_SYNONYMS = {
    "food": "foods?|kitchen|scraps|putrescibles?|beverages|tobacco|"
    "alimentos|comida|alimentaires|gida|mutfak|"
    "yemek|thuc pham|厨 余|餐 厨|食 物|食 品",
    "paper": "papers?|cardboard|card|paperboard|pulp|papel|carton|papelao|papier|kagit|karton|giay|纸(?: 张)?",
    "textiles": "textiles?|clothing|clothes|cloth|fabrics?|texteis|textilien|tekstil|vai|(?:纺 )?织 [物品]",
    "wood": "wood|timber|straw|madera|madeira|bois|holz|ahsap|odun|go|木(?: [材竹])?",
    "garden": "gardens?|yard|parks?|green|trimmings|jardin|jardim|poda|garten|bahce|vuon|园 林",
    "sludge": "(?:sewage )?sludge|lodos?|boues?|camur|camuru|bun|污 泥",
    "inert": "(?:others? )?inerts?(?: others?)?|inertes?|plastics?|glass|metals?|plasticos?|plastiques?|"
    "vidrio|vidro|verre|"
    "metales|metais|metaux|plastik|cam|glas|nhua|thuy tinh|kim loai|塑 料|玻 璃|金 属",
}
_YEAR_NUMBER = re.compile(r"(?:19|20)\d\d")
_TYPES = {waste_type: any_of(synonyms) for waste_type, synonyms in _TYPE_SYNONYMS.items()}
EXPECTED_WORDS = [YEAR, MONTH, DATE, TOTAL, COMMENT, WASTE, *_TYPES.values(), *UNIT_WORDS]


def _subject(heading: str) -> str:
    return " ".join(_JOINING.sub("", WASTE.sub("", without_unit(heading))).split())


def waste_type_of(heading: str, waste_types: Sequence[str], own_names: Mapping[str, str]) -> str | None:
    """The one type that the whole heading names. "Non-food" and "Paper and wood" name none."""
    for name, waste_type in own_names.items():
        if heading and fold(name) in (fold(heading), without_unit(heading)):
            return waste_type
    subject = _subject(heading)
    for waste_type in waste_types:
        if heading and fold(heading) == fold(waste_type):
            return waste_type
    for waste_type in waste_types:
        if subject and subject.removesuffix("s") == _subject(waste_type).removesuffix("s"):
            return waste_type
    for waste_type, synonyms in _TYPES.items():
        if subject and waste_type in waste_types and not synonyms.sub("", subject).strip():
            return waste_type
    return None


def heads_periods(heading: str) -> bool:
    """True of "Year"; not of "Waste (t/year)"."""
    words = fold(heading)
    names_one = any(pattern.search(words) for pattern in (YEAR, MONTH, QUARTER, DATE, FISCAL))
    measure = measure_in(heading)
    return names_one and not (measure.unit or measure.names_unit or measure.is_rate_firm)


def names_the_total(heading: str) -> bool:
    """True of "Total", "All waste" and plain "Waste (t)"; not of "Total organics"."""
    return (
        bool(heading)
        and not measure_in(heading).is_running
        and not TOTAL.sub("", _subject(heading)).replace("grand", "").strip()
    )


def months_in(text: str) -> list[int]:
    return [month for word in fold(text).split() if (month := named_month(word))]


def labels_a_total(text: str) -> bool:
    return bool(TOTAL.search(fold(text))) and names_the_total(text)


def _is_month(word: str) -> bool:
    """ "Out" and "set" are Portuguese months, but more often not."""
    return word not in ("out", "set", "ago") and bool(named_month(word))


def unknown_words(text: str, *also_known: re.Pattern[str]) -> list[str]:
    """The folded words that name no unit, period or waste, and are not known to be harmless."""
    words = measure_in(text).rest
    for pattern in (*also_known, WASTE, TOTAL, YEAR, MONTH, QUARTER, DATE, NET, UNIT, _JOINING, _HARMLESS):
        words = " ".join(pattern.sub("", words).split())
    # "March 2019" is a date, but "July to June" may say what each year covers.
    is_dated = bool(_YEAR_NUMBER.search(text))
    return [
        word for word in words.split() if not (_YEAR_NUMBER.fullmatch(word) or (is_dated and _is_month(word)))
    ]
