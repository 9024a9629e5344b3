skip_to_content: Zum Inhalt springen
navigation: Navigation
breadcrumbs: Navigationspfad
on_this_page: Auf dieser Seite
previous: Zurück
next: Weiter
pagination: Seiten dieser Liste
more: Mehr
show_more: "{count} weitere"
toggle_branch: Unterseiten ein- oder ausblenden
search: Suchen
search_placeholder: Website durchsuchen
search_results: "Treffer: {count}"
search_none: Nichts gefunden
search_failed: Der Suchindex konnte nicht geladen werden
search_more: Weitere Treffer
close: Schließen
language: Sprache
colour_scheme: Zwischen hell und dunkel wechseln
edit_label: Seite bearbeiten
last_updated: Zuletzt geändert
related: Verwandte Seiten
in_this_section: In diesem Abschnitt
print_section: Abschnitt drucken
print: Drucken
copy: Kopieren
copied: Kopiert
feed: Feed
not_found: Seite nicht gefunden
not_found_help: Unter dieser Adresse gibt es keine Seite. Vielleicht wurde sie verschoben.
home: Startseite
chapter: Kapitel
date_format: "02.01.2006"
