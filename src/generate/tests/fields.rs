//! Leaving out the fields that a layout cannot read must not show in the output.

use fastrand::Rng;

use super::{apply, build, contents, random_site, seeds};
use crate::generate::Generator;

/// Each gives the variable `NAME` some page, around `USE`.
const BINDINGS: [&str; 11] = [
    "{% for NAME in site.pages %}USE{% endfor %}",
    "{% for NAME in page['ancestors'] | reverse %}USE{% endfor %}",
    "{% for NAME in paginator.pages[:2] %}USE{% endfor %}",
    "{% for _, all in site.pages | group_by(attribute='kind') %}{% set NAME = all | first %}USE{% endfor %}",
    "{% set NAME = page.parent or site.home %}USE",
    "{% set NAME = page if page.is_home else site['ho' ~ 'me'] %}USE",
    "{% set all = [site.home] %}{% set NAME = all[0] %}USE",
    "{% set all = {'of': site.home} %}{% set NAME = all.of %}USE",
    "{% set NAME = site | get(key='home') %}USE",
    "{% set NAME = nothing | default(value=page) %}USE",
    "{% for NAME in [it for it in site.pages if not it.hidden] %}USE{% endfor %}",
];
const USES: [&str; 7] = [
    "{{ NAME.FIELD }}",
    "{{ NAME?.FIELD or 'none' }}",
    "{{ NAME['FIELD'] }}",
    "{% set key = 'FIELD' %}{{ NAME[key] }}",
    "{% for k, v in NAME %}{% if k == 'FIELD' %}{{ v }}{% endif %}{% endfor %}",
    "{{ 'FIELD' in NAME }}",
    "{% for it in NAME.pages %}{{ it.FIELD }}{% endfor %}",
];
const NAMES: [&str; 7] = ["post", "data", "config", "params", "args", "now", "assets"];
const FIELDS: [&str; 6] = ["url", "date", "summary", "word_count", "content", "og_type"];

#[test]
fn a_build_equals_one_that_computes_every_field() {
    for seed in seeds() {
        let mut random = Rng::with_seed(seed);
        let (folder, mut site) = random_site(&mut random);
        site = apply(&site, "deckle.yaml", Some("theme: own\n"));
        for binding in BINDINGS {
            let template = binding
                .replace("USE", random.choice(USES).unwrap())
                .replace("NAME", random.choice(NAMES).unwrap())
                .replace("FIELD", random.choice(FIELDS).unwrap());
            site = apply(&site, "themes/own/templates/_default/single.html", Some(&template));
            let [pruned, whole] = [false, true].map(|every| {
                let settings = format!("computeEveryField: {every}");
                let site = apply(&site, "themes/own/theme.yaml", Some(&settings));
                let output = folder.path().join(format!("out-{every}"));
                build(&mut Generator::new(None), &site, &output);
                contents(&output)
            });
            assert!(pruned.values().any(|text| !text.is_empty()));
            assert_eq!(pruned, whole, "{template}");
        }
    }
}
