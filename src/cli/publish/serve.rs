//! `deckle serve`.

use std::net::IpAddr;
use std::sync::{Arc, mpsc};

use super::{Publishing, cache_of};
use crate::cli::location::load;
use crate::cli::{Location, output};
use crate::generate;
use crate::generate::PUBLISHER;
use crate::model::LoadOptions;
use crate::serve::{self, ServeOptions, Server, Watcher};
use crate::site::{Change, Site};
use crate::source::Result;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    publishing: Publishing,
    /// Listen on this port; 0 takes any [default: 1313, or the next that is free]
    #[arg(short, long)]
    port: Option<u16>,
    /// Listen on this address; 0.0.0.0 lets other machines in
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1", value_parser = address)]
    bind: IpAddr,
    /// Open the preview in a browser
    #[arg(long)]
    open: bool,
    /// Accepted out of habit: the preview always shows drafts
    #[arg(short = 'D', long = "drafts", hide = true)]
    _drafts: bool,
}

impl Arguments {
    pub fn run(self, location: &Location) -> Result<()> {
        let everything =
            LoadOptions { drafts: true, future: true, expired: true, ..LoadOptions::default() };
        let (root, options) =
            location.find(self.publishing.folder.as_deref(), self.publishing.apply(everything))?;
        let (sender, batches) = mpsc::channel();
        // Watching starts before reading, so that no edit falls between the two.
        let watcher =
            Watcher::start(&Site::open(&root, options.clone(), PUBLISHER)?, move |changed| {
                let _ = sender.send(changed);
            });
        watcher.wait_until_ready();
        let mut site = Arc::new(load(&root, options)?);
        let Self { bind, port, .. } = self;
        let options = ServeOptions {
            bind,
            port,
            cache: cache_of(&site),
            offline: self.publishing.offline,
            approvals: self.publishing.approvals(&site)?,
        };
        let server = Server::start(Arc::clone(&site), &options)?;
        let url = server.url("/");
        if let Some(notice) = generate::theme_notice(&site) {
            output::say(format_args!("note: {notice}"));
        }
        output::print(|out| writeln!(out, "Serving {url}"))?;
        if let Some(command) = server.tunnel_hint() {
            output::say(format_args!("To reach it from your own machine, run there: {command}"));
        }
        if !bind.is_loopback() {
            output::say(
                "note: anyone who can reach this machine can read the site, drafts included",
            );
        }
        output::say("Press Ctrl-C to stop");
        if self.open
            && let Err(error) = serve::open_in_browser(&url)
        {
            output::report(&error);
        }
        for changed in batches {
            site = Arc::new(site.with_changes(changed.into_iter().map(Change::Reload).collect()));
            server.update(Arc::clone(&site));
        }
        Ok(())
    }
}

fn address(text: &str) -> Result<IpAddr, &'static str> {
    let text = if text == "localhost" { "127.0.0.1" } else { text };
    text.parse().map_err(|_| "give an IP address of this machine, such as 127.0.0.1 or 0.0.0.0")
}
