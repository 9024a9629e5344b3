//! Tables, with the white space that Hugo gives them.

use super::{Block, HookCall, Table, Writer};
use crate::generate::engines::hugo::markdown::record::Record;
use crate::generate::engines::hugo::template::{Result, Value};

impl Writer<'_> {
    pub(super) fn table(&mut self, block: &Block, table: &Table) -> Result<()> {
        self.is_in_table = true;
        let mut rows = Vec::new();
        for row in &table.rows {
            let cells = row
                .iter()
                .map(|cell| Ok((self.capture(|it| it.text(&cell.text))?, cell.alignment)));
            rows.push(cells.collect::<Result<Vec<_>>>()?);
        }
        self.is_in_table = false;
        let (head, body) = rows.split_at(1);
        if self.has_hook("table", "")? {
            let fields = vec![("THead", rows_value(head)), ("TBody", rows_value(body))];
            let call = self.call("table", block);
            return self.run_hook(HookCall { fields, ..call });
        }
        let mut attributes = block.attributes.for_hooks();
        attributes.0.retain(|(_, value)| value.is_true());
        attributes.0.sort_by(|a, b| a.0.cmp(&b.0));
        self.out.push_str("<table");
        attributes.write_all(&mut self.out);
        self.out.push_str(">\n");
        for (part, tag, rows) in [("thead", "th", head), ("tbody", "td", body)] {
            self.put(["\t<", part, ">\n"]);
            for row in rows {
                self.out.push_str("\t\t\t<tr>\n");
                for (html, alignment) in row {
                    self.put(["\t\t\t\t\t<", tag]);
                    if !alignment.is_empty() {
                        self.put([" style=\"text-align: ", alignment, "\""]);
                    }
                    self.put([">", html, "</", tag, ">\n"]);
                }
                self.out.push_str("\t\t\t</tr>\n");
            }
            self.put(["\t</", part, ">\n"]);
        }
        self.out.push_str("</table>\n");
        Ok(())
    }
}

fn rows_value(rows: &[Vec<(String, &'static str)>]) -> Value {
    let cell = |(html, alignment): &(String, &str)| {
        let fields = [Value::html(html.as_str()), (*alignment).into()];
        Record::value("hooks.TableCell", &["Text", "Alignment"], fields)
    };
    let rows = rows.iter().map(|row| Value::list("hooks.TableRow", row.iter().map(cell)));
    Value::list("[]hooks.TableRow", rows)
}
