skip_to_content: Ir al contenido
navigation: Navegación
breadcrumbs: Ruta de navegación
on_this_page: En esta página
previous: Anterior
next: Siguiente
pagination: Páginas de esta lista
more: Más
show_more: "{count} más"
toggle_branch: Mostrar u ocultar las subpáginas
search: Buscar
search_placeholder: Buscar en el sitio
search_results: "Resultados: {count}"
search_none: Sin resultados
search_failed: No se pudo cargar el índice de búsqueda
search_more: Más resultados
close: Cerrar
language: Idioma
colour_scheme: Cambiar entre claro y oscuro
edit_label: Editar esta página
last_updated: Última actualización
related: Páginas relacionadas
in_this_section: En esta sección
print_section: Imprimir esta sección
print: Imprimir
copy: Copiar
copied: Copiado
feed: Feed
not_found: Página no encontrada
not_found_help: No hay nada publicado en esta dirección. Puede que se haya movido.
home: Inicio
chapter: Capítulo
date_format: "02/01/2006"
