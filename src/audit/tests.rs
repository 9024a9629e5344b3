use super::{Auditor, check};
use crate::model::PageId;
use crate::site::testing::after_random_edits;

#[test]
fn an_audit_that_follows_edits_equals_a_fresh_one() {
    let auditor = Auditor::default();
    after_random_edits(|site| {
        let followed = auditor.check(site);
        let fresh = check(site);
        assert_eq!(followed.findings, fresh.findings, "{}", site.config().dialect);
        assert_eq!(followed.not_checked(), fresh.not_checked());
        assert_eq!(followed.build_failures(false).unwrap(), fresh.build_failures(false).unwrap());
        let [kept, searched] = [&followed, &fresh].map(|report| report.graph.links_to(PageId(1)));
        assert_eq!(kept, searched);
        let mut nodes = followed.graph.nodes.iter().zip(&fresh.graph.nodes);
        assert!(nodes.all(|(followed, fresh)| followed.targets == fresh.targets));
    });
}
