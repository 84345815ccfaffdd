"""A ward from the text of its tables."""

from nchange.files import read_instance

TABLES = {
    "period": "Days,First day\n14,2027-03-01\n",
    "shifts": "Shift,Start,End\nE,07:00,15:00\nL,14:00,22:00\nN,21:30,07:30\n",
    "staff": 'Name,Groups\nAnn,"Senior, Cook"\nBen,Cook\nCy,\n',
    "cover": "Day,Shift,Required\nEvery day,E,1\n",
}


def read_tables(folder, **tables):
    for name, text in (TABLES | tables).items():
        (folder / f"{name}.csv").write_text(text, "utf-8")
    return read_instance(folder)
