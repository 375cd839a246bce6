"""What the headers of a log tend to say. Patterns match folded text."""

import re

from calculations.readers.grid.folding import any_of, fold
from calculations.schema.logs import UNITS

DATE = any_of("date|day|fecha|data|datum|tarih|ngay|tanggal|дата|日 期")
TIME = any_of(
    "time|timestamp|datetime|stamp|ts|hora|horario|heure|horodatage|zeit|uhrzeit|zeitstempel|saat|zaman|"
    "gio|thoi gian|waktu|время|时 间|時 間"
)
CLOCK = any_of("utc|gmt|local|start|end|from|to|begin")
SUMMARY = any_of(
    "(?:sub)?total[es]?|sum|count|average|avg|mean|median|min|max|minimum|maximum|std|stdev|stddev|"
    "toplam|ortalama|summe|gesamt|mittelwert|promedio|media|moyenne|合 计|总 计|平 均"
)
METHANE = any_of("ch ?4|methane?|metano?|methan|метан|甲 烷")
CARBON_DIOXIDE = any_of("co ?2|carbon dioxide")
OXYGEN = any_of("o ?2|oxygen|oksijen|oxigeno|sauerstoff")
FLOW = any_of(
    "flow|flowrate|volume|vol|q|fit?|caudal|flujo|vazao|debit|debi|debisi|durchfluss|luu luong|расход|流 量"
)
COUNTER = any_of("totali[sz](?:er|ed|ador)|cumulative|cum|counter|accumulated|acumulado|sayac|zahler|累 计")
TEMPERATURE = any_of(r"temp|temperat\w+|t|tt|sicaklik|sicakligi|nhiet do|температура|温 度")
PRESSURE = any_of(
    "pressure|press|pres|p|pt|presion|pressao|pression|druck|basinc|basinci|ap suat|давление|压 力"
)
GAUGE = any_of("gauge|gage|g|barg|mbarg|psig|kpag|rel|relative|vacuum|suction")
MOISTURE = any_of("moisture|h ?2 ?o|water")
FLAME = any_of("flame|llama|chama|flamme|alev|火 焰")
RUNNING = any_of("running|run|on|status|state|operating|marcha|betrieb|运 行")
EXHAUST = any_of("exhaust|flue|stack|abgas|baca")
COMBUSTION = any_of("flare|flame|combustion|chamber|burner|antorcha|torchere|fackel|yakma|火 炬")
GAS = any_of("gas|lfg|biogas|inlet|gaz")
DRAWN = any_of(
    r"consum\w+|import\w*|purchased?|bought|drawn|aux|auxiliar\w+|parasitic|blowers?|own use|verbrauch|bezug|tuketim"
)
DELIVERED = any_of(
    r"generat\w+|generad\w+|gen|genset|engine|export\w*|output|produc\w+|sold|erzeugung|uretim"
)
NOT_NET_POWER = any_of(
    r"gross|heat|thermal|th|reactive|setpoint|rated|max\w*|peak|available|fuel|input|solar|pv|wind|diesel"
)
TO_THE_GRID = any_of(r"export\w*|sold|grid")
WEATHER = any_of("ambient|air|atmospheric|baro|barometric|outside|oil|coolant|cabinet|panel")
EXPECTED_WORDS = [DATE, TIME, METHANE, FLOW, COUNTER, TEMPERATURE, PRESSURE, FLAME, RUNNING, COMBUSTION]

