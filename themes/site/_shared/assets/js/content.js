// Copy buttons on code, and Mermaid on the pages that have a diagram.
(() => {
  const settings = /** @type {HTMLElement} */ (document.currentScript).dataset;

  /** @returns {void} */
  function showCopyButtons() {
    for (const button of document.querySelectorAll(".code-copy")) {
      button.removeAttribute("aria-label");
      button.ariaLive = "polite";
      button.textContent = settings.copy ?? "Copy";
    }
  }

  /**
   * @param {Element} button
   * @returns {Promise<void>}
   */
  async function copy(button) {
    const code = button.closest(".code-wrap")?.querySelector("pre code");
    if (!code) return;
    const bare = /** @type {Element} */ (code.cloneNode(true));
    bare.querySelectorAll(".ln").forEach((number) => number.remove());
    try {
      await navigator.clipboard.writeText(bare.textContent.replace(/\n$/, ""));
    } catch {
      // Pages that are not served over HTTPS have no clipboard object.
      getSelection()?.selectAllChildren(code);
      if (!document.execCommand("copy")) return;
    }
    button.textContent = settings.copied ?? "Copied";
    setTimeout(showCopyButtons, 1500);
  }

  /** @type {Promise<unknown> | undefined} */
  let mermaidLoaded;
  /** @type {WeakMap<Element, string>} */
  const diagramSources = new WeakMap();

  /** @returns {Promise<void>} */
  async function drawDiagrams() {
    const address = settings.mermaid;
    if (!address) return;
    mermaidLoaded ??= new Promise((onload) => {
      document.head.append(Object.assign(document.createElement("script"), { src: address, onload }));
    });
    await mermaidLoaded;
    const nodes = Array.from(document.querySelectorAll(".mermaid"));
    for (const node of nodes) {
      diagramSources.set(node, diagramSources.get(node) ?? node.textContent);
      node.textContent = diagramSources.get(node) ?? "";
      node.removeAttribute("data-processed");
    }
    const scheme = document.documentElement.dataset.scheme;
    const dark = scheme ? scheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    const { mermaid } = /** @type {any} */ (window);
    mermaid.initialize({ startOnLoad: false, theme: dark ? "dark" : "neutral" });
    await mermaid.run({ nodes, suppressErrors: true });
  }

  document.addEventListener("click", (event) => {
    const button = /** @type {Element} */ (event.target).closest?.(".code-copy");
    if (button) copy(button);
  });
  document.addEventListener("contentchange", showCopyButtons);
  document.addEventListener("contentchange", drawDiagrams);
  document.addEventListener("schemechange", drawDiagrams);
  showCopyButtons();
  drawDiagrams();
})();
