{{ safeHTML `<?xml version="1.0" encoding="utf-8" standalone="yes"?>` }}
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"
  xmlns:xhtml="http://www.w3.org/1999/xhtml">
  {{ range .Pages }}
{{- $settings := .Sitemap }}
{{- if or $settings.Disable (not .Permalink) }}{{ continue }}{{ end -}}
  <url>
    <loc>{{ .Permalink }}</loc>
{{- with .Lastmod }}
    <lastmod>{{ safeHTML (.Format "2006-01-02T15:04:05-07:00") }}</lastmod>
{{- end }}
{{- with $settings.ChangeFreq }}
    <changefreq>{{ . }}</changefreq>
{{- end }}
{{- if ge $settings.Priority 0 }}
    <priority>{{ $settings.Priority }}</priority>
{{- end }}
{{- if .IsTranslated }}
{{- range .AllTranslations }}
    <xhtml:link
                rel="alternate"
                hreflang="{{ .Language.Locale }}"
                href="{{ .Permalink }}"
                />
{{- end }}
{{- end }}
  </url>
{{- end }}
</urlset>
