//! The preview server, fed with the site as it is in the buffers.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::text::Line;

use super::Build;
use crate::model::LoadOptions;
use crate::serve::{self, ServeOptions, Server};
use crate::site::Site;
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::dialogs::Confirm;
use crate::tui::jobs::Control;
use crate::tui::model::when_current;

/// Browsers reload at a pause in typing, not at every key.
const PAUSE: Duration = Duration::from_millis(250);

pub struct Serving {
    server: Server,
    /// The snapshot that it has, or is being given.
    site: Arc<Site>,
    is_updating: bool,
}

impl Serving {
    pub fn address(&self) -> String {
        self.server.url("/")
    }
}

pub fn toggle(app: &mut App) -> Result<()> {
    if app.panes.get_mut::<Build>().serving.take().is_some() {
        app.say("Stopped the preview server");
        return Ok(());
    }
    with_page_url(app, |app, url| {
        if !explain_tunnel(app, url) {
            app.say(format!("Serving {url} with unsaved edits and drafts"));
        }
        Ok(())
    })
}

pub fn browse(app: &mut App) -> Result<()> {
    with_page_url(app, |app, url| {
        if !explain_tunnel(app, url) {
            serve::open_in_browser(url)?;
            app.say(format!("Opened {url}"));
        }
        Ok(())
    })
}

pub fn tick(app: &mut App, now: Instant) {
    let is_due = |serving: &&mut Serving| {
        !serving.is_updating
            && !Arc::ptr_eq(&serving.site, &app.model.site)
            && now >= app.input.last_input() + PAUSE
    };
    let Some(serving) = app.panes.get_mut::<Build>().serving.as_mut().filter(is_due) else {
        return;
    };
    let site = Arc::clone(&app.model.site);
    serving.site = Arc::clone(&site);
    serving.is_updating = true;
    app.jobs.spawn(
        "Updating the preview server",
        || Ok(with_drafts(site)),
        |app, site| {
            let Some(serving) = &mut app.panes.get_mut::<Build>().serving else { return Ok(()) };
            serving.is_updating = false;
            serving.server.update(site?);
            Ok(())
        },
    );
}

/// Starts the server if it is not running, and tells `next` where the open page is served.
fn with_page_url(app: &mut App, next: fn(&mut App, &str) -> Result<()>) -> Result<()> {
    when_current(app, move |app| {
        let site = Arc::clone(&app.model.site);
        if let Some(serving) = &app.panes.get::<Build>().serving {
            let page = app.document().and_then(|document| site.page_at(document.path()));
            let url = serving.server.url(page.map_or("/", |page| &site.page(page).url));
            return next(app, &url);
        }
        let cache = Some(app.model.folders().cache_of(app.model.root()));
        let options =
            ServeOptions { cache, approvals: super::command::approvals(app), ..Default::default() };
        let work = move |_: &Control| {
            let server = Server::start(with_drafts(Arc::clone(&site)), &options)?;
            Ok(Serving { server, site, is_updating: false })
        };
        app.jobs.run_in_foreground("Starting the preview server", work, move |app, serving| {
            app.panes.get_mut::<Build>().serving = Some(serving);
            with_page_url(app, next)
        });
        Ok(())
    })
}

/// Returns false unless this is an SSH session.
fn explain_tunnel(app: &mut App, url: &str) -> bool {
    let Some(command) =
        app.panes.get::<Build>().serving.as_ref().and_then(|it| it.server.tunnel_hint())
    else {
        return false;
    };
    let message = format!("Run this on your own machine, then open {url} there.");
    let details = vec![Line::styled(command.clone(), app.settings.scheme.code)];
    app.show(Confirm::new("Preview", message).with_details(details).choice(
        'c',
        "Copy the command",
        move |app| {
            app.memory.clipboard.copy(&command, false);
            Ok(())
        },
    ));
    true
}

fn with_drafts(site: Arc<Site>) -> Arc<Site> {
    if site.pages().all(|(_, page)| page.published) {
        return site;
    }
    Arc::new(site.with_options(LoadOptions {
        drafts: true,
        future: true,
        expired: true,
        ..site.options().clone()
    }))
}
