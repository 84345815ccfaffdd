"""The headings that say what a row or a column of a roster holds, as `heading_key` spells them."""

from collections.abc import Iterable
from functools import lru_cache

from nchange.files._tables.names import unaccented
from nchange.files._tables.table import NOTE_HEADINGS, TOTAL_HEADINGS, heading_key


def _words(text: str) -> frozenset[str]:
    return frozenset(map(heading_key, [*text.split(), *unaccented(text).split()]))


NAME_HEADINGS = _words(
    "name names staff person people nurse employee worker who id staff-id staff-name staff-member "
    "person-id nurse-id employee-id employee-name full-name doctor user machine nom nome nombre "
    "naam navn namn nimi nazwisko jméno mitarbeiter medewerker employé empleado dipendente utente "
    "funcionário pracownik ad adı isim personel név imię όνομα имя фио сотрудник "
    "氏名 名前 姓名 이름"
)
TIME_HEADINGS = _words(
    "day days date dates weekday week month time shift-date work-date "
    "datum tag wochentag dag dato jour fecha día dia data giorno dzień päivä tarih gün "
    "дата день 日付 日期 날짜"
)
SHIFT_HEADINGS = _words(
    "shift shifts shift-type shift-code shift-name duty "
    "schicht dienst poste turno turnos zmiana směna vagt vakt vuoro vardiya смена シフト 班次"
)
NAME_PARTS = _words("first-name given-name last-name surname family-name")
ROLE_HEADINGS = _words("role skill")
START_HEADINGS = _words(
    "start starts start-date start-time shift-start begin from in time-in "
    "clock-in von beginn début inicio entrada inizio"
)
END_HEADINGS = _words(
    "end ends end-time end-date shift-end finish to until out time-out "
    "clock-out bis ende fin salida saída fine einde"
)
SHIFT_WORDS = _words(
    "early earlies late lates night nights day days morning afternoon evening am pm twilight "
    "primary secondary backup "
    "call oncall shift früh spät nacht frühdienst spätdienst nachtdienst matin soir nuit "
    "mañana tarde noche manhã noite mattina pomeriggio notte ochtend middag avond"
)
KEY_WORDS = NOTE_HEADINGS | _words(
    "key legend code codes shift shifts legende légende leyenda legenda"
)
TOTAL_WORDS = TOTAL_HEADINGS | _words("cover headcount count staffed staffing required")
SUMMARY_WORDS = NOTE_HEADINGS | TOTAL_HEADINGS
SUMMARY_WORDS |= _words(
    "changes limit hours hrs minutes mins shifts weekends subtotal "
    "stunden std heures horas uren timmar godziny summe gesamt totale totaal"
)
# These head figures beside a shift, but over names or codes they may be duties of their own.
BREAK_WORDS = _words("break breaks lunch meal overtime duration paid pause pausa pauze")
CONTACT_WORDS = _words(
    "contact phone telephone tel mobile ext extension pager bleep email e-mail address "
    "telefon téléphone teléfono telefono telefone telefoon handy móvil correo adresse"
)
# Details that, with a number as in `Job 1`, may head the steps of a sequence instead.
_STEP_WORDS = _words("job position number unit location site area room")
# What a roster says about a person, or about their day, beside the shifts.
DETAIL_WORDS = CONTACT_WORDS | _STEP_WORDS
DETAIL_WORDS |= _words(
    "branch ward department dept team group grade band role title skill skills contract fte wte "
    "qualification qualifications supervisor postcode payroll dob "
    "status manager rate pay cost initials sex gender age town city abteilung bereich funktion "
    "standort équipe fonction equipo puesto cargo reparto afdeling"
)
_NO_DAYS = SUMMARY_WORDS | DETAIL_WORDS | (BREAK_WORDS - {"lunch", "meal"})

# In a workbook that we write: how a row of cover starts, a day of leave, and the note that says so.
MISSED_COVER, LEAVE, LEAVE_NOTE = "▼ ", "leave", "The word leave marks a day off."


def has_word(text: str, words: frozenset[str]) -> bool:
    """Whether any word of the text is one of these."""
    return not words.isdisjoint(map(heading_key, text.split()))


@lru_cache(maxsize=4096)
def is_no_day(heading: str) -> bool:
    """Whether a column's heading says that it holds totals, notes, details or the names again."""
    bare = heading.rstrip("0123456789")
    if bare != heading and heading_key(bare) in _STEP_WORDS | NAME_HEADINGS:
        return False
    return has_word(bare, _NO_DAYS) or heading_key(bare) in NAME_HEADINGS | NAME_PARTS


def heads_figures(heading: str, texts: Iterable[str]) -> bool:
    """Whether a column holds breaks or ways to reach someone: Lunch or Phone, over figures."""
    are_figures = all(any(char.isdigit() or char == "@" for char in text) for text in texts if text)
    return are_figures and has_word(heading, BREAK_WORDS | CONTACT_WORDS)
