"""The words that rotas use. They are evidence for a layout; only leave and shifts are read by them."""

import re
from functools import lru_cache

from mpsp_gui.files.day_names import plain
from mpsp_gui.files.sheet import ERROR_VALUES


def terms(text: str) -> frozenset[str]:
    return frozenset(plain(text).split())


PERSON = terms(
    """name names doctor doctors dr physician physicians provider providers staff employee person
    clinician employees clinicians people who personel personal personnel member surgeon assignee
    assigned worker nurse surname forename firstname lastname namen nachname vorname mitarbeiter
    mitarbeiterin arzt ärztin nom prénom médecin nombre apellido apellidos médico nome cognome naam arts
    medewerker namn navn nimi läkare lege læge lekarz nazwisko imię jméno lékař doktor isim фио врач имя
    фамилия όνομα 氏名 名前 医師 姓名 医生 이름 성명 שם الاسم ชื่อ"""
)
_HALF_A_NAME = terms(
    """name names first given forename firstname vorname prénom imię last family surname lastname nachname
    apellido apellidos cognome nazwisko nom nome nombre sobrenome voornaam achternaam"""
)
DETAIL_HEADING = terms(
    """id no nr number sr sl sno serial grade level team firm phone tel mobile bleep pager ext email mail
    initials fte wte gmc supervisor mentor"""
)
GROUP_HEADING = terms(
    """grade level team firm group role pgy year rank tier designation position specialty speciality
    department dept cadre funktion gruppe équipe equipo categoría grado qualifica"""
)
GRADE = terms(
    """consultant consultants cons registrar registrars reg regs spr sprs sho shos fy st ct imt pgy gp
    gps resident residents intern interns fellow fellows attending attendings faculty junior juniors
    senior seniors trainee trainees locum locums associate associates specialist specialists officer
    officers student students grade grades tier team teams firm chief doctors nurses surgeons physicians
    staff oberarzt oberärzte assistenzarzt assistenzärzte assistenten facharzt fachärzte chefarzt ärzte
    interne foundation graduates postgraduates prof professor professors rotations fac internes médecins
    adjunto adjuntos residente residentes specializzandi apps crnas nps hospitalists nocturnists"""
)
HONORIFIC = terms(
    "dr dra drs doctor prof professor mr mrs ms miss mx herr frau dott dottssa pd med mme นพ พญ"
)
DUTY = terms(
    """clinic clinics ward wards theatre theatres theater ot or op opd surgery call oncall night nights
    nf float admin scope endoscopy endo icu itu picu nicu micu sicu ccu hdu ed er emergency acute take
    cover spa teaching research lecture lectures didactics conference
    conferences meeting meetings mdt round rounds list lists consult
    consults inpatient outpatient outpatients service duty shift early late twilight long short ld
    backup standby triage procedure procedures lab cath echo mri ultrasound reporting labour labor
    delivery room unit office elective rotation weekend evening primary secondary postcall trauma
    ambulatory casualty majors minors resus nursery medicine neuro derm psych peds paeds ortho gyn gynae
    obgyn cardio pulm fluoro mammo nucs xray pacu preop sdec amu cdu
    anaesthesia anesthesia study audit induction pre precall dienst frühdienst spätdienst nachtdienst
    tagdienst rufdienst früh spät nacht bereitschaft rufbereitschaft hintergrund vordergrund station
    ambulanz sprechstunde visite intensiv notaufnahme saal garde astreinte bloc consultation urgences
    nuit guardia consulta quirófano urgencias planta noche turno reparto ambulatorio ambulatori sala
    mattina pomeriggio morning afternoon notte plantão poli spreekuur jour vakt vagt dyżur služba nöbet
    дежурство 当直 日直 夜勤 日勤 外来 病棟 手術 值班 门诊 당직"""
)
DUTY_HEADING = terms(
    """duty duties activity activities assignment assignments task tasks work job code service rotation
    placement posting attachment allocation
    dienst dienste aufgabe tätigkeit einsatz activité tâche poste actividad tarea attività atividade
    taak görev"""
)
PLACE_HEADING = terms(
    "location place room site facility hospital "
    "area unit ward clinic department dept role post position type station "
    "bereich ort raum lieu salle lugar sala puesto description subject event"
)
SHIFT_HEADING = terms(
    "shift shifts session sessions period slot part half am/pm time schicht turno tageszeit créneau dagdeel"
)
WORK_HEADING = DUTY_HEADING | SHIFT_HEADING | PLACE_HEADING | terms("call on oncall")
DATE_HEADING = terms(
    "date dates day days datum tag fecha día data jour dag dato päivä tarih gün дата 日付 日期"
)
MONTH_HEADING = terms("month monat mois mes mese maand 月")
YEAR_HEADING = terms("year jahr année año anno jaar 年")
ROTA = terms(
    """rota roster schedule timetable oncall call duty duties shifts dienstplan dienstplanung
    schichtplan planning garde gardes guardias cuadrante turni turnos escala rooster schema vaktplan
    vagtplan grafik график 勤務表 当直表 排班表"""
)

