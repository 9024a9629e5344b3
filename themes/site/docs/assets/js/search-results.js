// Drawing search results. Excerpts come from the pages themselves, so the index holds no text.

/** @typedef {{id: string, heading: string, text: string}} Passage */

class SearchResults {
  static EXCERPT_LENGTH = 170;

  constructor() {
    /** @type {Map<string, Promise<Passage[]>>} */
    this.passages = new Map();
  }

  /**
   * The words of `text` that start with one of `words`, as [start, end] pairs in order.
   * @param {string} text
   * @param {string[]} words
   * @returns {number[][]}
   */
  static matches(text, words) {
    // Folding changes lengths, so remember where each folded unit came from.
    let folded = "";
    /** @type {number[]} */
    const origins = [];
    let at = 0;
    for (const letter of text) {
      folded += letter < "\x80" ? letter.toLowerCase() : SearchIndex.fold(letter);
      while (origins.length < folded.length) origins.push(at);
      at += letter.length;
    }
    const unspaced = `[${SearchIndex.UNSPACED}]`;
    const start = `(?:(?<![\\p{Alphabetic}\\p{N}])|(?<=${unspaced})|(?=${unspaced}))`;
    const longestFirst = words.toSorted((a, b) => b.length - a.length);
    const rest = `(?:(?<!${unspaced})(?!${unspaced})[\\p{Alphabetic}\\p{N}])*`;
    const found = folded.matchAll(new RegExp(`${start}(?=((?:${longestFirst.join("|")})${rest}))`, "gu"));
    return Array.from(found, (match) => [origins[match.index], origins[match.index + match[1].length] ?? text.length]);
  }

  /**
   * Fills `element` with `text`, as text, marking the words.
   * @param {Element} element
   * @param {string} text
   * @param {string[]} words
   * @returns {void}
   */
  static highlight(element, text, words) {
    let done = 0;
    for (const [start, end] of SearchResults.matches(text, words)) {
      if (end <= done) continue;
      const mark = document.createElement("mark");
      mark.textContent = text.slice(Math.max(start, done), end);
      element.append(text.slice(done, start), mark);
      done = end;
    }
    element.append(text.slice(done));
  }

  /**
   * A page's text, cut at its headings.
   * @param {string} url
   * @returns {Promise<Passage[]>}
   */
  static async read(url) {
    const page = new DOMParser().parseFromString(await (await fetch(url)).text(), "text/html");
    const body = page.querySelector("[data-search-body]") ?? page.querySelector("main") ?? page.body;
    body.querySelectorAll("script, style, button, annotation, .anchor, .code-meta").forEach((part) => part.remove());
    body.querySelectorAll("p, li, td, th, dt, dd, div, br, summary").forEach((block) => block.after(" "));
    const passages = [{ id: "", heading: "", text: "" }];
    const walker = page.createTreeWalker(body, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      if (node instanceof HTMLHeadingElement) {
        const heading = node.tagName === "H1" ? "" : node.textContent.trim();
        passages.push({ id: heading && node.id, heading, text: "" });
        node.replaceChildren();
      } else if (node instanceof Text) {
        passages[passages.length - 1].text += node.data;
      }
    }
    passages.forEach((passage) => (passage.text = passage.text.replace(/\s+/g, " ").trim()));
    return passages.filter((passage) => passage.text || passage.heading);
  }

  /**
   * A result's link. Its excerpt arrives later.
   * @param {SearchPage} page
   * @param {string[]} words
   * @returns {HTMLAnchorElement}
   */
  link(page, words) {
    const link = document.createElement("a");
    const [trail, title, excerpt] = ["small", "strong", "span"].map((tag) => link.appendChild(document.createElement(tag)));
    link.href = page.url;
    link.role = "option";
    link.tabIndex = -1;
    trail.textContent = page.trail;
    SearchResults.highlight(title, page.title, words);

    const passages = this.passages.get(page.url) ?? SearchResults.read(page.url).catch(() => []);
    this.passages.set(page.url, passages);
    passages.then((all) => {
      /** @type {(text: string) => number} */
      const count = (text) => words.filter((word) => SearchIndex.fold(text).includes(word)).length;
      /** @type {(passage: Passage) => number} */
      const score = ({ heading, text }) => 2 * count(`${heading} ${text}`) + count(heading);
      // A match in the title means the page as a whole.
      const best = count(page.title) === words.length ? all[0] : all.toSorted((a, b) => score(b) - score(a))[0];
      if (!best) return;
      if (best.id && score(best) && count(page.title) < words.length) {
        link.hash = encodeURIComponent(best.id);
        SearchResults.highlight(title.appendChild(document.createElement("em")), best.heading, words);
      }
      const first = SearchResults.matches(best.text, words)[0]?.[0] ?? 0;
      const space = best.text.indexOf(" ", first - 50) + 1;
      const start = first < 50 ? 0 : space && space <= first ? space : first - 20;
      const limit = start + SearchResults.EXCERPT_LENGTH;
      const end = limit + Math.max(0, best.text.slice(limit, limit + 20).search(/ |$/));
      const text = `${start ? "… " : ""}${best.text.slice(start, end)}${end < best.text.length ? " …" : ""}`;
      SearchResults.highlight(excerpt, text, words);
    });
    return link;
  }
}