YEAR = any_of("year|yr|yyyy|ano|anio|annee|jahr|yil|tahun|nam|год|年")
MONTH = any_of("month|mon|mo|mes|mois|monat|ay|bulan|thang|месяц|月")
DAY = any_of("day|dd|dia|jour|tag|gun|hari|tanggal|ngay|день|日")
HOUR = any_of("hours?|hr|hh|hhmm|he|stunde|jam|час|时")
MINUTE = any_of("minutes?|min|minutos?|dakika|menit|phut|минута|分")
TAG = any_of("tag|tagname|tag name|name|channel|point|parameter|variable|signal|sensor|item|kanal|canal")
VALUE = any_of("value|val|reading|valor|valeur|wert|deger|nilai|значение|值")
UNIT = any_of("units?|uom|eu|engunits?|unidad|unidade|unite|einheit|birim|satuan|单 位")
QUALITY = any_of(
    "quality|qual|qc|qa|qf|flags?|valid|validity|(?:is ?)?good|calidad|qualidade|qualite|qualitat|kalite|质 量"
)
MARKS_BAD = any_of("(?:is )?(?:bad|invalid|questionable)")
MARKS_ODD = any_of("(?:is )?(?:substituted|error|fault|flags?)")
"""Headings under which true is the unsound state."""
SCALING = any_of("multiplier|multiplicador|multiplicateur|scale(?: factor)?|scaling|gain|offset")
DAILY = any_of("daily|diari[oa]|journalier|taglich|harian")
STATUS = any_of("status|estado|statut|durum|状 态")
GOOD = re.compile(
    r"good.*|ok|okay|valid|normal|192|buen[oa]|bo[ma]|bon(?:ne)?|gut|gultig|valid[oae]|iyi|baik|正 常|好"
)
BAD = re.compile(
    r"bad(?: ?(?:comm|config|data|device|input|no|out|qual|sensor|value|wait|\d).*)?|invalid.*|not valid|no valid[oa]"
    r"|mal[oa]|ruim|mauvaise?|schlecht|ungultig|kotu|gecersiz|buruk|坏|无 效"
)
UNSOUND = re.compile(
    r"(?:bad|uncertain|questionable|suspect|stale|error|fault|fail|comm fail|dudos|inciert).*"
)
"""Of a reading under a quality heading. Under a status, it may be said of the plant."""
MULTIPLIER = re.compile(
    r"(?<![a-z])[x×*] ?(?:10|0[.,]0*1)|(?<![\w.-])10 ?(?:\^|[eE]|[²³⁴⁵⁶])"
    r"|(?<![\w.,#-])(?:1[,. ]?000|'000|000s)(?![\d-])"
    r"|\b(?:thousands?|millions?|hundreds?|tenths?|miles|milhares|milliers|millones|tausend|ribu|tsd|mio)\b"
    r"|\bmil (?=n?m)|\b(?-i:[kM]N?|MM)m[3³]|[千万]",
    re.IGNORECASE,
)

_ON = "on|true|yes|run|running|lit|verdadero|verdadeiro|vrai|wahr|vero|waar|dogru|истина|si|sim|oui|ja|evet"
_ON += "|encendid[oa]|ligad[oa]|marcha|marche|ein|acik|nyala|вкл|开"
_OFF = "off|false|no|stop|stopped|unlit|falso|faux|falsch|onwaar|yanlis|ложь|nao|non|nein|hayir"
_OFF += "|apagad[oa]|desligad[oa]|parad[oa]|paro|arret|aus|kapali|mati|выкл|关"
_STATES = ((re.compile(_ON), 1.0), (re.compile(_OFF), 0.0))

