use super::Diagram;

#[test]
fn diagrams_are_drawn_as_hugo_draws_them() {
    let rows: Vec<(String, String)> = serde_json::from_str(include_str!("recorded.json")).unwrap();
    for (text, svg) in rows {
        assert_eq!(Diagram::of(&text).wrapped(), svg, "{text}");
    }
}
