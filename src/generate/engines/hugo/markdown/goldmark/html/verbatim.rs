//! Blocks of code and of HTML.

use super::{Attributes, Block, CodeBlock, HookCall, OMITTED, Writer, attributes, escape};
use crate::generate::engines::hugo::template::Result;

impl Writer<'_> {
    pub(super) fn code(&mut self, block: &Block, info: Option<&str>, code: &str) -> Result<()> {
        let language = info.and_then(|info| info.split(' ').next()).unwrap_or_default();
        let (Some(info), Some(hooks), true) = (info, self.hooks, self.settings.code_fences) else {
            self.out.push_str("<pre><code");
            if !language.is_empty() {
                attributes::write(
                    &mut self.out,
                    "class",
                    &format!("language-{}", escape::resolve(language)),
                );
            }
            self.out.push('>');
            escape::html(&mut self.out, code);
            let is_ended = code.is_empty() || code.ends_with('\n');
            self.put([if is_ended { "" } else { "\n" }, "</code></pre>\n"]);
            return Ok(());
        };
        let mut attributes = Attributes::default();
        if let Some(at) = info.find('{')
            && info[at..].contains('}')
        {
            let message =
                "the attributes of this code block cannot be read; a value may need quotes";
            attributes =
                Attributes::parse(&info[at..]).ok_or_else(|| hooks.error(block.offset, message))?.0;
        }
        let language = language.split('{').next().unwrap_or_default();
        let call = self.call("codeblock", block);
        let code = CodeBlock {
            language: language.to_owned(),
            code: code.trim_end_matches(['\r', '\n']).to_owned(),
            options: attributes.take_options(),
            attributes: attributes.for_hooks(),
            ordinal: call.ordinal,
        };
        if hooks.has("codeblock", language)? {
            let attributes = &attributes;
            return self.run_hook(HookCall {
                variant: language,
                attributes,
                code: Some(code),
                ..call
            });
        }
        self.out.push_str(&hooks.highlight(&code)?);
        Ok(())
    }

    pub(super) fn raw_html(&mut self, html: &str) {
        if self.settings.is_unsafe {
            return self.out.push_str(html);
        }
        let html = html.trim_ascii();
        if html.starts_with("<!--") {
            return;
        }
        self.put([OMITTED, "\n"]);
        // The line that ends an element which may hold blank lines is omitted on its own.
        let name = html.get(1..).and_then(|rest| rest.split([' ', '\t', '\n', '>']).next());
        let is_raw = |raw: &&str| name.is_some_and(|name| name.eq_ignore_ascii_case(raw));
        if html.contains('\n')
            && (html.starts_with("<!")
                || html.starts_with("<?")
                || ["script", "pre", "style", "textarea"].iter().any(is_raw))
        {
            self.put([OMITTED, "\n"]);
        }
    }
}