MEDICAL = terms(
    "doctor doctors dr physician physicians provider clinician surgeon consultant registrar "
    "resident attending "
    "nurse arzt ärztin médecin médico arts läkare lege læge lekarz lékař doktor врач 医師 医生"
)
NOT_STAFF = terms(
    "patient patients customer client product mrn dob birth diagnosis price amount cost invoice"
)
OCCASION_HEADING = terms(
    """event events holiday holidays public bank school occasion week wk kw month feiertag feiertage ferien
    festivo festivi feriado 行事 祝日"""
)
DITTOS = frozenset({'"', "''", "”", "〃", "ditto", "→", "->", "-->", "↓"})
SIDELINED = terms(
    "old draft copy backup template blank example requests request preferences wishes archive previous "
    "alt entwurf kopie vorlage wünsche"
)
START_HEADING = terms(
    "from start starts begin beginning first in von beginn ab du début desde inicio dal van"
)
END_HEADING = terms("to end ends until till through finish last out bis ende au fin hasta al tot")

_LEAVE = terms(
    """off al lv leave vacation vacations vac holiday holidays hol hols away absent absents absence absences
    sick sickness pto unavailable maternity paternity sabbatical urlaub frei krank abwesend abwesenheit
    feiertag elternzeit mutterschutz congé congés vacances férié vacaciones libre festivo ferie férias
    folga verlof unavailability indisponibilita indisponibile indisponibilite indisponibilites
    indisponible assenze assenza assente assenti malattia permesso permessi congedo congedi
    ausencia ausencias ausente
    rtt baja maladie abwesenheiten fravaer vakantie vrij ziek urlop dovolená ledig loma izin отпуск άδεια 休
    休み 休暇 年休 有休 休假 휴가"""
)
_WITH_LEAVE = terms(
    "day days annual study bank public federal on time all approved requested paid half de annuel annuels "
    "week weeks"
)
_REST = terms("zero rest rdo nwd riposo repos descanso fza smonto")
_DAY_OFF = _REST | terms("off day days hours frei libre vrij ledig folga 休 休み")
_ON_CALL = terms(
    """call oncall backup standby garde astreinte guardia reperibilita reperibile plantao bereitschaft
    bereitschaftsdienst rufbereitschaft rufdienst hintergrund hintergrunddienst vordergrund vakt vagt
    dyzur nobet 当直 值班 당직"""
)
_FEASTS = terms("christmas xmas easter thanksgiving diwali weihnachten ostern navidad holiday friday")
_PERSON_OR_GRADE = PERSON | GRADE
_ENDINGS_OF_WORK = tuple(terms("dienst schicht ology ologie ologia atrics atry scopy graphy grafia 科"))
_NEVER_NAMES = DUTY - terms("ward long short early call sala round list")
_PARTICLES = terms("van von der den del della dal dalla dos das bin binti ter ten san abu mac")
_SMALL_WORDS = terms(
    "a an the to by for with from at of on in is be not no can will must has needs until after before if this"
)
_RANKS = terms("first second third fourth on st nd rd th")
_TOTAL = terms("total totals sum count subtotal summe gesamt anzahl saldo totaal totale hours stunden")
_ASIDE = terms(
    """note notes comment comments remark remarks key legend legende bemerkung bemerkungen notizen
    hinweis nota kommentar remarques observaciones observations observações osservazioni notas
    opmerkingen uwagi topic topics swaps requests info phone tel bleep pager ext email
    備考"""
)
_NOBODY = terms(
    """tbc tbd tba vacant vacancy spare gap unassigned unallocated none nobody nil closed open unfilled
    empty placeholder dummy unknown cancelled canceled needed required please swap swapped see pending
    starter uncovered blocked blackout offen unbesetzt geschlossen entfällt bitte vacante scoperto vago
    chiuso cerrado fermé 休診 未定"""
)
_VACANT = _NOBODY | terms("agency bank extra new prn lat moonlighter moonlighters posted appointed recruited")
_OF_A_POST = GRADE | _VACANT | terms("trust post line slot doctor shift f ho jr sr sas to be")
_PLACEHOLDER = re.compile(
    r"""[-–—_.?/\\"〃→>`=*\s]*|0|x{3,}|n/a|n\.n\.|tb[acd]|none|null|nan|false|no call""", re.I
)
_CLOCK = r"(2[0-4]|[01]?\d)(?:[:.h]?([0-5]\d))?\s*(?:([ap])\.?m?\.?|h|hrs|uhr)?"
CLOCK_RANGE = re.compile(rf"(?<![\d/.:-]){_CLOCK}\s*(?:-|–|to|bis)\s*{_CLOCK}(?![\w/-])", re.I)
_TIMES = re.compile(rf"(?:h\s?)?{CLOCK_RANGE.pattern}|\d{{1,2}}:\d\d(?:\s*[ap]m)?|\d\d?\s?[ap]m", re.I)
_CONTACT = re.compile(
    r"\S+@\S+\.\w+|(?:x|ext\.?|tel\.?|bleep|pager|#)\s?:?\s?\d[\d -]+|\+?\(?\d[\d )(-]{6,}", re.I
)
_NUMBER = re.compile(r"[-+−$€£]?\s?\d[\d.,\s]*\s?[%h€]?")
_EVERYONES_HOLIDAY = re.compile(r"(?:bank|public|school|federal) hol\w+|holiday (?=call|cover|on.call)", re.I)
_WORD = re.compile(r"[^\s\d!-/:-@\[-`{-~–—’]+")


