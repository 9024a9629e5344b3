//! Help with writing Markdown.

use super::text::edit;
use crate::source::{Error, Result};
use crate::tui::app::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::dialogs::{Item, Picker};
use crate::tui::editor::Editor;

pub const AREAS: &[Area] = &[Area {
    title: "Writing",
    context: Context::BUFFER,
    commands: &[
        Command::new("write.bold", "Bold", |app| edit(app, |it| it.toggle_emphasis("**"))),
        Command::new("write.italic", "Italic", |app| edit(app, |it| it.toggle_emphasis("*"))),
        Command::new("write.code", "Inline code", |app| edit(app, |it| it.toggle_emphasis("`"))),
        Command::new("write.link", "Make a link", link),
        Command::new("write.task", "Tick or clear a task", |app| edit(app, Editor::toggle_task)),
        Command::new("write.align-table", "Align the table", align_table),
        Command::new("write.snippet", "Insert a callout, block or shortcode", pick_snippet),
        Command::new("write.new-line", "Break the line, and continue its list or quote", new_line),
        Command::new("write.indent", "Indent", |app| edit(app, Editor::indent)),
        Command::new("write.outdent", "Outdent", |app| edit(app, Editor::outdent)),
        Command::new("write.line-up", "Move the lines up", |app| {
            edit(app, |it| it.move_lines(false))
        }),
        Command::new("write.line-down", "Move the lines down", |app| {
            edit(app, |editor| editor.move_lines(true))
        }),
    ],
}];

/// A name, what goes before the cursor or selection, and what goes after it.
const SNIPPETS: &[(&str, &str, &str)] = &[
    ("Note callout", "> [!NOTE]\n> ", ""),
    ("Tip callout", "> [!TIP]\n> ", ""),
    ("Important callout", "> [!IMPORTANT]\n> ", ""),
    ("Warning callout", "> [!WARNING]\n> ", ""),
    ("Caution callout", "> [!CAUTION]\n> ", ""),
    ("Code block", "```\n", "\n```"),
    ("Table", "| Name | Value |\n| ---- | ----- |\n| ", " |  |"),
    ("Image", "![", "]()"),
    ("Formula", "$$\n", "\n$$"),
    ("Mermaid diagram", "```mermaid\n", "\n```"),
    ("Div with a class", "::: note\n", "\n:::"),
    ("End of the summary", "<!--more-->", ""),
    ("ref shortcode", "{{< ref \"", "\" >}}"),
    ("relref shortcode", "{{< relref \"", "\" >}}"),
    ("figure shortcode", "{{< figure src=\"", "\" caption=\"\" >}}"),
    ("details shortcode", "{{< details summary=\"More\" >}}\n", "\n{{< /details >}}"),
    ("notice shortcode", "{{% notice note %}}\n", "\n{{% /notice %}}"),
    ("expand shortcode", "{{% expand title=\"More\" %}}\n", "\n{{% /expand %}}"),
    (
        "tabs shortcode",
        "{{< tabs >}}\n{{% tab title=\"One\" %}}\n",
        "\n{{% /tab %}}\n{{< /tabs >}}",
    ),
    ("children shortcode", "{{% children %}}", ""),
    ("include shortcode", "{{% include file=\"", "\" %}}"),
    ("badge shortcode", "{{% badge %}}", "{{% /badge %}}"),
    ("button shortcode", "{{% button href=\"\" %}}", "{{% /button %}}"),
    ("youtube shortcode", "{{< youtube ", " >}}"),
];

fn new_line(app: &mut App) -> Result<()> {
    let document = app.document_mut().ok_or_else(App::no_page)?;
    let in_code = document.is_in_code();
    document.editor.break_line(in_code);
    Ok(())
}

fn link(app: &mut App) -> Result<()> {
    edit(app, Editor::make_link)?;
    crate::tui::app::keys::after_typing(app, '(');
    Ok(())
}

fn align_table(app: &mut App) -> Result<()> {
    if app.document_mut().ok_or_else(App::no_page)?.editor.align_table() {
        return Ok(());
    }
    Err(Error::new("the cursor is not in a table")
        .with_help("a table's second row is like |---|---|"))
}

fn pick_snippet(app: &mut App) -> Result<()> {
    let item = |(name, before, after): &(&str, &str, &str)| {
        Item::new(*name, [*before, *after].join("…").replace('\n', " "))
    };
    app.show(Picker::new("Insert", SNIPPETS.iter().map(item).collect(), |app, index| {
        let (_, before, after) = SNIPPETS[index];
        edit(app, |editor| editor.surround(before, after))
    }));
    Ok(())
}
