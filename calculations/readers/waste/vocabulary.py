"""What the headings and labels of a waste table mean. Patterns match folded text."""

from collections.abc import Sequence

from calculations.readers.grid.folding import any_of, fold
from calculations.readers.waste.mass_units import UNIT_WORDS, without_unit

YEAR = any_of("years?|yr|yyyy|ano|anio|annee|jahr|yil|yili|yillar|nam|tahun|年")
MONTH = any_of("months?|mon|mm|mes|mois|monat|ay|thang|bulan|月")
QUARTER = any_of("quarters?|qtr|trimestre|quartal|ceyrek|triwulan|季 度")
DATE = any_of("dates?|periode?|periodo|time|fecha|datum|tarih|donem|日 期|时 间")
TOTAL = any_of(
    "totals?|subtotals?|totale?s?|sum|all|overall|toplam|tong|gesamt|summe|jumlah|合 计|总 计|总 量"
)
STATISTIC = any_of("average|avg|mean|median|min|max|minimum|maximum|promedio|media|moyenne|ortalama|平 均")
COMMENT = any_of(
    "comments?|notes?|remarks?|sources?|references?|status|observaciones|fuente|fonte|"
    "aciklama|kaynak|ghi chu|备 注"
)
SERIAL = any_of("|no|nr|n|id|index|row|sr no|s no|sl no|sira no|stt|序 号")
NOT_TONNAGE = any_of(
    "cumulative|cumulated|accumulated|cum|running|in place|acumulad[oa]s?|kumulatif|累 计|"
    "population|inhabitants|"
    "trucks?|vehicles?|loads|trips|count|costs?|fees?|price|capacity|density|growth|methane|ch4|t?co2e?|rainfall"
)
WASTE = any_of(
    "wastes?|msw|solid|tonnage|amount|quantity|mass|weight|deposited|disposed|landfilled|received|annual|monthly|"
    "residuos?|dechets?|abfall|atik|atigi|atiklari|miktari|rac|thai|chat thai|khoi luong|sampah|垃 圾|量"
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
_TYPES = {waste_type: any_of(synonyms) for waste_type, synonyms in _TYPE_SYNONYMS.items()}
EXPECTED_WORDS = [YEAR, MONTH, DATE, TOTAL, COMMENT, WASTE, *_TYPES.values(), *UNIT_WORDS]


def _subject(heading: str) -> str:
    return " ".join(_JOINING.sub("", WASTE.sub("", without_unit(fold(heading)))).split())


def waste_type_of(heading: str, waste_types: Sequence[str]) -> str | None:
    """The one type that the whole heading names. "Non-food" and "Paper and wood" name none."""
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


def names_a_period(heading: str) -> bool:
    words = fold(heading)
    return any(pattern.search(words) for pattern in (YEAR, MONTH, DATE))


def names_the_total(heading: str) -> bool:
    """True of "Total", "All waste" and plain "Waste (t)"; not of "Total organics"."""
    return bool(heading) and not TOTAL.sub("", _subject(heading)).replace("grand", "").strip()
