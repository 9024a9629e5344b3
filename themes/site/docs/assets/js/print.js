// With `?print` in its address, a section's page gathers every page below it into one document.
(async () => {
  /** @type {HTMLAnchorElement | null} */
  const control = document.querySelector("a.print");
  const main = document.querySelector("main");
  if (!control || !main || !new URLSearchParams(location.search).has("print")) return;
  const { sections: address = "", print: printLabel = "", close: closeLabel = "" } = control.dataset;
  const FETCHES_AT_ONCE = 12;

  /** @type {Record<string, string[]>} Each section's children, in reading order. */
  const sections = await (await fetch(address, { cache: "no-cache" })).json();
  /** @type {(url: string) => string[]} */
  const below = (url) => (sections[url] ?? []).flatMap((child) => [child, ...below(child)]);
  const urls = below(control.pathname);
  const numbers = new Map(urls.map((url, number) => [url, number]));

  /**
   * A page's article, with ids that are unique in the whole and addresses that work from here.
   * @param {string} url
   * @returns {Promise<Element | string>}
   */
  async function articleOf(url) {
    const page = new DOMParser().parseFromString(await (await fetch(url)).text(), "text/html");
    const article = page.querySelector("main article");
    if (!article) return "";
    const base = new URL(url, location.href);
    const prefix = `page-${numbers.get(url)}`;
    for (const name of ["id", "name", "for"]) {
      article.querySelectorAll(`[${name}]`).forEach((part) => part.setAttribute(name, `${prefix}-${part.getAttribute(name)}`));
    }
    for (const name of ["href", "src", "poster"]) {
      for (const part of article.querySelectorAll(`[${name}]`)) {
        const target = URL.parse(part.getAttribute(name) ?? "", base);
        if (!target) continue;
        const number = name === "href" && target.origin === base.origin ? numbers.get(target.pathname) : undefined;
        part.setAttribute(name, number === undefined ? target.href : `#page-${number}${target.hash.replace("#", "-")}`);
      }
    }
    article.querySelectorAll("img").forEach((image) => (image.loading = "eager"));
    article.id = prefix;
    const mermaid = page.querySelector("script[data-mermaid]")?.getAttribute("data-mermaid");
    if (mermaid) document.querySelector("script[data-copy]")?.setAttribute("data-mermaid", mermaid);
    return article;
  }

  const bar = document.createElement("div");
  const back = bar.appendChild(document.createElement("a"));
  const progress = bar.appendChild(document.createElement("progress"));
  const button = bar.appendChild(document.createElement("button"));
  bar.className = "print-bar";
  Object.assign(back, { href: control.pathname, textContent: closeLabel });
  Object.assign(progress, { max: urls.length, value: 0 });
  Object.assign(button, { textContent: printLabel, disabled: true, onclick: () => print() });
  document.documentElement.classList.add("print-view");
  main.replaceChildren(bar, ...main.querySelectorAll(":scope > article"));

  for (let done = 0; done < urls.length; done += FETCHES_AT_ONCE) {
    main.append(...(await Promise.all(urls.slice(done, done + FETCHES_AT_ONCE).map(articleOf))));
    progress.value = done + FETCHES_AT_ONCE;
  }
  main.querySelectorAll("details").forEach((details) => (details.open = true));
  document.dispatchEvent(new Event("contentchange"));
  progress.remove();
  button.disabled = false;
})();
