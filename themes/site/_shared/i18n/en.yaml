# The words of the interface. Other languages fall back to these.
skip_to_content: Skip to content
navigation: Navigation
breadcrumbs: Breadcrumbs
on_this_page: On this page
previous: Previous
next: Next
pagination: Pages of this list
more: More
show_more: "{count} more"
toggle_branch: Show or hide the pages below
search: Search
search_placeholder: Search this site
search_results: "Results: {count}"
search_none: Nothing found
search_failed: The search index could not be loaded
search_more: More results
close: Close
language: Language
colour_scheme: Switch between light and dark
edit_label: Edit this page
last_updated: Last updated
related: Related pages
in_this_section: In this section
print_section: Print this section
print: Print
copy: Copy
copied: Copied
feed: Feed
not_found: Page not found
not_found_help: Nothing is published at this address. It may have moved.
home: Home
chapter: Chapter
date_format: "2 January 2006"
