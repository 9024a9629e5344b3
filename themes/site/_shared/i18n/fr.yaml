skip_to_content: Aller au contenu
navigation: Navigation
breadcrumbs: Fil d’Ariane
on_this_page: Sur cette page
previous: Précédent
next: Suivant
pagination: Pages de cette liste
more: Plus
show_more: "{count} de plus"
toggle_branch: Afficher ou masquer les sous-pages
search: Rechercher
search_placeholder: Rechercher sur le site
search_results: "Résultats : {count}"
search_none: Aucun résultat
search_failed: Impossible de charger l’index de recherche
search_more: Plus de résultats
close: Fermer
language: Langue
colour_scheme: Basculer entre clair et sombre
edit_label: Modifier cette page
last_updated: Dernière mise à jour
related: Pages liées
in_this_section: Dans cette section
print_section: Imprimer cette section
print: Imprimer
copy: Copier
copied: Copié
feed: Flux
not_found: Page introuvable
not_found_help: Rien n’est publié à cette adresse. La page a peut-être été déplacée.
home: Accueil
chapter: Chapitre
date_format: "02/01/2006"
