//! Templates that would never end, or would fill the memory or the stack.

use super::{Bare, Mode, render, render_in};

fn assert_refused(text: String) {
    let run = move || assert!(!render(&text).unwrap_err().is_catchable(), "{text:.80}");
    std::thread::Builder::new().stack_size(256 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn endless_recursion_is_refused() {
    assert_refused("{{ block `a` . }}{{ template `a` . }}{{ end }}".into());
    assert_refused("{{ try (partial `endless` .) }}".into());
}

#[test]
fn deep_nesting_is_refused() {
    for part in ["{{ if 1 }}", "{{ block `a` . }}"] {
        assert!(!render(&part.repeat(10_000)).unwrap_err().is_catchable());
    }
    for part in ["(", "1 | not | "] {
        let text = format!("{{{{ {} }}}}", part.repeat(10_000));
        assert!(!render(&text).unwrap_err().is_catchable());
    }
}

#[test]
fn a_long_chain_of_else_if_is_not_nesting() {
    let text =
        format!("{{{{ if 0 }}}}{}{{{{ else }}}}z{{{{ end }}}}", "{{ else if 0 }}".repeat(999));
    assert_eq!(render(&text).unwrap(), "z");
}

#[test]
fn values_that_grow_without_end_are_refused() {
    assert_refused("{{ $x := `a` }}{{ range 99 }}{{ $x = print $x $x }}{{ end }}".into());
    assert_refused("{{ $x := 1 }}{{ range 999 }}{{ $x = slice $x }}{{ end }}{{ $x }}".into());
}

#[test]
fn a_deeply_nested_value_is_dropped_on_a_small_stack() {
    let text = "{{ $x := 1 }}{{ range 50000 }}{{ $x = try (dict `a` (slice $x)) }}{{ end }}done";
    assert_eq!(render(text).unwrap(), "done");
}

#[test]
fn an_endless_loop_runs_out_of_steps() {
    let env = Bare::new();
    env.budget.spend(999_999_000).unwrap();
    let result = render_in(&env, "{{ range 9000000000000000000 }}{{ end }}", Mode::Html);
    assert!(!result.unwrap_err().is_catchable());
}

#[test]
fn every_prefix_of_a_template_is_read_without_a_panic() {
    let text = "é{{- /* c */ -}}<a b='{{ $x := 'é' }}{{ printf \"%[1]*.2é\\u00e9\" -0x1p2 | len }}'>\
        <script>`é${ /é[/]\\é/ }`</script><style>a{b:url( \"\\é\")}</style>{{ with (.a).b }}{{ end }}";
    assert!(render(text).is_ok());
    for (end, _) in text.char_indices() {
        _ = render(&text[..end]);
    }
}
