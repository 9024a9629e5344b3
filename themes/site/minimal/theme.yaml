engine: tera
# How many pages a list shows at once, unless the site sets `paginate`.
paginate: 20
# The home page lists the pages of all sections, newest first.
lists: posts
