// The colour switch, arrow keys between pages, and the contents rail that follows the scroll.
(() => {
  const root = document.documentElement;

  document.querySelector(".scheme-button")?.addEventListener("click", () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const wanted = (root.dataset.scheme || system) === "dark" ? "light" : "dark";
    // Choosing what the system already has goes back to following the system.
    root.dataset.scheme = wanted === system ? "" : wanted;
    try {
      localStorage.setItem("scheme", root.dataset.scheme);
    } catch {
      // Without storage the choice lasts for this page only.
    }
    document.dispatchEvent(new Event("schemechange"));
  });

  document.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
    if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const usesArrows = "input, textarea, select, video, audio, pre, table, dialog, [contenteditable]";
    if (event.defaultPrevented || /** @type {Element} */ (event.target).closest?.(usesArrows)) return;
    const forward = (event.key === "ArrowRight") !== (root.dir === "rtl");
    /** @type {HTMLAnchorElement | null} */
    const link = document.querySelector(`.neighbours a[rel=${forward ? "next" : "prev"}]`);
    link?.click();
  });

  /** @type {HTMLDetailsElement | null} */
  const languages = document.querySelector(".languages");
  document.addEventListener("click", (event) => {
    if (languages && !event.composedPath().includes(languages)) languages.open = false;
  });

  /** @type {HTMLAnchorElement[]} */
  const links = Array.from(document.querySelectorAll(".rail a[href^='#']"));
  const headings = links.map((link) => document.getElementById(decodeURIComponent(link.hash.slice(1))));

  /** @returns {void} */
  function markCurrentHeading() {
    // Near the end the line moves down, so that short last sections get their turn.
    const left = root.scrollHeight - innerHeight - scrollY;
    const line = 120 + Math.min(scrollY, Math.max(0, innerHeight - 160 - left));
    const current = headings.findLastIndex((heading) => heading && heading.getBoundingClientRect().top < line);
    links.forEach((link, index) => (link.ariaCurrent = index === current ? "location" : null));
  }

  if (links.length) {
    addEventListener("scroll", markCurrentHeading, { passive: true });
    markCurrentHeading();
  }
})();
