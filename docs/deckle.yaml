title: Deckle
contentDir: .

summary:
  - {title: Overview, url: /}
  - {title: Getting started, url: /getting-started/}

  - header: Working
  - {title: The workstation, url: /workstation/}
  - {title: Reorganising, url: /reorganising/}
  - {title: The audit, url: /audit/}
  - {title: Building and previewing, url: /building/}
  - {title: Recovery, url: /recovery/}

  - header: Sites
  - {title: Configuration, url: /configuration/}
  - {title: Markdown and shortcodes, url: /markdown/}
  - {title: Themes, url: /themes/}
  - {title: Hugo, url: /hugo/}
  - {title: Hugo themes, url: /hugo-themes/}
  - {title: Verne, url: /verne/}
  - {title: lazysite, url: /lazysite/}

  - header: Reference
  - {title: Commands, url: /commands/}
  - {title: Keys, url: /keys/}
  - {title: Limits, url: /limits/}
  - {title: Performance, url: /performance/}
  - {title: The library, url: /library/}
  - {title: Architecture, url: /architecture/}

params:
  tagline: A terminal workstation for Markdown sites
