{{ safeHTML `<?xml version="1.0" encoding="utf-8" standalone="yes"?>` }}
<sitemapindex xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
	{{ range $site := . }}
		<sitemap>
			<loc>{{ $site.SitemapAbsURL }}</loc>
			{{ with $site.Lastmod }}
				<lastmod>{{ safeHTML (.Format "2006-01-02T15:04:05-07:00") }}</lastmod>
			{{ end }}
		</sitemap>
	{{ end }}
</sitemapindex>
