// Reloads the page when the preview has a newer revision than the one it was made from.
(() => {
  const { events = "", revision } = /** @type {HTMLElement} */ (document.currentScript).dataset;
  /** @type {EventSource | undefined} */
  let source;

  // A browser keeps only a few connections to one server, so hidden tabs give theirs up.
  /** @returns {void} */
  function listen() {
    source?.close();
    if (document.hidden) return;
    source = new EventSource(events);
    source.onmessage = ({ data }) => {
      if (data === revision) return;
      source?.close();
      location.reload();
    };
  }

  document.addEventListener("visibilitychange", listen);
  listen();
})();
