engine: tera
# How many pages a list shows at once, unless the site sets `paginate`.
paginate: 60
# Lists follow the order of the navigation, and leave out hidden pages.
lists: navigation
