// The search dialog. Nothing is fetched until the reader types.
(() => {
  /** @type {HTMLDialogElement | null} */
  const dialog = document.querySelector("dialog.search");
  if (!dialog) return;
  const input = /** @type {HTMLInputElement} */ (dialog.querySelector("input"));
  const status = /** @type {HTMLElement} */ (dialog.querySelector("[role=status]"));
  const list = /** @type {HTMLElement} */ (dialog.querySelector("[role=listbox]"));
  const more = /** @type {HTMLButtonElement} */ (dialog.querySelector(".search-more"));
  const { index: folder = "", results: counted = "", none = "", failed = "" } = dialog.dataset;
  const index = new SearchIndex(folder);
  const results = new SearchResults();
  const BATCH = 8;
  let selected = 0;
  let latest = Promise.resolve();

  /**
   * Shows the first `limit` results, keeping the first `kept` that are already there.
   * @param {number} kept
   * @param {number} limit
   * @returns {Promise<void>}
   */
  async function show(kept, limit) {
    const query = input.value;
    const words = SearchIndex.words(query);
    try {
      const found = await index.find(words);
      const pages = await Promise.all(found.slice(kept, limit).map((number) => index.page(number)));
      if (query !== input.value) return;
      list.replaceChildren(...Array.from(list.children).slice(0, kept), ...pages.map((page) => results.link(page, words.map(SearchIndex.stem))));
      status.textContent = found.length ? counted.replace("{count}", String(found.length)) : words.length ? none : "";
      more.hidden = found.length <= limit;
      input.ariaExpanded = String(found.length > 0);
      select(kept);
    } catch {
      list.replaceChildren();
      status.textContent = failed;
    }
  }

  /**
   * @param {number} position
   * @returns {void}
   */
  function select(position) {
    selected = Math.max(0, Math.min(position, list.children.length - 1));
    Array.from(list.children).forEach((link, at) => {
      link.id = `search-result-${at}`;
      link.ariaSelected = String(at === selected);
    });
    input.setAttribute("aria-activedescendant", list.children[selected]?.id ?? "");
    list.children[selected]?.scrollIntoView({ block: "nearest" });
  }

  /** @returns {void} */
  function showMore() {
    latest = show(list.children.length, list.children.length + BATCH);
    input.focus();
  }

  /** @returns {void} */
  function open() {
    dialog?.showModal();
    input.select();
  }

  input.addEventListener("input", () => (latest = show(0, BATCH)));
  input.addEventListener("keydown", (event) => {
    if (event.isComposing || !["ArrowDown", "ArrowUp", "Enter"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "Enter") latest.then(() => /** @type {HTMLElement} */ (list.children[selected])?.click());
    else if (event.key === "ArrowUp") select(selected - 1);
    else if (selected === list.children.length - 1 && !more.hidden) showMore();
    else select(selected + 1);
  });
  more.addEventListener("click", showMore);
  dialog.addEventListener("click", (event) => {
    if (event.target === dialog || /** @type {Element} */ (event.target).closest("a")) dialog.close();
  });
  document.querySelector(".search-button")?.addEventListener("click", open);
  document.addEventListener("keydown", (event) => {
    const typing = /** @type {Element} */ (event.target).closest?.("input, textarea, select, [contenteditable]");
    const command = event.ctrlKey || event.metaKey;
    if (!dialog.open && (command ? event.key === "k" : event.key === "/" && !typing)) {
      event.preventDefault();
      open();
    }
  });
})();