_NORMAL, _STANDARD, _ACTUAL = r"(?:n ?m ?3|m ?3 ?n|ncm)", r"(?:sm ?3|scm|std m ?3)", "a?m ?3"
_HOUR, _MINUTE, _SECOND, _DAY = (
    rf" ?(?:per |por |pro )?(?:{words})"
    for words in (
        "h|hr|hour|hora|heure|std|saat|jam|gio|小 时|时",
        "min|minute",
        "s|sec|second",
        "d|day|dia|jour|tag|gun|hari|ngay|天|日",
    )
)
_OTHER_TIMES = r" (?:per |por |pro )?(?:wk|week|month|mes|monat|a|y|yr|year|ano|jahr)"
# The first match decides, so a rate comes before its amount. None is a unit that cannot be converted.
_SPELLINGS = [
    (any_of(spellings), unit)
    for spellings, unit in (
        (
            f"(?:{_NORMAL}|{_STANDARD}|{_ACTUAL}|kg|m*scf){_OTHER_TIMES}|kg(?:{_MINUTE}|{_SECOND}|{_DAY})|"
            f"{_STANDARD}{_SECOND}|k ?(?:{_NORMAL}|m ?3|scf[mhd]?)(?:{_HOUR}|{_DAY})?|mm?scf ?[hm]|cf[mhd]|acf[hd]|"
            f"(?:l|lb|lbs|t|ft ?3)(?:{_HOUR}|{_MINUTE})|ft ?3|mm ?(?:h ?2 ?o|wc|hg|ca)|in ?hg|mpa|atm|lel|[gm]j|mmbtu",
            None,
        ),
        ("mg n?m ?3", "mg/m3"),
        ("kg n?m ?3", "kg/m3"),
        *(
            (volume + time, f"{name}/{per}")
            for volume, name in ((_NORMAL, "Nm3"), (_STANDARD, "Sm3"), (_ACTUAL, "m3"))
            for time, per in ((_HOUR, "h"), (_MINUTE, "min"), (_SECOND, "s"), (_DAY, "d"))
        ),
        (f"scf(?:m|{_MINUTE})", "scfm"),
        ("scf" + _HOUR, "scfh"),
        ("mm ?scf" + _DAY, "MMscfd"),
        ("mscf" + _DAY, "Mscfd"),
        ("scf" + _DAY, "scfd"),
        ("acfm", "acfm"),
        ("kg" + _HOUR, "kg/h"),
        (_NORMAL, "Nm3"),
        (_STANDARD, "Sm3"),
        (_ACTUAL, "m3"),
        ("mm ?scf", "MMscf"),
        ("mscf", "Mscf"),
        ("scf", "scf"),
        ("kg", "kg"),
        ("in(?:ch|ches)? ?(?:of )?(?:h ?2 ?o|w ?c|w ?g|water)|iwc", "inH2O"),
        ("kw ?h", "kWh"),
        ("mw ?h", "MWh"),
        ("kw(?:e|el)?", "kW"),
        ("mw(?:e|el)?", "MW"),
        ("ppmv?", "ppmv"),
        ("%|pct|percent", "%"),
        ("fraction|frac", "fraction"),
        ("kpa[ag]?", "kPa"),
        ("hpa", "hPa"),
        ("mbar[ag]?", "mbar"),
        ("bar[ag]?", "bar"),
        ("psi[ag]?", "psi"),
        ("pa", "Pa"),
        ("deg ?c|celsius|o?c$", "degC"),
        ("deg ?f|fahrenheit|o?f$", "degF"),
        ("kelvin|k$", "K"),
    )
]


def words_of(header: str) -> str:
    """Folded, and split as in "Flare1FlowRate"."""
    spaced = re.sub(
        r"(?<=[a-z]{2})(?=[A-Z][a-z]|CH4|CO2)|(?<=\d)(?=[A-Z][a-z])|(?<=[A-Za-z]{3})(?=\d)", " ", header
    )
    return fold(spaced)


def unit_in(text: str, quantity: str | None = None) -> str | None:
    """The unit that a header or a cell of the units row names, if it suits the quantity."""
    words = fold(text)
    suits = (unit for pattern, unit in _SPELLINGS if pattern.search(words))
    return next((unit for unit in suits if not quantity or not unit or unit in UNITS[quantity]), None)


def names_other_unit(text: str) -> bool:
    """One that cannot be converted."""
    return bool(_SPELLINGS[0][0].search(fold(text)))


def without_units(words: str) -> str:
    for pattern, unit in _SPELLINGS:
        words = pattern.sub("", words) if unit else words
    return words


def state_in(text: str) -> float | None:
    """1 for a word that means on, and 0 for one that means off."""
    words = fold(text) if text.isalpha() else ""
    return next((state for pattern, state in _STATES if pattern.fullmatch(words)), None)


def names_time(header: str) -> bool:
    words = words_of(header)
    return bool(DATE.search(words) or TIME.search(words)) and not RUNNING.search(words)
