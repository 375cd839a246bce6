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

SWITCH_STATES = dict.fromkeys(("on", "true", "yes", "run", "running"), 1.0)
SWITCH_STATES |= dict.fromkeys(("off", "false", "no", "stop", "stopped"), 0.0)

_NORMAL, _HOUR = r"(?:nm ?3|m ?3 ?n|ncm)", r" ?(?:per )?(?:h|hr|hour|saat)"
# The first match decides, so a rate comes before its amount. None is a unit that cannot be converted.
_SPELLINGS = [
    (any_of(spellings), unit)
    for spellings, unit in (
        (r"(?:n?m ?3|kg|scf) ?(?:per )?(?:d|day|s|sec)|sm ?3(?: ?h)?|a?cfm|[mk]+scf\w*|scf ?[hd]", None),
        ("mg n?m ?3", "mg/m3"),
        ("kg n?m ?3", "kg/m3"),
        (_NORMAL + _HOUR, "Nm3/h"),
        (_NORMAL + " ?(?:per )?min", "Nm3/min"),
        ("m ?3" + _HOUR, "m3/h"),
        ("m ?3 ?(?:per )?min", "m3/min"),
        ("scfm|scf min", "scfm"),
        ("kg" + _HOUR, "kg/h"),
        (_NORMAL, "Nm3"),
        ("m ?3", "m3"),
        ("scf", "scf"),
        ("kg", "kg"),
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


def names_time(header: str) -> bool:
    words = words_of(header)
    return bool(DATE.search(words) or TIME.search(words)) and not RUNNING.search(words)
