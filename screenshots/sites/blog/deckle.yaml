title: Slack Water
baseURL: https://slack-water.example/
theme: minimal
taxonomies:
  tag: tags
menus:
  main:
    - { name: Posts, url: /posts/, weight: 1 }
    - { name: Tags, url: /tags/, weight: 2 }
    - { name: About, url: /about/, weight: 3 }
