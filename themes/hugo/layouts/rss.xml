{{- $date := "Mon, 02 Jan 2006 15:04:05 -0700" }}

{{- $contact := "" }}
{{- $author := site.Params.author }}
{{- if and (reflect.IsMap $author) $author.email }}
  {{- $contact = $author.email }}
  {{- with $author.name }}{{ $contact = printf "%s (%s)" $contact . }}{{ end }}
{{- end }}

{{- $items := .Pages }}
{{- if .IsHome }}{{ $items = site.RegularPages }}{{ else if .IsSection }}{{ $items = .RegularPages }}{{ end }}
{{- $limit := site.Config.Services.RSS.Limit }}
{{- if gt $limit 0 }}{{ $items = first $limit $items }}{{ end }}

{{- $part := cond (eq .Title site.Title) "" .Title }}

{{- safeHTML `<?xml version="1.0" encoding="utf-8" standalone="yes"?>` }}
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom">
	<channel>
		<title>{{ with $part }}{{ . }} on {{ end }}{{ site.Title }}</title>
		<link>{{ .Permalink }}</link>
		<description>Recent content {{ with $part }}in {{ . }} {{ end }}on {{ site.Title }}</description>
		<generator>Hugo</generator>
		<language>{{ site.Language.Locale }}</language>
		{{ with $contact }}
			<managingEditor>{{ . }}</managingEditor>
		{{ end }}
		{{ with $contact }}
			<webMaster>{{ . }}</webMaster>
		{{ end }}
		{{ with site.Copyright }}
			<copyright>{{ . }}</copyright>
		{{ end }}
		{{ if .Date }}
			<lastBuildDate>{{ range last 1 $items.ByLastmod }}{{ safeHTML (.Lastmod.Format $date) }}{{ end }}</lastBuildDate>
		{{ end }}
{{- with .OutputFormats.Get "rss" }}
			{{ safeHTML (printf `<atom:link href=%q rel="self" type=%q />` .Permalink .MediaType.Type) }}
{{- end }}
{{- range $items }}
			<item>
				<title>{{ .Title }}</title>
				<link>{{ .Permalink }}</link>
				<pubDate>{{ safeHTML (.PublishDate.Format $date) }}</pubDate>{{ with $contact }}<author>{{ . }}</author>{{ end }}
				<guid>{{ .Permalink }}</guid>
				<description>{{ safeHTML (transform.XMLEscape .Summary) }}</description>
			</item>
{{- end }}
	</channel>
</rss>
