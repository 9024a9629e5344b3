skip_to_content: Ir para o conteúdo
navigation: Navegação
breadcrumbs: Caminho de navegação
on_this_page: Nesta página
previous: Anterior
next: Próxima
pagination: Páginas desta lista
more: Mais
show_more: "Mais {count}"
toggle_branch: Mostrar ou ocultar as subpáginas
search: Pesquisar
search_placeholder: Pesquisar no site
search_results: "Resultados: {count}"
search_none: Nenhum resultado
search_failed: Não foi possível carregar o índice de pesquisa
search_more: Mais resultados
close: Fechar
language: Idioma
colour_scheme: Alternar entre claro e escuro
edit_label: Editar esta página
last_updated: Última atualização
related: Páginas relacionadas
in_this_section: Nesta seção
print_section: Imprimir esta seção
print: Imprimir
copy: Copiar
copied: Copiado
feed: Feed
not_found: Página não encontrada
not_found_help: Não há nada publicado neste endereço. A página pode ter sido movida.
home: Início
chapter: Capítulo
date_format: "02/01/2006"
