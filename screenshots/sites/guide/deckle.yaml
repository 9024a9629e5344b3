title: Harbour Guide
baseURL: https://harbour.example/
taxonomies:
  tag: tags
summary:
  - title: Welcome
    url: /
  - header: Guides
  - title: Getting around
    url: /around/
    children:
      - title: Ferries
        url: /around/ferries/
      - title: Buses
        url: /around/buses/
      - title: Cycling
        url: /around/cycling/
  - title: Places to visit
    url: /visit/
    children:
      - title: The lighthouse
        url: /visit/lighthouse/
      - title: Fish market
        url: /visit/market/
  - header: Reference
  - title: Tickets
    url: /tickets/
  - title: Tides
    url: /tides/
