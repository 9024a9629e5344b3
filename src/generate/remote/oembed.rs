//! Asking a provider for the HTML that embeds one of its pages.

use std::time::Duration;

use html5gum::{Token, Tokenizer};

use super::{Fetched, Origin, Remote};
use crate::generate::text::urlencode;
use crate::source::http::follow;

const KNOWN: [(&str, &str); 6] = [
    ("youtube.com", "https://www.youtube.com/oembed"),
    ("youtu.be", "https://www.youtube.com/oembed"),
    ("vimeo.com", "https://vimeo.com/api/oembed.json"),
    ("soundcloud.com", "https://soundcloud.com/oembed"),
    ("twitter.com", "https://publish.twitter.com/oembed"),
    ("x.com", "https://publish.twitter.com/oembed"),
];

/// A provider that the site's settings name. It comes before the known ones.
pub struct Provider {
    /// The host stands for its subdomains too.
    pub host: String,
    pub endpoint: String,
}

impl Remote {
    pub fn embed(
        &self,
        url: &str,
        providers: &[Provider],
        ttl: Duration,
        origin: Origin,
    ) -> Fetched<String> {
        let (request, origin, problem) = match endpoint(url, providers) {
            Some(endpoint) => {
                let joint = if endpoint.contains('?') { '&' } else { '?' };
                (format!("{endpoint}{joint}url={}&format=json", urlencode(url)), Origin::Site, None)
            }
            None => match self.fetch(url, ttl, origin) {
                Fetched { content: Some(page), problem } => match discover(&page.text) {
                    Some(link) => (follow(&page.url, &link), page.origin, problem),
                    None => return failed(format!("{url} names no oEmbed provider")),
                },
                Fetched { problem, .. } => return Fetched { content: None, problem },
            },
        };
        let answer = self.fetch(&request, ttl, origin);
        match answer.content.map(|document| html(&document.text)) {
            Some(None) => failed(format!("the oEmbed provider of {url} gave nothing to embed")),
            html => Fetched { content: html.flatten(), problem: answer.problem.or(problem) },
        }
    }
}

fn failed(problem: String) -> Fetched<String> {
    Fetched { content: None, problem: Some(problem) }
}

fn endpoint<'a>(url: &str, providers: &'a [Provider]) -> Option<&'a str> {
    let host = url::Url::parse(url).ok()?.host_str()?.to_owned();
    let own = providers.iter().map(|provider| (&*provider.host, &*provider.endpoint));
    let serves = |domain: &str| {
        let Ok(domain) = url::Host::parse(domain) else { return false };
        host.strip_suffix(&domain.to_string()).is_some_and(|s| s.is_empty() || s.ends_with('.'))
    };
    own.chain(KNOWN).find(|(domain, _)| serves(domain)).map(|(_, endpoint)| endpoint)
}

/// The address in a page's `<link type="application/json+oembed">`.
fn discover(page: &str) -> Option<String> {
    Tokenizer::new(page).flatten().find_map(|token| {
        let Token::StartTag(tag) = token else { return None };
        let attribute =
            |name: &str| Some(String::from_utf8_lossy(tag.attributes.get(name.as_bytes())?));
        let names_provider = &tag.name[..] == b"link"
            && attribute("type")?.eq_ignore_ascii_case("application/json+oembed");
        if !names_provider {
            return None;
        }
        Some(attribute("href")?.trim().to_owned())
    })
}

fn html(answer: &str) -> Option<String> {
    let answer: serde_json::Value = serde_json::from_str(answer).ok()?;
    let escaped = |key: &str| answer[key].as_str().map(crate::source::escape::html);
    answer["html"].as_str().map(str::to_owned).or_else(|| {
        if answer["type"] != "photo" {
            return None;
        }
        let source = escaped("url")?;
        Some(format!("<img src=\"{source}\" alt=\"{}\">", escaped("title").unwrap_or_default()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_provider_is_known_by_its_host_alone() {
        assert_eq!(endpoint("https://m.YouTube.com/watch?v=a", &[]), Some(KNOWN[0].1));
        assert_eq!(endpoint("https://box.com/x.com/", &[]), None);
    }
}
