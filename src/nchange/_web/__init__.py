"""The planner in a browser: a view over `nchange.roster` and `nchange.files`.

The server holds the work, and every tab shows it. A tab sends an *action*, which makes a new
`Document`; each tab is then sent the *views* that have changed. `static` holds the page.
"""
