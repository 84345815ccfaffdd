"""The headings that say what a row or a column of a roster holds, as `heading_key` spells them."""

from nchange.files._tables.table import NOTE_HEADINGS, TOTAL_HEADINGS, heading_key


def _words(text: str) -> frozenset[str]:
    return frozenset(map(heading_key, text.split()))


NAME_HEADINGS = _words(
    "name names staff person people nurse employee worker who id staff-id staff-name staff-member "
    "person-id nurse-id employee-id employee-name full-name doctor user machine "
    "nom nome nombre naam navn namn nimi nazwisko jméno mitarbeiter medewerker employé empleado "
    "dipendente utente funcionário pracownik имя сотрудник 氏名 名前 姓名 이름"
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
START_HEADINGS = _words("start starts start-date start-time shift-start begin from in time-in")
END_HEADINGS = _words("end ends end-time end-date shift-end finish to until out time-out")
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
SUMMARY_WORDS |= _words("changes limit hours minutes shifts weekends")

# In a workbook that we write: how a row of cover starts, a day of leave, and the note that says so.
MISSED_COVER, LEAVE, LEAVE_NOTE = "▼ ", "leave", "The word leave marks a day off."


def has_word(text: str, words: frozenset[str]) -> bool:
    """Whether any word of the text is one of these."""
    return not words.isdisjoint(map(heading_key, text.split()))