@lru_cache(maxsize=65536)
def words(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(plain(text)))


def mentions(text: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(words(text))


def consists_of(text: str, vocabulary: frozenset[str]) -> bool:
    return bool(words(text)) and vocabulary.issuperset(words(text))


@lru_cache(maxsize=65536)
def is_leave(text: str) -> bool:
    """Only words that mean nothing else: 'Off site' and 'Holiday cover' are work, and so may 'DO' be."""
    found = words(re.sub(r"\ba[/.]l\b", "al", re.sub(r"(?<=\S)\s*\(.*\)", "", text), flags=re.I))
    if not found or re.search(r"[a-z]\d", text, re.I):
        return False
    if " ".join(found) in ("out", "not available", "out of office", "s l", "who is away"):
        return True
    if found[0] in _REST and is_day_off(text):
        return True
    if not {"no", "cover", "covering", "cancelled", "post", "pre", "call"}.isdisjoint(found):
        return False
    if len(found) <= 4 and ("vacation" in found or found[-1].endswith("urlaub")):
        return True
    if len(found) <= 4 and (found[-1] == "leave" or found[-2:] == ("leave", "day")):
        return True
    return not _LEAVE.isdisjoint(found) and (_LEAVE | _WITH_LEAVE).issuperset(found)


def is_day_off(text: str) -> bool:
    """Regular time off, as opposed to leave of some kind."""
    return consists_of(text, _DAY_OFF)


@lru_cache(maxsize=4096)
def is_on_call(text: str) -> bool:
    found = words(text)
    ranked = found[-1:] == ("on",) and _RANKS.issuperset(found)
    return (ranked or mentions(text, _ON_CALL)) and {"post", "pre", "no", "off"}.isdisjoint(found)


def mentions_leave(text: str) -> bool:
    text = _EVERYONES_HOLIDAY.sub("", text)
    return any(word in _LEAVE - {"al"} or word.startswith(("urlaub", "abwesen")) for word in words(text))


def is_placeholder(text: str) -> bool:
    """What stands in a cell to say that it is empty, or that its formula failed."""
    return bool(_PLACEHOLDER.fullmatch(text)) or text in ERROR_VALUES


def is_blank(text: str) -> bool:
    """A placeholder that can mean nothing but an empty cell."""
    return not text.strip("-–—_./0 ") and len(text) < 4 + text.count("-")


def is_tick(text: str) -> bool:
    """Says yes, and no more."""
    return text.casefold() in ("x", "y", "yes", "ja", "oui", "ok", "true", "✓", "✔", "√")


def starts_a_legend(label: str) -> bool:
    return words(label)[:1] in (("key",), ("legend",), ("legende",), ("abbreviations",), ("codes",))


@lru_cache(maxsize=65536)
def is_time(text: str) -> bool:
    return bool(_TIMES.fullmatch(text))


def is_contact(text: str) -> bool:
    """A telephone number or an address."""
    return bool(_CONTACT.fullmatch(text.strip("()"))) and not is_time(text)


def with_colon(text: str) -> str:
    """'08:00' for '0800'."""
    return re.sub(r"^([012]?\d)([0-5]\d)$", r"\1:\2", text)


@lru_cache(maxsize=65536)
def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def is_aside(label: str) -> bool:
    """The label of totals, notes or a legend."""
    found = words(label)
    return (
        mentions(label, _TOTAL - {"hours"})
        or consists_of(label, _TOTAL | _ASIDE)
        or (found[1:2] == ("by",) and found[0] in ("prepared", "approved", "signed", "checked", "updated"))
        or (bool(found) and found[0] in _ASIDE and ":" in label)
        or label.startswith("# ")
        or (label.endswith("?") and (len(found) > 2 or is_a_phrase(label) or found == ("ok",)))
    )


def is_about_notes(label: str) -> bool:
    ends = (*words(label)[:1], *words(label)[-1:])
    return not (_ASIDE - DETAIL_HEADING).isdisjoint(ends) or consists_of(label, OCCASION_HEADING)


def is_a_phrase(text: str) -> bool:
    """Rather than a name, all of whose words but 'van' and the like have capitals."""
    return any(word.islower() and len(word) > 2 and word not in _PARTICLES for word in text.split())


def is_remark(text: str) -> bool:
    """Whether this, standing where a name belongs, is plainly none."""
    bare = re.sub(r"(?<=.)\(.*?\)", " ", text)
    found = words(bare)
    small = sum(word.islower() and len(word) > 3 for word in bare.split())
    if "see" in found[1:] or found == ("see",):  # also a surname
        found = tuple(word for word in found if word != "see")
    sentence = len(found) > 5 or (len(found) > 3 and small >= 2) or (len(found) > 3 and "to" in bare.split())
    return (
        sentence
        or not (_NOBODY | _FEASTS).isdisjoint(found)
        or (len(found) > 1 and found[0] in ("no", "not", "kein", "keine"))
        or text.casefold() in ("yes", "no")
        or is_placeholder(text)
        or any(consists_of(each, _OF_A_POST) and mentions(each, _VACANT) for each in (text, bare))
        or (is_leave(text) and len(found) > 1)
    )


def is_a_sentence(text: str) -> bool:
    """Whether this, standing where a duty belongs, is plainly a remark."""
    found = words(text)
    asks = len(found) > 2 and text.endswith("?")
    return "\n" not in text and (asks or (len(found) > 3 and len(_SMALL_WORDS.intersection(found)) > 1))


def is_a_count(text: str) -> bool:
    """Or what else a row of formulas or of details holds."""
    return is_number(text) or is_contact(text) or text.casefold() == "ok" or text in ERROR_VALUES


def full_words(text: str) -> list[str]:
    """Those of a name but for titles, initials and particles: one for 'Dr J van Ash-Birch'."""
    parts = (plain(part).strip(".,") for part in text.split())
    return [part for part in parts if len(part) > 2 and part not in _PARTICLES and part not in HONORIFIC]


def is_work(text: str) -> bool:
    """As far as its words go. It may still be a surname."""
    return (
        name_likeness(text) == -1 and not is_leave(text) and not CLOCK_RANGE.search(text) and ":" not in text
    )


def is_plainly_work(text: str) -> bool:
    """No surname, nor anyone's initials."""
    return len(text) > 3 and consists_of(text, _NEVER_NAMES) and not text[-1].isdigit()


def heads_half_a_name(heading: str) -> bool:
    return consists_of(heading, _HALF_A_NAME)


def is_person_heading(text: str) -> bool:
    extra = terms("full first last family given of to on s in und and y et e i")
    plain_words = not any(letter.isdigit() for letter in text) and not re.search(r"\s[A-Z]$", text)
    return plain_words and mentions(text, PERSON) and consists_of(text, PERSON | GRADE | extra)


@lru_cache(maxsize=65536)
def name_likeness(text: str) -> float:
    """From 1 for what is surely a person to -1 for what is surely work or leave."""
    found = words(text)
    if is_leave(text) or is_time(text):
        return -1
    if not found:
        return -0.5
    if found[0] in HONORIFIC and text.strip(". ").casefold() not in HONORIFIC:
        return 1
    ambiguous = (
        len(found) > 1 and text.istitle() and found[0] in ("ed", "er", "or", "long")
    )  # given names too
    if (not DUTY.isdisjoint(found[ambiguous:])) or is_on_call(text) or found[-1].endswith(_ENDINGS_OF_WORK):
        return -1
    if consists_of(text, _RANKS) or found[0].startswith("เวร"):  # Thai runs its words together
        return -1
    if mentions(text, _PERSON_OR_GRADE):
        return 0.6 if re.search(r"(\d|\s[A-Z])$", text) else 0
    if any(letter.isdigit() for letter in text):
        return -0.3
    if text.isupper():
        return (
            -0.7 if len(text) == 1 else -0.2 if len(text) <= 4 else 0.4 * (len(found) > 1 and len(text) > 7)
        )
    capitals = sum(word[:1].isupper() for word in text.split())
    return 0 if not capitals else 0.4 if capitals == 1 else 0.6
